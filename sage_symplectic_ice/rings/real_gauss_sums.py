"""The Gauss sums of a finite field."""

import math
from itertools import count

import numpy as np
from sage.all import CDF, GF, QQ, ZZ, CyclotomicField, RingElement

from ..support.arguments import integer
from ..support.limits import Limit, require_size
from ..support.progress import job, track
from ..support.types import IntegerLike


def residue_field_size(size: IntegerLike, n: int) -> int:
    """Return ``size`` if it is a prime power that is 1 modulo 2n, or name the nearest that are."""
    q, step = integer(size, "q"), 2 * n

    def works(candidate: int) -> bool:
        return candidate > 1 and candidate % step == 1 and ZZ(candidate).is_prime_power()

    if works(q):
        return q
    start = max(q - (q - 1) % step, 1)
    below = next(filter(works, range(start, 1, -step)), None)
    above = next(filter(works, count(start + step, step)))
    nearest = f"that works is {above}" if below is None else f"that work are {below} and {above}"
    raise ValueError(
        f"q must be a prime power that is 1 modulo 2n = {step}, got {q}; the nearest {nearest}"
    )


def _traces_of_powers(q: int) -> np.ndarray:
    """Return the trace of each power of the generator of the multiplicative group."""
    field = GF(q, "a")
    generator, power = field.multiplicative_generator(), field.one()
    traces = np.empty(q - 1, dtype=np.int64)
    for k in track(range(q - 1), "element"):
        traces[k] = int(power.trace())
        power *= generator
    return traces


def real_gauss_sums(
    n: int, q: IntegerLike, numerical: bool, limit: Limit, instead: str | None = None
) -> dict[str, RingElement | list[RingElement]]:
    """Return v and g1, g2, ... as described in ``GaussSumField.gauss_sums``."""
    q = residue_field_size(q, n)
    v = CDF(1 / q) if numerical else QQ((1, q))
    if n == 1:
        return {"v": v, "g": []}
    p = int(ZZ(q).perfect_power()[0])
    order = n * p
    size = q if numerical else max(q, order**2)
    require_size(
        math.log10(size),
        limit,
        f"a Gauss sum for q = {q}",
        "steps",
        instead or ("try a smaller q" if numerical else "try numerical=True or a smaller q"),
    )
    sums = []
    with job("Gauss sums"):
        traces, logs = _traces_of_powers(q), np.arange(q - 1)
        for a in range(1, n // 2 + 1):
            angles = (a * logs % n * p + traces * n) % order
            if numerical:
                total = CDF(complex(np.exp(2j * np.pi * angles / order).sum()))
            else:
                field = CyclotomicField(order)
                total = field(QQ["x"](np.bincount(angles).tolist()))
            sums.append(total * v)
    return {"v": v, "g": sums}
