"""Using a partition function, beside the same polynomial in Sage's stock ring."""

from functools import partial

from sage.all import Parent, RingElement, dumps, loads

import sage_symplectic_ice as api

from . import baseline
from .reporting import checksum, on_ice, report, report_cost, report_figure
from .timing import measure, slow

SHAPE = (4, 3, 2, 1), 3


def _reflected(f: RingElement) -> RingElement:
    z4 = f.parent().gen(3)
    return f.subs({z4: 1 / z4})


def _rotated(f: RingElement) -> RingElement:
    z1, z2, z3, z4 = f.parent().gens()
    return f(z2, z3, z4, 1 / z1)


def _stock_with_terms_read() -> RingElement:
    """Sage keeps the terms once it has read them, after which it prints fastest."""
    f = baseline.in_stock_ring(*SHAPE)
    f.dict()
    return f


def polynomials() -> None:
    """Using a fresh Z for (4,3,2,1), n=3, beside the same Z in the stock ring"""
    ice = api.SymplecticIce(SHAPE[0], n=SHAPE[1])
    stock = partial(baseline.in_stock_ring, *SHAPE)
    for label, job, digest in (
        ("subs({z4: 1/z4})", _reflected, checksum),
        ("Z(z2, z3, z4, 1/z1)", _rotated, checksum),
        ("dict()", lambda f: f.dict(), len),
        ("hash", hash, int),
        ("dumps, then loads", lambda f: loads(dumps(f)), checksum),
        ("str", str, str),
        ("check_functional_equations(Z)", ice.check_functional_equations, repr),
        ("demazure_lusztig(1, Z)", partial(api.demazure_lusztig, 1), checksum),
    ):
        rivals = [slow(job, digest, prepare=stock)]
        if job is str:
            rivals.append(slow(job, digest, prepare=_stock_with_terms_read))
        report(label, job, *rivals, digest=digest, prepare=ice.partition_function)

    def tiny(ring: Parent) -> None:
        z1, z2, z3, _ = ring.gens()
        for _ in range(1000):
            (z1 + z2) * z3

    rings = ice.laurent_ring(), baseline.stock_ring(3, ice.laurent_ring().variable_names())
    report_cost("(z1 + z2)*z3, 1000 times", *(partial(tiny, ring) for ring in rings))
    sizes = [on_ice(lam, 3, "partition_function") for lam in ((4, 3, 2, 1), (3, 2, 1, 0, 0))]
    growth = sizes[1]().number_of_terms() / sizes[0]().number_of_terms()
    for label, job, read in (("str", str, bool), ("dict()", lambda f: f.dict(), bool)):
        small, large = (measure(job, read, prepare=size) for size in sizes)
        report_figure(
            f"cost of {label} on {growth:.1f} times the terms", large.seconds / small.seconds
        )
    texts = [(size().parent(), str(size())) for size in sizes]
    small, large = (measure(partial(*text)) for text in texts)
    report_figure(f"cost of L(text) on {growth:.1f} times the terms", large.seconds / small.seconds)
    # Left to itself, Sage reads a determinant off the characteristic polynomial.
    scattering = partial(api.scattering_matrix, [1, 2, 1, 2], 2, 3)

    def determinant() -> RingElement:
        # Adding 0 multiplies the factors out.
        return scattering().det() + 0

    by_sage = slow(lambda: -scattering().charpoly()[0], hash, patience=10)
    report("scattering_matrix([1,2,1,2], 2, 3).det()", determinant, by_sage, digest=hash)
