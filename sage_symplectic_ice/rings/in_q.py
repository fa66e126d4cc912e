"""Write a result in q and the Gauss sums that are not divided by q, as the papers do."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from operator import sub

from sage.all import SR, Factorization, Parent, matrix, parent, vector
from sage.structure.element import Expression, Matrix
from sage.structure.element import Vector as SageVector

from ..core.polynomials.flat import FlatRing
from ..core.polynomials.graded import accumulate
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..support.arguments import Vector
from ..support.progress import job, track
from ..support.public import public
from .conversion import degree_of_gauss_sums, to_ratio
from .field import GaussSumField
from .substitution.inputs import is_scalar
from .variables import HasVariables, Variables

# Integers, by the exponents of q, of G_1 to G_(n-1), and then of the z's.
QTerms = dict[Vector, int]


def q_names(n: int) -> tuple[str, ...]:
    """Return the names of q and the Gauss sums."""
    return "q", *(f"G{a}" for a in range(1, n))


def q_exponents(n: int, powers: Sequence[int], v_is_q: bool = False) -> Vector:
    """
    Rewrite a monomial in the generators of the field, so that no G has a negative power.

    Either v is 1/q and g(a) is G_a/q, or v is q and g(a) is G_a. Both ways, G_a G_(n-a) is q.
    """
    v, sums = (powers[0], powers[1:]) if n % 2 else (0, powers)
    exponents = [v if v_is_q else -v - sum(sums), *[0] * (n - 1)]
    for a, e in enumerate(sums, 1):
        if 2 * a == n:
            exponents[0], exponents[a] = exponents[0] + e // 2, e % 2
        else:
            exponents[0] += min(e, 0)
            exponents[a if e > 0 else n - a] = abs(e)
    return tuple(exponents)


def q_terms(flat: FlatRing, poly: Poly, unit: Poly, v_is_q: bool = False) -> QTerms:
    """Return the terms of ``poly`` over the monomial ``unit``."""
    below, rank, terms = tuple(map(int, unit.monomial(0))), flat.rank, QTerms()
    scalar = cache(lambda e: q_exponents(flat.n, flat.to_generator_exponents(e), v_is_q))
    for exponents, c in track(iter(poly.terms()), "term"):
        own = tuple(map(sub, map(int, exponents), below))
        accumulate(terms, scalar(own[rank:]) + own[:rank], int(c))
    return terms


def _conjugate(flat: FlatRing, poly: Poly) -> Poly:
    """Negate the Gauss sum g(n/2), of which only the flat variable u holds a power."""
    images = list(flat.variables)
    images[flat.rank] = -images[flat.rank]
    return poly.compose(*images)


def _with_plain_denominator(flat: FlatRing, ratio: Ratio) -> tuple[Poly, Poly, Poly]:
    """Return a numerator, a denominator, and a monomial that takes from that all the G's it can."""
    top, bottom = ratio.numerator, ratio.denominator
    if flat.n % 2 == 0:
        even = bottom / bottom.term_content()
        if (other := _conjugate(flat, even)) != even:
            missing = other / other.gcd(even)
            top, bottom = top * missing, bottom * missing
    powers, _, c = min((e[flat.rank :], e, c) for e, c in bottom.terms())
    lowest = flat.lowest_powers(bottom)
    return (
        top * (1 if c > 0 else -1),
        bottom * (1 if c > 0 else -1),
        flat.context.term(1, (*lowest, *powers)),
    )


def _sum(summands: Iterable[Expression]) -> Expression:
    return SR.zero().add(*summands)


def _expression(terms: QTerms, n: int, symbols: Sequence[Expression]) -> Expression:
    """Collect the terms by their monomial in the z's, and take out of each coefficient what it can."""

    @cache
    def monomial(exponents: Vector, start: int) -> Expression:
        return math.prod(
            (x**e for x, e in zip(symbols[start:], exponents, strict=False) if e), start=SR.one()
        )

    @cache
    def coefficient(own: tuple[tuple[Vector, int], ...]) -> Expression:
        common = tuple(map(min, zip(*(e for e, _ in own), strict=True)))
        return _sum(c * monomial(tuple(map(sub, e, common)), 0) for e, c in own) * monomial(
            common, 0
        )

    by_z = defaultdict(list)
    for exponents, c in terms.items():
        by_z[exponents[n:]].append((exponents[:n], c))
    return _sum(coefficient(tuple(own)) * monomial(e, n) for e, own in track(by_z.items(), "term"))


def _with_monomial_outside(terms: QTerms, n: int, symbols: Sequence[Expression]) -> Expression:
    common = tuple(map(min, zip(*terms, strict=True)))
    rest = {tuple(map(sub, e, common)): c for e, c in terms.items()}
    return _expression(rest, n, symbols) * _expression({common: 1}, n, symbols)


def _variables(x: object) -> Variables | None:
    """Return the variables of the ring of ``x``, if it is one over the Gauss sums."""
    ring = parent(x)
    if isinstance(ring, HasVariables):
        return ring._variables
    if not isinstance(ring, Parent) or not is_scalar(x):
        return None
    if isinstance(base := ring.base_ring(), GaussSumField):
        return Variables(int(base.cover_degree()), ring.variable_names())
    # The numerator of a coefficient is a polynomial over the rationals.
    n = 1 if ring is GaussSumField(1).ring() else degree_of_gauss_sums(ring)
    return None if n is None else Variables(n, ())


def _written(variables: Variables, ratio: Ratio, is_factor: bool = False) -> Expression:
    flat, names = variables.flat, q_names(variables.n)
    if taken := set(names) & set(variables.names):
        raise ValueError(
            f"the variable {min(taken)} is a parameter here already; give it another name"
        )
    if not ratio:
        return SR.zero()
    symbols = [SR.var(name) for name in names + variables.names]
    *parts, unit = _with_plain_denominator(flat, ratio)
    top, bottom = (q_terms(flat, part, unit) for part in parts)
    if len(bottom) == 1 and not is_factor:
        return _expression(top, flat.n, symbols) / _expression(bottom, flat.n, symbols)
    above, below = (_with_monomial_outside(part, flat.n, symbols) for part in (top, bottom))
    return above / below


def _element(x: object) -> object:
    if (variables := _variables(x)) is not None:
        return _written(variables, to_ratio(variables, x))
    if is_scalar(x) or isinstance(x, Fraction):
        return x
    raise TypeError(f"expected a coefficient, a polynomial, a dictionary or a matrix, got {x!r}")


def _product(x: Factorization) -> object:
    """Keep the factors apart. One with G_(n/2) goes below the line only together with its conjugate."""
    if not x or (variables := _variables(x[0][0])) is None:
        return _element(x.value())
    flat, unit = variables.flat, to_ratio(variables, x.unit())
    powers = []
    for ratio, e in ((to_ratio(variables, p), int(e)) for p, e in x):
        if e < 0 and flat.n % 2 == 0:
            _, norm, _ = _with_plain_denominator(flat, Ratio(flat.one, ratio.numerator))
            powers += [(Ratio(norm), e), ((Ratio(norm) / ratio).reduced(), -e)]
        else:
            powers.append((ratio, e))
    # Sage collects the powers of equal sums, but knows no relation among the monomials.
    parts = [(Ratio(p.numerator.term_content(), p.denominator), p.numerator, e) for p, e in powers]
    unit = math.prod((monomial**e for monomial, _, e in parts), start=unit).reduced()
    sums = (_written(variables, Ratio(p / p.term_content()), True) ** e for _, p, e in parts)
    return math.prod(sums, start=_written(variables, unit))


@public
def in_terms_of_q(x: object) -> object:
    r"""
    Return ``x`` in Sage's symbolic ring, in `q = 1/v` and the Gauss sums `G_a = q \, g(a)`.

    Here ``x`` is a coefficient, a polynomial, a rational function, or a dictionary, list, matrix or factorization
    of them. A number stays as it is. The relation `G_a G_{n-a} = q` removes every square of `G_{n/2}`, and every
    `G` from a denominator, unless it is a true pole such as that of `1/(1 - G_1 z)` at `n = 3`.

    EXAMPLES::

        sage: from sage_symplectic_ice import GaussSumField, in_terms_of_q, p_part
        sage: in_terms_of_q(p_part([4], 3))
        {(0,): 1, (3,): (q - 1)*q^2, (5,): G1*q^4}
        sage: in_terms_of_q(GaussSumField(3).g(2))
        G2/q
        sage: latex(in_terms_of_q(GaussSumField(2).g(1)^-3))
        G_{1} q
    """
    with job("writing in q"):
        return _converted(x, {})


def _converted(x: object, known: dict[int, tuple[object, object]]) -> object:
    if isinstance(x, Mapping):
        return {key: _converted(value, known) for key, value in track(iter(x.items()), "entry")}
    if isinstance(x, Matrix):
        return matrix(SR, *x.dimensions(), _converted(x.dict(), known))
    if isinstance(x, SageVector):
        return vector(SR, _converted(x.list(), known))
    if isinstance(x, list | tuple):
        return (list if isinstance(x, list) else tuple)(_converted(entry, known) for entry in x)
    if getattr(x, "_prints_factors", False):
        return _converted(x.factor(), known)  # type: ignore[attr-defined]
    if isinstance(x, Factorization):
        return _product(x)
    # A table holds its equal coefficients as one object.
    if id(x) not in known:
        known[id(x)] = x, _element(x)
    return known[id(x)][1]
