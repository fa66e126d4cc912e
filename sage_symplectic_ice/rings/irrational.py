"""Numbers such as I, and roots of variables, which the rings do not hold: what to do instead."""

import operator
from collections.abc import Callable

from sage.all import QQ, ZZ, MatrixSpace, Parent, QQbar, RingElement, parent
from sage.categories.action import Action
from sage.modules.free_module import FreeModule_generic
from sage.rings.abc import ComplexDoubleField, ComplexField, Order
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import Element, Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from ..support.progress import job
from .variables import USE_A_PARAMETER, HasVariables

RESCALE = (
    "the rings hold only whole powers, so rescale z: write z^2 for z, and z for z^(1/2). For the "
    "root of a constant, use a parameter"
)

Operation = Callable[[RingElement, RingElement], RingElement]
OPERATIONS = (
    operator.add,
    operator.sub,
    operator.mul,
    operator.truediv,
    operator.floordiv,
    operator.mod,
)
_CONTAINERS = (
    FreeModule_generic,
    MatrixSpace,
    LaurentPolynomialRing_generic,
    MPolynomialRing_base,
    PolynomialRing_commutative,
)


def is_number_field(ring: object) -> bool:
    """Say whether this is a proper number field, which Sage claims to map into any fraction field."""
    return isinstance(ring, NumberField) and ring is not QQ


def holds_irrationals(ring: object) -> bool:
    """Say whether this is a ring of algebraic or complex numbers, beyond the rationals."""
    if (
        ring is complex
        or is_number_field(ring)
        or isinstance(ring, ComplexField | ComplexDoubleField)
    ):
        return True
    if not isinstance(ring, Parent) or ring.base_ring() is None or isinstance(ring, HasVariables):
        return False
    return not QQ.has_coerce_map_from(ring) and QQbar.has_coerce_map_from(ring)


def _irrational_error(x: object) -> TypeError:
    return TypeError(f"{x} is not rational, as the numbers in this ring are; {USE_A_PARAMETER}")


def rational(x: object) -> RingElement:
    """Return an algebraic or complex number as a rational, or say what to do instead."""
    try:
        return QQ(x)
    except (TypeError, ValueError):
        raise _irrational_error(x) from None


def is_algebraic(x: object) -> bool:
    """Say whether ``x`` is of a number field or an order. If rational, as I^2 is, it still mixes."""
    return is_number_field(parent(x)) or isinstance(parent(x), Order)


def require_rational_expression(x: Expression) -> None:
    """Refuse a root, or a constant such as I or e, whose name might pass for a variable's."""
    operation, operands = x.operator(), x.operands()
    if x.is_symbol():
        return
    if x.is_numeric():
        if not x.is_real():
            raise _irrational_error(x)
    elif not x.variables() and operation not in (add_vararg, mul_vararg):
        raise _irrational_error(x)
    elif operation is operator.pow and operands[1].is_numeric() and operands[1] not in ZZ:
        raise TypeError(f"{x} is not a rational function; {RESCALE}")
    for operand in operands:
        require_rational_expression(operand)


def has_algebraic_entries(ring: object) -> bool:
    """Say whether this is a number field or an order, or holds polynomials or arrays over one."""
    numbers = ring.base_ring() if isinstance(ring, _CONTAINERS) else ring
    return is_number_field(numbers) or isinstance(numbers, Order)


def over_rationals(x: Element) -> Element:
    """Put rationals in the place of algebraic numbers, by themselves or in a polynomial or array."""
    if not has_algebraic_entries(parent(x)):
        return x
    if is_algebraic(x):
        return rational(x)
    for entry in x.dict().values():
        rational(entry)
    return x.change_ring(QQ)


class WithRationals(Action):
    """Arithmetic with numbers that may be irrational. Sage's own error would name no way out."""

    @job("arithmetic")
    def _act_(self, numbers: Element, x: Element) -> Element:
        is_number = not isinstance(parent(numbers), _CONTAINERS)
        numbers = rational(numbers) if is_number else over_rationals(numbers)
        if is_number and isinstance(x.parent(), HasVariables):
            numbers = x.parent()(numbers)
        return self.operation()(*((numbers, x) if self.is_left() else (x, numbers)))
