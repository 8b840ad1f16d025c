"""Runs jobs in processes on this machine."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Sequence
from multiprocessing.connection import Connection, wait
from typing import cast

from compactgen.batch.job import Job
from compactgen.batch.summary import Item


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    """A process that holds one job at a time, so that its death is charged to that job and no other."""

    def __init__(self, job: Job) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(job, far_end), daemon=True)
        self.job = job
        self.process.start()
        far_end.close()

    def give(self, job: Job) -> None:
        self.job = job
        self.pipe.send(job)

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_locally(jobs: Sequence[Job], cores: int) -> Generator[tuple[Job, Item], None, None]:
    """Each job with its result, as it finishes."""
    waiting = deque(jobs)
    busy: dict[Connection, _Worker] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < cores:
                worker = _Worker(waiting.popleft())
                busy[worker.pipe] = worker
            for pipe in cast(list[Connection], wait(busy)):
                worker, job = busy[pipe], busy[pipe].job
                try:
                    item = pipe.recv()
                except (EOFError, OSError):
                    worker.process.join(timeout=5)
                    busy.pop(pipe).stop()
                    yield job, job.fail(_death(worker.process.exitcode))
                    continue
                if not (waiting and _hand_over(worker, waiting)):
                    busy.pop(pipe).stop()
                yield job, item
    finally:
        for worker in busy.values():
            worker.stop()


def _hand_over(worker: _Worker, waiting: deque[Job]) -> bool:
    """False if the worker died between two jobs; the job then waits for a new one."""
    try:
        worker.give(waiting[0])
    except OSError:
        return False
    waiting.popleft()
    return True


def _death(status: int | None) -> str:
    if status == -9:  # SIGKILL
        return "the process that converted it died, perhaps for lack of memory. Try fewer --jobs."
    return f"the process that converted it died with status {status}."


def _serve(job: Job, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")  # the other cores have workers of their own
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        while True:
            pipe.send(job.run())
            job = pipe.recv()
    except (EOFError, OSError):
        return


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
