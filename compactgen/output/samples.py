"""The sample models that ship with the package."""

from os import PathLike
from pathlib import Path

from compactgen.errors import InputError
from compactgen.output.folders import output_file
from compactgen.support.resources import SAMPLES


def copy_samples(folder: str | PathLike[str], *, force: bool = False) -> list[Path]:
    """Copies every sample into `folder`, and returns the copies' paths.

    The copies are the user's own files from then on, so no later output replaces them.
    """
    copies = {Path(folder) / sample.name: sample.read_bytes() for sample in sorted(SAMPLES.iterdir())}
    for path, content in copies.items():
        if not force and path.exists() and path.read_bytes() != content:
            raise InputError("it differs from the sample", "Choose another folder, or pass --force", file=path)
    for path, content in copies.items():
        with output_file(path, force=True) as draft:
            draft.write_bytes(content)
    return list(copies)
