"""The sample models that ship with the package."""

import shutil
from os import PathLike
from pathlib import Path

from compactgen.output import output_folder
from compactgen.resources import SAMPLES


def copy_samples(folder: str | PathLike[str], *, force: bool = False) -> list[Path]:
    """Copies every sample into `folder`, and returns the copies' paths."""
    names = sorted(path.relative_to(SAMPLES) for path in SAMPLES.rglob("*") if path.is_file())
    with output_folder(folder, force) as staging:
        for name in names:
            (staging / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(SAMPLES / name, staging / name)  # writable, even from a read-only installation
    return [Path(folder) / name for name in names]
