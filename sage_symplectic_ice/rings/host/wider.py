"""
Rings for values such as I, which hold them beside the symbols that are left.

They are Sage's own, over a fraction field that can factor and has no false coercions.
"""

import math
import re
from collections.abc import Callable
from typing import TypeAlias

from sage.all import (
    QQ,
    Factorization,
    LaurentPolynomialRing,
    Parent,
    PolynomialRing,
    RingElement,
    UniqueRepresentation,
)
from sage.categories.map import Map
from sage.categories.pushout import FractionField as FractionFunctor
from sage.categories.pushout import construction_tower, pushout
from sage.rings.abc import Order
from sage.rings.fraction_field import FractionField_generic
from sage.rings.localization import Localization
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from ...support.progress import job
from ...support.public import public
from ..irrational import holds_irrationals, is_number_field
from ..scalars import terms_of
from ..variables import generator_names

Coercion: TypeAlias = "Map | Callable[[Parent, RingElement], RingElement] | None"


@job("factoring")
def _factorization(f: RingElement, proof: bool | None = None) -> Factorization:
    """Clear denominators, and factor over the numbers, with the field's generators as variables."""
    ring, field = f.parent(), f.base_ring()
    scalars, size = field.ring(), field.ngens()
    terms = terms_of(f)
    denominator = math.prod({c.denominator() for c in terms.values()}, start=scalars.one())
    whole = PolynomialRing(scalars.base_ring(), size + ring.ngens(), "x")(
        {
            inner + outer: number
            for outer, c in terms.items()
            for inner, number in terms_of(c.numerator() * (denominator // c.denominator())).items()
        }
    )
    try:
        found = whole.factor()
    except (NotImplementedError, TypeError) as error:
        raise NotImplementedError(
            f"Sage cannot factor over {scalars.base_ring()}; give the values in a number field, "
            "such as a CyclotomicField"
        ) from error
    factors = []
    for p, e in found:
        if any(p.degrees()[size:]):
            factor = ring.sum(
                field(scalars({k[:size]: c})) * math.prod(map(pow, ring.gens(), k[size:]))
                for k, c in terms_of(p).items()
            )
            factors.append((factor * ~_leading(factor), e))
    return Factorization(factors, unit=ring(_leading(f)))


def _leading(f: RingElement) -> RingElement:
    return f.lc() if hasattr(f, "lc") else f.leading_coefficient()


def true_coercion(field: FractionField_generic, source: Parent) -> Coercion:
    """
    Return Sage's coercion from ``source`` into a fraction field, unless it is a false one.

    Sage claims one from every number field and localization, and from a Laurent ring in any
    variables, which it reads by position: z1 as v.
    """
    holds = field.ring().has_coerce_map_from
    if isinstance(source, LaurentPolynomialRing_generic) and not holds(source.polynomial_ring()):
        return None
    if isinstance(source, Localization):
        return _from_parts if holds(source.base()) else None
    if is_number_field(source) and not holds(source):
        return (lambda field, x: field(QQ(x))) if source.absolute_degree() == 1 else None
    return FractionField_generic._coerce_map_from_(field, source)


def _from_parts(field: FractionField_generic, x: RingElement) -> RingElement:
    return field(x.numerator()) / field(x.denominator())


@public
class WiderField(UniqueRepresentation, FractionField_generic):
    r"""
    The rational functions of ``names``, which are some of `v` and the Gauss sums, over ``numbers``.

    A substitution lands here if it leaves them beside a value such as ``I``.

    EXAMPLES::

        sage: from sage_symplectic_ice import WiderField, laurent_ring
        sage: isinstance(laurent_ring(3, 1)('v*z1').subs(z1=I).parent(), WiderField)
        True
    """

    def __init__(self, numbers: Parent, names: tuple[str, ...]) -> None:
        FractionField_generic.__init__(self, PolynomialRing(numbers, len(names), names))
        if holds_irrationals(numbers) and numbers.is_exact():
            # Sage's polynomials ask their coefficients' ring for these, and have no other way here.
            self._factor_univariate_polynomial = _factorization
            self._factor_multivariate_polynomial = _factorization

    def __reduce__(self) -> tuple[type, tuple[Parent, tuple[str, ...]]]:
        return WiderField, (self.base_ring(), self.variable_names())

    def _coerce_map_from_(self, source: Parent) -> Coercion:
        return true_coercion(self, source)

    def construction(self) -> tuple[FractionFunctor, Parent]:
        r"""
        Return the functor that takes fractions, and the ring of the numerators.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: field = laurent_ring(3, 1).gen().subs(z1=I).parent()
            sage: functor, numerators = field.construction()
            sage: functor(numerators) is field
            True
        """
        return _Functor(), self.ring()


class _Functor(FractionFunctor):
    """Keeps a common field of two of these from being Sage's, with its false coercions."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FractionFunctor)

    def __hash__(self) -> int:
        return hash(FractionFunctor())

    def _repr_(self) -> str:
        return FractionFunctor.__name__

    def _apply_functor(self, ring: Parent) -> Parent:
        if isinstance(ring, MPolynomialRing_base) and ring.term_order().name() == "degrevlex":
            return WiderField(ring.base_ring(), ring.variable_names())
        return ring.fraction_field()


def is_wider_field(ring: object) -> bool:
    """Say whether this is a ``WiderField``, or Sage's own field, as which older files hold one."""
    if isinstance(ring, WiderField):
        return True
    return (
        isinstance(ring, FractionField_generic)
        and isinstance(ring.ring(), MPolynomialRing_base)
        and all(re.fullmatch(r"v|g\d+", name) for name in ring.variable_names())
        and not QQ.has_coerce_map_from(ring.base_ring())
    )


def common_ring_with(ring: Parent, other: object) -> Parent | None:
    """Answer Sage's ``_pushout_`` for one of the package's rings; ``None`` leaves it to Sage."""
    if isinstance(other, Order):
        return pushout(ring, other.number_field())
    if isinstance(other, LaurentPolynomialRing_generic | MPolynomialRing_base):
        numbers, names = other.base_ring(), other.variable_names()
        if isinstance(numbers, Order):
            return pushout(ring, other.change_ring(numbers.number_field()))
        is_own = set(names) <= set(ring._variables.names) and not ring.is_field()
        if is_own and is_number_field(numbers) and isinstance(other, MPolynomialRing_base):
            # Sage has no rule for these beside the same variables with their inverses.
            return pushout(ring, numbers)
    if (
        isinstance(other, LaurentPolynomialRing_generic)
        and ring.is_field()
        and ring._variables.names
    ):
        # Sage has no rule for fractions beside inverted variables.
        return pushout(ring, other.polynomial_ring())
    tower = construction_tower(other) if isinstance(other, Parent) else ()
    wider = next((base for _, base in tower if is_wider_field(base)), None)
    if wider is None:
        return None
    # Left to itself, Sage would adjoin v and the Gauss sums a second time.
    variables = ring._variables
    if not set(generator_names(variables.n)) <= set(wider.variable_names()):
        raise TypeError("only one side has values for v or the Gauss sums; give both the same")
    if names := variables.names:
        wider = LaurentPolynomialRing(wider, len(names), names)
    return pushout(wider.fraction_field() if ring.is_field() else wider, other)
