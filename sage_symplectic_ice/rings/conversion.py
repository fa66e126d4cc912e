"""Read what a user passes, from numbers and text to Sage's own polynomials, into the flat form."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache

from sage.all import QQ, RingElement, parent
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.localization import LocalizationElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_mpair
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polydict import PolyDict
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Expression
from sage.structure.parent import Parent

from ..core.polynomials.composition import substituted_ratio
from ..core.polynomials.graded import balanced_sum
from ..core.polynomials.packing import is_packed, unpack
from ..core.polynomials.ratios import Ratio
from ..core.text.parsing import parse
from ..support.arguments import Vector, exponent_vector
from ..support.progress import job, track
from .irrational import (
    holds_irrationals,
    is_algebraic,
    over_rationals,
    rational,
    require_rational_expression,
)
from .scalars import scalar_ratio, terms_of
from .variables import HasVariables, Variables, generator_names


def degree_of_gauss_sums(ring: Parent) -> int | None:
    """Return n, if ``ring`` has the variables of the numerators in ``GaussSumField(n)``."""
    if isinstance(ring, HasVariables):
        return ring._variables.n
    try:
        names = ring.variable_names()
    except (AttributeError, ValueError):
        return None
    if "g1" not in names:
        return None
    n = 2 * len(names) - ("v" in names)
    return n if names == generator_names(n) else None


def require_same_degree(ring: Parent, n: int) -> None:
    """Refuse a ring that holds the Gauss sums of another n."""
    if (other := degree_of_gauss_sums(ring)) not in (None, n):
        raise TypeError(
            f"Gauss sums for n = {other} and n = {n} do not mix; use specialization() to give them values"
        )


def as_exponents(given: object) -> object:
    """A single exponent needs no brackets. Sage's vectors have a length, but no ``__iter__``."""
    return given if hasattr(given, "__iter__") or hasattr(given, "__len__") else [given]


def _meanings(target: Variables, names: Sequence[str]) -> Sequence[str]:
    """Names keep their meaning. If all are strange they go to the z's by position, as in Sage."""
    own = target.names
    return own if len(names) == len(own) and target.values.keys().isdisjoint(names) else names


def _from_terms(target: Variables, names: Sequence[str], terms: Mapping[Vector, object]) -> Ratio:
    power = cache(lambda k, e: target.value(names[k]) ** e)
    summands = [Ratio(target.flat.zero)]
    with job("reading a polynomial"):
        for exponents, c in track(terms.items(), "term"):
            powers = (power(k, e) for k, e in enumerate(exponents) if e)
            summands.append(math.prod(powers, start=_read(target, c)))
        return balanced_sum(summands)


def _renamed(target: Variables, source: Variables, ratio: Ratio) -> Ratio:
    if source.names == target.names:
        return ratio
    flat = target.flat
    degrees = map(max, ratio.numerator.degrees(), ratio.denominator.degrees())
    images = [
        target.value(name) if degree > 0 else Ratio(flat.one)
        for name, degree in zip(_meanings(target, source.names), degrees, strict=False)
    ]
    return substituted_ratio(ratio, images + [Ratio(x) for x in flat.variables[flat.rank :]])


def _read(target: Variables, x: RingElement) -> Ratio:
    flat, source = target.flat, parent(x)
    require_same_degree(source, target.n)
    if isinstance(source, HasVariables):
        if source._variables.names:
            return _renamed(target, source._variables, x._ratio)
        return scalar_ratio(flat, x)
    if isinstance(x, Polynomial | MPolynomial | LaurentPolynomial):
        return _from_terms(target, _meanings(target, source.variable_names()), terms_of(x))
    if isinstance(x, FractionFieldElement | LocalizationElement):
        return _read(target, x.numerator()) / _read(target, x.denominator())
    if isinstance(x, Expression):
        require_rational_expression(x)
    if isinstance(x, str | Expression):
        with job("reading text"):
            return parse(str(x), target.value, flat.constant)
    if is_packed(x):
        return unpack(flat, x)
    if isinstance(x, Mapping | PolyDict):
        size = len(target.names)
        terms = {
            exponent_vector(as_exponents(e), size, family=None): c
            for e, c in (x.dict() if isinstance(x, PolyDict) else x).items()
        }
        return _from_terms(target, target.names, terms)
    try:
        number = QQ(x)
    except (TypeError, ValueError):
        if not (holds_irrationals(source) or is_algebraic(x)):
            raise
        number = rational(x)
    return flat.constant(Fraction(*map(int, number.as_integer_ratio())))


def to_ratio(target: Variables, x: object) -> Ratio:
    """Convert ``x`` to a ratio in lowest terms. Text is parsed, and never evaluated."""
    return _read(target, x).reduced()


def coerced_ratio(ring: LaurentPolynomialRing_mpair, f: object) -> Ratio:
    """Return a user's element of ``ring`` or of its fraction field as a ratio, or say why not."""
    f = py_scalar_to_element(over_rationals(f))
    if not ring.fraction_field().has_coerce_map_from(parent(f)):
        # These two name the way out, if the trouble is a root or an irrational number.
        if isinstance(f, Expression):
            require_rational_expression(f)
        elif holds_irrationals(parent(f)):
            rational(f)
        raise TypeError(
            f"expected an expression in {', '.join(ring.variable_names())} over the "
            f"{ring.base_ring()}, got an element of {parent(f)}"
        )
    return to_ratio(ring._variables, f)


def laurent_ratio(ring: LaurentPolynomialRing_mpair, f: RingElement) -> Ratio:
    """Return a user's Laurent polynomial as a ratio."""
    ratio = coerced_ratio(ring, f)
    if not ring._variables.flat.is_laurent(ratio):
        raise ValueError(f"expected a Laurent polynomial, got one divided by {f.denominator()}")
    return ratio
