"""The Dirichlet series: degree sums and the rational function, each beside a direct computation."""

from functools import cache, partial
from itertools import accumulate, combinations, product

from sage.all import GF, CyclotomicField, PolynomialRing, RootSystem, prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

import sage_symplectic_ice as api

from .reporting import report, report_cost
from .timing import measure, slow


def tuple_by_tuple(kind: str, n: int, q: int, degrees: tuple[int, ...]) -> RingElement:
    """The baseline for m = 1 and a prime q. Factorizations, symbols and p-parts are cached."""
    rank, ring, field = len(degrees), GF(q)["T"], CyclotomicField(n * q)
    root, generator = field.gen() ** q, GF(q).multiplicative_generator()
    logs = {generator**k: k for k in range(q - 1)}
    taus = [q * g for g in api.GaussSumField(n).gauss_sums(q)["g"]]
    part, simple = (
        api.MetaplecticCover(kind, n).p_part([]),
        list(RootSystem(kind).ambient_space().simple_roots()),
    )
    short = min(a.scalar(a) for a in simple)
    form = [
        (i, j, int(2 * a.scalar(b) / short))
        for i, a in enumerate(simple)
        for j, b in enumerate(simple)
    ]
    factor = cache(lambda c: list(c.factor()))
    symbol = cache(lambda a, b: logs[b.resultant(a)])

    @cache
    def by_kind(degree: int, derivative: int, k: tuple[int, ...]) -> RingElement:
        g = [
            -(root ** (a * derivative)) * (-tau) ** degree / q**degree
            for a, tau in enumerate(taus, 1)
        ]
        return api.specialization(part[k], 1 / field(q**degree), g) if k in part else 0

    @cache
    def local(p: Polynomial, k: tuple[int, ...]) -> RingElement:
        return by_kind(p.degree(), symbol(p.derivative(), p) % n, k)

    total, roots = field.zero(), [root**k for k in range(n)]
    for c in product(*(list(ring.monics(of_degree=d)) for d in degrees)):
        primes: dict[Polynomial, list[int]] = {}
        for i, x in enumerate(c):
            for p, e in factor(x):
                primes.setdefault(p, [0] * rank)[i] = e
        value = 1
        for p, k in primes.items():
            if not (value := value * local(p, tuple(k))):
                break
        else:
            phase = 0
            for (p, j), (r, k) in combinations(primes.items(), 2):
                phase += sum(x * j[a] * k[b] for a, b, x in form) * symbol(p, r)
            total += value * roots[phase % n]
    return total


def term_by_term(rank: int, n: int, q: int) -> list[MPolynomial]:
    """
    The baseline for an odd n > 1: expand the numerator and denominator in FLINT, give each distinct
    coefficient its value once, and hand the terms to Sage's polynomials.
    """
    ice, field = api.SymplecticIce([], rank, n), CyclotomicField(n * q)
    ring, v = ice.laurent_ring(), ice.base_field().v()
    z, polynomials = ring.gens(), PolynomialRing(field, rank, [f"x{i + 1}" for i in range(rank)])
    roots = [x**2 for x in z] + [x * y**e for x, y in combinations(z, 2) for e in (1, -1)]
    top = ice.partition_function() * ring.monomial(range(rank, 0, -1))
    values = [field(q), *(q * g for g in ice.base_field().gauss_sums(q)["g"])]
    value = cache(lambda c: c.numerator()(*values) / c.denominator()(*values))

    def in_x(f: RingElement) -> MPolynomial:
        terms = {}
        for exponents, c in f.monomial_coefficients().items():
            *sums, whole = accumulate(exponents)
            k = (whole // 2, *reversed(sums))
            terms[k] = value(c) * q ** sum(k)
        return polynomials(terms)

    return [in_x(top * prod(1 - t**n for t in roots)), in_x(prod(1 - v * t**n for t in roots))]


def _sample(parts: list[MPolynomial]) -> str:
    """Return some 50 terms of each. To print them all would take longer than any job."""
    chosen = ((f, f.exponents()) for f in parts)
    return str(
        [(len(every), e, f[e]) for f, every in chosen for e in every[:: len(every) // 50 + 1]]
    )


def series() -> None:
    """A new series for n=3, q=7, beside a sum tuple by tuple and a function term by term"""

    def ours(degrees: tuple[int, ...]) -> RingElement:
        return api.MultipleDirichletSeries(2, 3, 7).degree_sum(degrees)

    def of_cover(kind: str) -> RingElement:
        return api.MetaplecticCover(kind, 3).dirichlet_series(7).degree_sum((3, 2))

    rival = measure(partial(tuple_by_tuple, "C2", 3, 7, (2, 3)), str)
    report("degree_sum(), degrees (3,2)", partial(ours, (3, 2)), rival, digest=str)
    for kind in ("A2", "G2"):
        rival = measure(partial(tuple_by_tuple, kind, 3, 7, (3, 2)), str)
        report(f"degree_sum() in {kind}, degrees (3,2)", partial(of_cover, kind), rival, digest=str)
    report("degree_sum(), degrees (4,4)", partial(ours, (4, 4)), digest=str)

    def function() -> list[MPolynomial]:
        f = api.MultipleDirichletSeries(4, 3, 7).rational_function()
        return [f.numerator(), f.denominator()]

    rival = slow(partial(term_by_term, 4, 3, 7), _sample)
    report("rational_function() at rank 4", function, rival, digest=_sample)
    report(
        "rational_function() of D4, n=2, symbolic q",
        lambda: api.MetaplecticCover("D4", 2).dirichlet_series().rational_function(),
    )


def p_parts() -> None:
    """p_part() at lambda = 0 and n = 2, as a multiple of whittaker_function()"""
    for kind in ("F4", "E6"):
        cover = api.MetaplecticCover(kind, 2)
        report_cost(kind, partial(cover.p_part, []), partial(cover.whittaker_function, []))
