"""A whole batch."""

import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from os import PathLike
from pathlib import Path

from compactgen.batch.cluster import run_on_cluster
from compactgen.batch.inputs import find_inputs, folder_names
from compactgen.batch.job import Job, Stamp
from compactgen.batch.local import available_cores, run_locally
from compactgen.batch.summary import Item, Summary
from compactgen.options import Options
from compactgen.output.export import DEFAULT_TARGET, Outputs
from compactgen.output.folders import check_folder, discard, output_folder


def convert_batch(
    paths: Iterable[str | PathLike[str]],
    folder: str | PathLike[str],
    options: Options | None = None,
    *,
    target: str = DEFAULT_TARGET,
    report: bool = True,
    force: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Item, int], None] | None = None,
) -> Summary:
    """Converts files, and the models in folders, as `compactgen batch` does.

    The work goes to `jobs` new processes, by default one a core, so a script must call this under
    `if __name__ == "__main__":`. With `scheduler` it goes to that Dask cluster. `progress` gets each finished
    item and the number of all.
    """
    root, outputs, options = Path(folder).resolve(), Outputs(target, report), options or Options()
    options = replace(options, parts=options.parts and Path(options.parts).absolute())
    inputs, ignored = find_inputs(map(Path, [paths] if isinstance(paths, str | PathLike) else paths), root)
    with output_folder(folder, force) as staging:
        stamps = {name: stamp for name in check_folder(root, force).outputs if (stamp := Stamp.read(root / name))}
        earlier = {name: Path(os.fsdecode(stamp.source)) for name, stamp in stamps.items()}
        names = folder_names([source.path for source in inputs], earlier)
        work = [
            Job(source, root / names[source.path], options, outputs, force, staging.parent) for source in inputs
        ]
        items: dict[Job, Item] = {}

        def finish(job: Job, item: Item) -> None:
            items[job] = item
            if progress:
                progress(item, len(work))

        for job in work:
            if item := job.unchanged(stamps.get(job.folder.name)):
                finish(job, item)
        missing = [job for job in work if job not in items]
        results = (
            run_on_cluster(missing, scheduler) if scheduler else run_locally(missing, jobs or available_cores())
        )
        if missing:
            discard(root, keep_folder=True)  # a killed run must not leave a summary that is out of date
        with closing(results):
            for job, item in results:
                finish(job, item)
        summary = _summarise({job: items[job] for job in work}, ignored, target)
        summary.write(staging, outputs)
    return summary


def _summarise(items: dict[Job, Item], ignored: list[str], target: str) -> Summary:
    """A mesh in a folder that fails by itself is no failure where a board has converted it as one of its parts."""
    doubtful = [job for job, item in items.items() if item.error and not job.input.named]
    stamps = [Stamp.read(job.folder) for job, item in items.items() if item.folder] if doubtful else []
    used = {os.path.realpath(file) for stamp in stamps if stamp for file, _ in stamp.files}
    helpers = [job for job in doubtful if os.path.realpath(bytes(job.input.path)) in used]
    return Summary(
        target=target,
        items=tuple(item for job, item in items.items() if job not in helpers),
        ignored=(*ignored, *(job.input.shown for job in helpers)),
    )
