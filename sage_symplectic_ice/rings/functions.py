"""
Rational functions of the z's, with arithmetic in FLINT.

Sage's own fraction field cancels with Singular's gcd and division. Over the Gauss-sum field these
crash or are silently wrong in Sage 9.5.
"""

from functools import cached_property
from typing import Any

from sage.all import UniqueRepresentation
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement

from ..kernels.ratios import Ratio
from ..support.arguments import positive
from ..support.public import public
from .field import FieldGcd
from .from_sage import to_ratio
from .laurent import laurent_ring
from .to_sage import rational_function


class GaussSumFunction(FieldGcd):
    """A quotient of polynomials in the z's."""

    def __init__(
        self,
        field: Any,
        numerator: Any,
        denominator: Any = 1,
        coerce: bool = True,
        reduce: bool = True,
    ) -> None:
        FractionFieldElement.__init__(self, field, numerator, denominator, coerce, False)
        if reduce and self.denominator() != 1:
            self.reduce()

    @cached_property
    def _ratio(self) -> Ratio:
        ring = self.parent()._laurent_ring
        return to_ratio(ring, self.numerator()) / to_ratio(ring, self.denominator())

    def _with_ratio(self, ratio: Ratio) -> Any:
        return rational_function(self.parent()._laurent_ring, ratio)

    def reduce(self) -> None:
        """Put this in lowest terms."""
        lowest = self._with_ratio(self._ratio)
        FractionFieldElement.__init__(
            self, self.parent(), lowest.numerator(), lowest.denominator(), False, False
        )

    def _add_(self, other: Any) -> Any:
        return self._with_ratio(self._ratio + other._ratio) if self and other else self or other

    def _sub_(self, other: Any) -> Any:
        return self._with_ratio(self._ratio - other._ratio)

    def _mul_(self, other: Any) -> Any:
        return (
            self._with_ratio(self._ratio * other._ratio) if self and other else self.parent().zero()
        )

    def _div_(self, other: Any) -> Any:
        return self._with_ratio(self._ratio / other._ratio)

    def _derivative(self, variable: Any = None) -> Any:
        top, bottom = self.numerator(), self.denominator()
        variable = variable if variable is None else top.parent()(variable)
        return self.parent()(
            top._derivative(variable) * bottom - top * bottom._derivative(variable), bottom**2
        )


@public
class GaussSumFunctionField(UniqueRepresentation, FractionField_generic):
    r"""
    The rational functions of the named variables over ``GaussSumField(n)``.

    This is the fraction field of the package's Laurent rings, so dividing lands in it.

    EXAMPLES::

        sage: from sage_symplectic_ice import GaussSumFunctionField, SymplecticIce
        sage: z1, z2 = SymplecticIce([0, 0], n=3).laurent_ring().gens()
        sage: f = (1 - z1^2) / (z2 - z1*z2); f
        (z1 + 1)/z2
        sage: f.parent() is GaussSumFunctionField(3, ['z1', 'z2'])
        True
    """

    Element = GaussSumFunction

    @staticmethod
    def __classcall_private__(cls: type, n: Any, variables: Any) -> Any:
        return UniqueRepresentation.__classcall__(cls, positive(n, "n"), tuple(variables))

    def __init__(self, n: int, variables: tuple[str, ...]) -> None:
        self._n, self._laurent_ring = n, laurent_ring(n, variables)
        FractionField_generic.__init__(self, self._laurent_ring.polynomial_ring())
        self._element_class = self.element_class

    def __reduce__(self) -> tuple[Any, ...]:
        return GaussSumFunctionField, (self._n, self.variable_names())

    def some_elements(self) -> list[Any]:
        """Return a few elements."""
        z, c = self.gen(), self(self.base_ring().gen())
        return [self.zero(), self.one(), c, z, c / z, (1 - z) / (1 - c * z)]
