"""
Two places where Sage decides how objects mix without asking the package's rings.

A vector, matrix or polynomial finds its own way to meet a number, and a fraction field says itself
what it can read. So their methods are wrapped, for the cases in which one of these rings takes part.
"""

from sage.all import CombinatorialFreeModule, MatrixSpace, Parent
from sage.categories.action import Action
from sage.modules.free_module import FreeModule_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.order import Order
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative

from ..irrational import OPERATIONS, Operation, WithRationals, has_algebraic_entries
from ..variables import HasVariables
from .renaming import bases, reads_by_position
from .wider import WiderField, is_wider_field
from .wraps import LEFT_TO_SAGE, wrap


def _is_over_own_ring(ring: object) -> bool:
    return any(isinstance(base, HasVariables) for base in bases(ring))


def _with_rationals(
    self: Parent, S: object, op: Operation, self_on_left: bool
) -> "Action | object":
    """Let a rational such as I^2 meet a vector, matrix or polynomial as it meets an entry."""
    if op in OPERATIONS:
        if has_algebraic_entries(S) and _is_over_own_ring(self):
            return WithRationals(S, self, not self_on_left, op)
        if has_algebraic_entries(self) and _is_over_own_ring(S):
            return WithRationals(self, S, self_on_left, op)
    return LEFT_TO_SAGE


def _without_renaming(self: FractionField_generic, S: Parent) -> object:
    """Keep Sage's copy of a ``WiderField``, as files before 0.4.0 hold it, from reading z1 as v."""
    if reads_by_position(self, S) and is_wider_field(self):
        is_saved_too = S.base_ring() is self and S.variable_name() in ("z1", "x1")
        if is_saved_too or any(isinstance(x, HasVariables | WiderField) for x in bases(S)):
            return None
    return LEFT_TO_SAGE


# An order is here since Sage finds no common ring for it and a ring built on the package's.
for _cls in (
    FreeModule_generic,
    CombinatorialFreeModule,
    MatrixSpace,
    PolynomialRing_commutative,
    Order,
):
    wrap(_cls, "_get_action_", _with_rationals)
wrap(FractionField_generic, "_coerce_map_from_", _without_renaming)
