"""The shapes that are timed, and one line of the report."""

import math

from sage.all import GF, ZZ, RingElement

import sage_symplectic_ice as api
from sage_symplectic_ice.core.polynomials.products import Poly

from .timing import LEFT_OUT, Digest, Job, Timing, measure, relative_cost

Shape = tuple[tuple[int, ...], int]

SHAPES: dict[str, list[Shape]] = {
    "wide": [((12, 7, 3), 3), ((20, 10, 4), 3), ((9, 6, 3), 1)],
    "middle": [((4, 3, 2, 1), 3), ((6, 4, 2, 0), 3)],
    "tall": [((0, 0, 0, 0, 0), 1), ((3, 2, 1, 0, 0), 3), ((1, 0, 0, 0, 0, 0), 3)],
}
FIELD = GF(2**31 - 1)


def name(lam: tuple[int, ...], n: int) -> str:
    shape = str(lam).replace(" ", "") if any(lam) else f"0 at rank {len(lam)}"
    return f"{shape}, n={n}"


def point(rank: int) -> tuple[list[RingElement], RingElement, list[RingElement]]:
    """Return values of z, v and g modulo a prime, for n = 3."""
    return [FIELD(17 + k * k) for k in range(rank)], FIELD(12345), [FIELD(777)]


def checksum(f: RingElement) -> RingElement:
    """Return the value at one z. Reading or printing the terms would take longer than any job."""
    point = [ZZ(z) for z in range(2, 2 + f.parent().ngens())]
    if hasattr(f, "_ratio"):
        return f(*point)
    numerator, denominator = f._fraction_pair()
    return numerator(*point) / denominator(*point)


def unread(f: RingElement) -> None:
    """Stand for the digest of a large stock polynomial. Even ``bool`` would read all its terms."""


def flint_checksum(lam: tuple[int, ...], n: int, shifted: Poly) -> RingElement:
    """Return the :func:`checksum` of the Z that ``baseline.in_flint`` gives in its own form."""
    rank, (v, *gauss) = len(lam), api.GaussSumField(n).gens()
    z, scalars = range(2, 2 + rank), (v / math.prod(gauss), *gauss)
    total = sum(
        int(c) * math.prod(x ** int(e) for x, e in zip(scalars, powers[rank:], strict=True))
        for powers, c in shifted.subs(dict(enumerate(z))).terms()
    )
    return total / math.prod(z) ** (lam[0] + rank)


def report(
    label: str,
    job: Job,
    *rivals: Timing | None,
    digest: Digest = bool,
    prepare: Job | None = None,
) -> Timing:
    """Time ``job``, and print it with the time of each rival and how many times slower that is."""
    ours = measure(job, digest, prepare=prepare)
    if ours is None or ours.digest is False:
        raise RuntimeError(f"{label}: it did not finish, or its check is false")
    cells = []
    for rival in rivals:
        if rival is not None and digest is not bool and rival.digest not in (None, ours.digest):
            raise RuntimeError(f"{label}: the result differs from the baseline's")
        cells.append(
            "    unfinished     "
            if rival is None
            else "      with SLOW=1  "
            if rival is LEFT_OUT
            else f"{rival.seconds:9.4f} {rival.seconds / ours.seconds:8.1f}x"
        )
    print(f"{label:<46}{ours.seconds:8.4f}{ours.gigabytes:5.1f}{''.join(cells)}", flush=True)
    return ours


def report_cost(label: str, job: Job, rival: Job) -> float:
    """Print the time of ``job``, and how many times that of ``rival`` it is. Return that ratio."""
    seconds, ratio = relative_cost(job, rival)
    print(f"{label:<46}{seconds:8.4f}{'':5}{'costs':>9} {ratio:8.2f}x", flush=True)
    return ratio


def report_figure(label: str, figure: float) -> None:
    """Print a ratio that is worked out from other lines."""
    print(f"{label:<46}{figure:7.1f}x", flush=True)


def on_ice(lam: tuple[int, ...], n: int, method: str, *arguments: object, **options: object) -> Job:
    return lambda: getattr(api.SymplecticIce(lam, n=n), method)(*arguments, **options)
