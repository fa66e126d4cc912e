"""Time a call with the package's caches cleared, in a forked process with its own peak memory."""

import functools
import gc
import math
import multiprocessing
import os
import resource
import statistics
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import NamedTuple

Job = Callable[..., object]
# Turns a job's result into something small, by which two results are compared.
Digest = Callable[..., object]

# Whether to run the rivals that take long, and to repeat each job for longer.
IS_THOROUGH = bool(os.environ.get("SLOW"))
RUNS, _SECONDS_OF_RUNS = (15, 3) if IS_THOROUGH else (3, 0.3)

_CACHED_FUNCTION = type(functools.cache(int))


class Timing(NamedTuple):
    """Wall time, the peak memory of the process with Sage in it, and a digest of the result."""

    seconds: float
    gigabytes: float
    digest: object


def _clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("sage_symplectic_ice."):
            for value in vars(module).values():
                if isinstance(value, _CACHED_FUNCTION):
                    value.cache_clear()
    gc.collect()


def _child(job: Job, digest: Digest, prepare: Job | None, runs: int, pipe: Connection) -> None:
    times: list[float] = []
    # The first run pays for fresh pages of memory, so it stands alone only if it is long.
    while len(times) < runs and sum(times) < _SECONDS_OF_RUNS * (3 if len(times) == 1 else 1):
        result = None
        arguments = [] if prepare is None else [prepare()]
        _clear_caches()
        started = time.perf_counter()
        result = job(*arguments)
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    pipe.send(Timing(min(times), peak, digest(result)))


def measure(
    job: Job,
    digest: Digest = bool,
    patience: float = 150,
    prepare: Job | None = None,
    runs: int = RUNS,
) -> Timing | None:
    """
    Return the best of some ``runs`` (fewer if they are long), or ``None`` if too slow.

    Before each, ``prepare`` makes a fresh argument for the job, off the clock.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(job, digest, prepare, runs, sender))
    process.start()
    sender.close()
    timing = receiver.recv() if receiver.poll(patience) else None
    process.kill()
    process.join()
    return timing


LEFT_OUT = Timing(math.nan, 0, None)


def slow(job: Job, digest: Digest = bool, **options: object) -> Timing | None:
    """Return the :func:`measure` of a rival that takes many seconds, if those are wanted."""
    return measure(job, digest, **options) if IS_THOROUGH else LEFT_OUT


def relative_cost(job: Job, rival: Job) -> tuple[float, float]:
    """Run two jobs in turn. Return the first's best time, and the median ratio of it to the second."""
    ours, ratios, deadline = [], [], time.perf_counter() + _SECONDS_OF_RUNS
    while len(ratios) < (3 if IS_THOROUGH else 1) or time.perf_counter() < deadline:
        times = {}
        for work in (job, rival) if len(ratios) % 2 else (rival, job):
            started = time.perf_counter()
            work()
            times[work] = time.perf_counter() - started
        ours.append(times[job])
        ratios.append(times[job] / times[rival])
    return min(ours), statistics.median(ratios)
