"""`python -m compactgen`."""

from compactgen.cli import main

if __name__ == "__main__":
    main(prog_name="compactgen")
