"""Output folders, `compact.json`, CSV, and the registry of exporters."""
