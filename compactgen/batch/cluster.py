"""Runs jobs on a Dask cluster, whose workers have compactgen and see the same files at the same paths."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from compactgen.batch.job import Job
from compactgen.batch.summary import Item
from compactgen.errors import CompactgenError, InputError

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 300  # with a cluster that has no workers; a queueing system may take this long to start one


def run_on_cluster(jobs: Sequence[Job], address: str) -> Generator[tuple[Job, Item], None, None]:
    """Each job with its result, as it finishes.

    Dask blames a worker's death on every job that the worker held, so each of those is tried again alone.
    """
    client = _connect(address)
    from distributed import KilledWorker

    with client:
        suspects = []
        for job, future in _finished(client, jobs):
            if future.status == "error" and isinstance(future.exception(), KilledWorker):
                suspects.append(job)
            else:
                yield job, _result(job, future)
        for suspect in suspects:
            for job, future in _finished(client, [suspect]):
                yield job, _result(job, future)


def _connect(address: str) -> Client:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask", "Install the extra `cluster`: pip install distributed") from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Give the address that `dask scheduler` prints, as tcp://HOST:PORT"
        raise InputError(f"no Dask scheduler answers at {address} ({error})", remedy) from None


def _finished(client: Client, jobs: Sequence[Job]) -> Iterator[tuple[Job, Future]]:
    pending = dict(zip(client.map(Job.run, jobs, pure=False), jobs, strict=True)) if jobs else {}
    done: SimpleQueue[Future] = SimpleQueue()
    for future in pending:
        future.add_done_callback(done.put)
    while pending:
        try:
            future = done.get(timeout=PATIENCE_SECONDS)
        except Empty:
            if not client.nthreads():
                raise CompactgenError("The Dask cluster has no workers. Start some and run again.") from None
        else:
            yield pending.pop(future), future


def _result(job: Job, future: Future) -> Item:
    from distributed import KilledWorker

    if future.cancelled():
        raise CompactgenError("The Dask cluster was lost. Run again to convert what is missing.")
    try:
        return future.result()
    except KilledWorker:
        return job.fail("the Dask workers that converted it died. They may have run out of memory.")
    except Exception as error:
        return job.fail(f"a Dask worker could not run it ({type(error).__name__}: {error}).")
