"""Run cases on an executor, or on local processes that are replaced when one dies."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager

from ..support.limits import Limit
from ..support.progress import silence, tick
from .cases import Case, Outcome, check_case, failure

Outcomes = Generator[tuple[Case, Outcome], None, None]

# Enough cases in flight to fill a large cluster, and few enough to cancel at once.
EXECUTOR_WINDOW = 1024


def _completed(
    executor: Executor, queue: deque[Case], limit: Limit, window: int, lost: list[Case]
) -> Outcomes:
    """
    Yield outcomes until ``queue`` is empty or the executor breaks; cases that it drops go to
    ``lost``.
    """
    running: dict[Future[Outcome], Case] = {}
    try:
        while running or (queue and not lost):
            while queue and not lost and len(running) < window:
                case = queue.popleft()
                try:
                    running[executor.submit(check_case, case, limit)] = case
                except BrokenExecutor:
                    lost.append(case)
            wait(running, timeout=0.2, return_when=FIRST_COMPLETED)
            tick()
            for future in [future for future in running if future.done()]:
                case = running.pop(future)
                if future.cancelled() or isinstance(
                    future.exception(), BrokenExecutor | CancelledError
                ):
                    lost.append(case)
                elif (error := future.exception()) is not None:
                    yield case, failure("error", error)
                else:
                    yield case, future.result()
    finally:
        for future in running:
            future.cancel()


def on_executor(executor: Executor, cases: list[Case], limit: Limit) -> Outcomes:
    """Yield the outcome of each case as it arrives from a user's executor."""
    queue = deque(cases)
    lost: list[Case] = []
    yield from _completed(executor, queue, limit, EXECUTOR_WINDOW, lost)
    if lost:
        raise BrokenExecutor(
            f"the executor broke with {len(lost) + len(queue)} cases to go; the finished ones are "
            "saved, so run the survey again with a new executor"
        )


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Sage's handlers, if inherited, would answer a failed allocation by starting a debugger.
    signal.signal(signal.SIGABRT, signal.SIG_DFL)
    silence()

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _pool(jobs: int) -> Generator[Executor, None, None]:
    # Forking, as Sage's own @parallel does, needs no __main__ guard in a user's script.
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (os.getpid(),))
    try:
        yield pool
    except BaseException:
        # There is no public way to stop a running task before Python 3.14.
        for process in list((pool._processes or {}).values()):
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def on_local_processes(jobs: int, cases: list[Case], limit: Limit) -> Outcomes:
    """Yield the outcome of each case. After a worker dies, those in flight are tried alone."""
    queue = deque(cases)
    while queue:
        suspects: list[Case] = []
        with _pool(min(jobs, len(queue))) as pool:
            yield from _completed(pool, queue, limit, 2 * jobs, suspects)
        for case in suspects:
            fatal: list[Case] = []
            with _pool(1) as pool:
                yield from _completed(pool, deque([case]), limit, 1, fatal)
            if fatal:
                yield case, failure("error", "its worker died twice, perhaps for lack of memory")


def available_cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
