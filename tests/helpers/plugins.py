"""A third party's exporter package, installed in a folder outside the checkout."""

import os
import sys

import pytest

from compactgen.output import export

SOURCE = """
import os
import time
from pathlib import Path


def write(model, folder):
    (folder / "names.txt").write_text("\\n".join(part.name for part in model.parts))
    stalled = Path(__file__).with_name("stalled")
    if model.name == "crash":
        os._exit(9)
    if model.name == "stall" and not stalled.exists():
        stalled.touch()
        time.sleep(60)
    return ["names.txt holds no geometry"]


def broken(model, folder):
    (folder / "half.txt").write_text("half")
    return 1 / 0
"""


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """Gives this process and its children the exporters `names` and `broken`."""
    site = tmp_path / "site"
    metadata = site / "outside-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: outside\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(
        "[compactgen.exporters]\nnames = outside:write\nbroken = outside:broken\n"
    )
    (site / "outside.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep if os.environ.get("PYTHONPATH") else None)
    export.exporters.cache_clear()
    yield
    sys.modules.pop("outside", None)
    export.exporters.cache_clear()
