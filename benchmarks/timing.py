"""Time one call in a forked process, so that no run leaves caches or memory to the next."""

import gc
import multiprocessing
import resource
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

Job = Callable[[], Any]

PATIENCE_SECONDS = 150


class Timing(NamedTuple):
    """Wall time, the peak memory of the process with Sage in it, and a digest of the result."""

    seconds: float
    gigabytes: float
    digest: Any


def _child(job: Job, digest: Callable[[Any], Any], pipe: Connection) -> None:
    gc.collect()
    started = time.perf_counter()
    result = job()
    seconds = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    pipe.send(Timing(seconds, peak, digest(result)))


def _once(job: Job, digest: Callable[[Any], Any], patience: float) -> Timing | None:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(job, digest, sender))
    process.start()
    sender.close()
    timing = receiver.recv() if receiver.poll(patience) else None
    process.kill()
    process.join()
    return timing


def measure(
    job: Job, digest: Callable[[Any], Any] = bool, patience: float = PATIENCE_SECONDS
) -> Timing | None:
    """Return the best of five runs (fewer once they pass 3 s in all), or ``None`` if it takes too long."""
    timings: list[Timing] = []
    while len(timings) < 5 and sum(timing.seconds for timing in timings) < 3:
        timing = _once(job, digest, patience)
        if timing is None:
            return None
        timings.append(timing)
    return min(timings, key=lambda timing: timing.seconds)
