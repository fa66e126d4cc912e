"""Turn the flat form into Sage's elements."""

from collections.abc import Iterable
from typing import Any

import sage.all  # noqa: F401  Sage must be loaded whole before any part of it.
from sage.rings.polynomial.polydict import ETuple

from ..kernels.bands import Value, balanced_sum
from ..kernels.flat import FlatLaurent, FlatRing, flat_ring
from ..kernels.ratios import Poly, Ratio
from ..kernels.reading import Coefficient, read_coefficient
from ..support.progress import track
from .assembly import Assembler
from .field import GaussSumField


def flat_ring_of(ring: Any) -> FlatRing:
    """Return the flat ring that matches a Laurent ring."""
    return flat_ring(ring.base_ring().cover_degree(), ring.ngens())


def field_element(field: GaussSumField, coefficient: Coefficient) -> Any:
    """Return a Laurent polynomial in the field's generators as a fraction in lowest terms."""
    polynomials = field.ring()
    if not coefficient:
        return field.zero()
    lowest = [min(0, *column) for column in zip(*coefficient, strict=True)]
    denominator = polynomials.one()
    if any(lowest):
        denominator = polynomials({tuple(-e for e in lowest): 1})
        coefficient = {
            tuple(e - low for e, low in zip(exponents, lowest, strict=True)): c
            for exponents, c in coefficient.items()
        }
    return field.element_class(
        field, polynomials(coefficient), denominator, coerce=False, reduce=False
    )


def scalar(flat: FlatRing, poly: Poly) -> Any:
    """Return a flat polynomial without z's as an element of the Gauss-sum field."""
    return field_element(GaussSumField(flat.n), read_coefficient(flat, poly, (0,) * flat.rank))


def _polynomial(ring: Any, values: Iterable[Value]) -> Any:
    return Assembler(flat_ring_of(ring), ring.polynomial_ring()).total(values)


def laurent_polynomial(ring: Any, values: Iterable[Value], shift: int) -> Any:
    """Return ``sum(values) / (z1...zr)^shift`` in the Laurent ring."""
    return _shifted(ring, _polynomial(ring, values), [shift] * ring.ngens())


def sum_of_products(ring: Any, pairs: list[tuple[Poly, Poly]], shift: int) -> Any:
    """Like :func:`laurent_polynomial`, for the sum of the products of ``pairs``."""
    build = Assembler(flat_ring_of(ring), ring.polynomial_ring()).total
    products = [build([a]) * build([b]) for a, b in track(pairs, "product")]
    return _shifted(ring, balanced_sum(products or [0]), [shift] * ring.ngens())


def _shifted(ring: Any, polynomial: Any, shifts: Iterable[int]) -> Any:
    if not polynomial:
        return ring.zero()
    return ring.element_class(ring, polynomial, ETuple([-int(shift) for shift in shifts]))


def from_parts(ring: Any, f: FlatLaurent) -> Any:
    """Return a flat Laurent polynomial in the Laurent ring."""
    return laurent_polynomial(ring, f.parts.values(), f.shift)


def as_laurent(ring: Any, ratio: Ratio) -> Any | None:
    """Return a ratio in the Laurent ring, or ``None`` if it is no Laurent polynomial."""
    flat, ratio = flat_ring_of(ring), ratio.reduced()
    powers = ratio.denominator.term_content().degrees()[: flat.rank]
    if ratio.denominator.degrees()[: flat.rank] != powers:
        return None
    divisor = ratio.denominator / flat.monomial(powers)
    numerator = _polynomial(ring, [ratio.numerator])
    if not divisor.is_one():
        numerator *= numerator.parent()(~scalar(flat, divisor))
    return _shifted(ring, numerator, powers)


def rational_function(ring: Any, ratio: Ratio) -> Any:
    """Return a ratio in the fraction field of the Laurent ring, in lowest terms."""
    flat, ratio = flat_ring_of(ring), ratio.reduced()
    # The denominator's term of least degree in v gets the coefficient 1, as in 1 - v*z.
    powers, _, c = min((e[flat.rank :], e, c) for e, c in ratio.denominator.terms())
    unit = scalar(flat, flat.context.term(c, (0,) * flat.rank + powers))
    scale = ring.polynomial_ring()(~unit)
    parts = (_polynomial(ring, [part]) * scale for part in (ratio.numerator, ratio.denominator))
    field = ring.fraction_field()
    function = field.element_class(field, *parts, coerce=False, reduce=False)
    function._ratio = ratio
    return function


def simplest(ring: Any, ratio: Ratio) -> Any:
    """Return a ratio as a Laurent polynomial if it is one, else as a rational function."""
    polynomial = as_laurent(ring, ratio)
    return rational_function(ring, ratio) if polynomial is None else polynomial
