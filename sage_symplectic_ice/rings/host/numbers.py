"""The hooks by which the package's rings meet algebraic numbers, and polynomials over those."""

from sage.all import Parent, RingElement, parent
from sage.categories.action import Action
from sage.rings.abc import Order
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial

from ..irrational import (
    OPERATIONS,
    Operation,
    WithRationals,
    has_algebraic_entries,
    holds_irrationals,
    rational,
)
from ..variables import HasVariables, generator_names


def _is_left_to_rationals(ring: Parent, other: Parent) -> bool:
    """Say whether these are numbers, or polynomials for which Sage finds no ring that holds both."""
    if holds_irrationals(other) or isinstance(other, Order):
        return True
    is_polynomial = isinstance(other, MPolynomialRing_base | LaurentPolynomialRing_generic)
    if not (is_polynomial and has_algebraic_entries(other)):
        return False
    names = set(other.variable_names())
    if isinstance(other.base_ring(), Order):
        return names.isdisjoint(generator_names(ring._variables.n))
    is_own = names <= set(ring._variables.names) and not ring.is_field()
    return is_own and isinstance(other, MPolynomialRing_base)


class OwnRing(HasVariables):
    """What the field, the Laurent rings and their fraction fields share."""

    def _get_action_(self, S: Parent, op: Operation, self_on_left: bool) -> Action | None:
        # Sage asks this before it looks for a common ring.
        if op in OPERATIONS and _is_left_to_rationals(self, S):
            return WithRationals(S, self, not self_on_left, op)
        return None

    def coerce(self, x: object) -> RingElement:
        r"""
        Return ``x`` in this ring, by a coercion or as a rational that is written as a polynomial.

        Sage divides a polynomial over this ring by another through this method, and asks for no action.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2)['x'].gen() / CyclotomicField(3)['x'](2)
            1/2*x
        """
        if isinstance(x, Polynomial) and x.is_constant() and has_algebraic_entries(parent(x)):
            x = rational(x.constant_coefficient())
        return Parent.coerce(self, x)
