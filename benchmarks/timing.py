"""Time a call with the package's caches cleared, in a forked process with its own peak memory."""

import functools
import gc
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

Job = Callable[[], Any]

_CACHED_FUNCTION = type(functools.cache(int))


class Timing(NamedTuple):
    """Wall time, the peak memory of the process with Sage in it, and a digest of the result."""

    seconds: float
    gigabytes: float
    digest: Any


def _clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("sage_symplectic_ice."):
            for value in vars(module).values():
                if isinstance(value, _CACHED_FUNCTION):
                    value.cache_clear()
    gc.collect()


def _child(job: Job, digest: Callable[[Any], Any], pipe: Connection) -> None:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 3:
        result = None
        _clear_caches()
        started = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    pipe.send(Timing(min(times), peak, digest(result)))


def measure(job: Job, digest: Callable[[Any], Any] = bool, patience: float = 150) -> Timing | None:
    """Return the best of five runs (fewer once they pass 3 s in all), or ``None`` if too slow."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(job, digest, sender))
    process.start()
    sender.close()
    timing = receiver.recv() if receiver.poll(patience) else None
    process.kill()
    process.join()
    return timing
