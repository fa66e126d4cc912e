"""A Laurent polynomial over the Gauss sums, held in FLINT: its arithmetic and its conversions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
from sage.all import Parent, RingElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.structure.richcmp import op_EQ, op_NE

from ..core.polynomials.division import without_monomial
from ..core.polynomials.graded import balanced_sum
from ..core.polynomials.packing import Packed, pack
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..support.progress import job
from ..support.types import IntegersLike, NumberLike
from .conversion import to_ratio
from .field import GaussSumFieldElement
from .functions import GaussSumFunction
from .host.inherited import unsupported, unsupported_on_elements
from .host.stock import stock_polynomial
from .laurent_division import DivisionMethods
from .scalars import scalar_ratio
from .variables import HasStockRing

if TYPE_CHECKING:
    from .laurent import GaussSumLaurentRing


def _in_stock(x: object) -> object:
    return x._stock_ring if isinstance(x, HasStockRing) else x


@unsupported_on_elements("laurent_ring(3, 2).gen()")
@unsupported(
    "laurent_ring(3, 2).gen()",
    "convert to the fraction_field() of its ring",
    never="tensor",
    partly="base_extend",
)
class GaussSumLaurentPolynomial(DivisionMethods):
    r"""
    An element of a :func:`~sage_symplectic_ice.laurent_ring`.

    It has every method of Sage's multivariate Laurent polynomials, and lists and prints its terms
    as they do. Those not shown here, such as ``toric_coordinate_change``, work on a converted copy.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: f = laurent_ring(3, 2)('(z1 + v/z2)^2'); f
        z1^2 + 2*v*z1*z2^-1 + v^2*z2^-2
        sage: f[1, -1], f(1, 1)
        (2*v, v^2 + 2*v + 1)
    """

    _summands: tuple[list[Poly], Poly]

    def __init__(
        self, ring: GaussSumLaurentRing, x: object, exponents: IntegersLike | None = None
    ) -> None:
        self._set_parent(ring)
        if not isinstance(x, Ratio):
            x = to_ratio(ring._variables, x)
            if not self._flat.is_laurent(x):
                raise TypeError("this is not a Laurent polynomial: its denominator is not a unit")
        if exponents is not None:
            x = (x * self._flat.laurent_monomial(exponents)).reduced()
        self._ratio = x

    @classmethod
    def _from_summands(
        cls, ring: GaussSumLaurentRing, summands: list[Poly], denominator: Poly
    ) -> Self:
        """Put off a huge sum until it is used, since its last addition cannot be interrupted."""
        element = cls.__new__(cls)
        element._set_parent(ring)
        element._summands = summands, denominator
        return element

    @cached_property
    def _ratio(self) -> Ratio:
        summands, denominator = self._summands
        with job("adding up"):
            ratio = Ratio(balanced_sum(summands), denominator).reduced()
        del self._summands
        return ratio

    @property
    def _parts(self) -> tuple[Ratio, Ratio]:
        flat, ratio = self._flat, self._ratio
        monomial = flat.monomial(flat.lowest_powers(ratio.denominator))
        return Ratio(ratio.numerator, ratio.denominator / monomial), Ratio(monomial)

    def _stock(self) -> LaurentPolynomial:
        """Return a copy in Sage's stock ring."""
        top, bottom = self._parts
        polynomial = stock_polynomial(self.parent().polynomial_ring(), self._flat, top)
        below = self._flat.lowest_powers(bottom.numerator)
        return self.parent()._stock_ring(polynomial, ETuple([-e for e in below]))

    def __getattr__(self, name: str) -> Callable[..., object]:
        ring = self.parent()
        is_stock = not name.startswith("_") or name in ("_as_extended_polynomial", "_regina_")
        if not (is_stock and hasattr(ring._stock_ring.element_class, name)):
            raise AttributeError(f"a Laurent polynomial has no attribute {name!r}")

        def method(*arguments: object, **options: object) -> object:
            # Sage's compiled code sets up results in the ring that it is given.
            wanted: list[Parent] = [
                x for x in (*arguments, *options.values()) if isinstance(x, HasStockRing)
            ]
            arguments = tuple(map(_in_stock, arguments))
            options = {key: _in_stock(x) for key, x in options.items()}
            with job(name):
                result = getattr(self._stock(), name)(*arguments, **options)
            for own in (*wanted, ring):
                if isinstance(result, LaurentPolynomial) and result.parent() is own._stock_ring:
                    return own(result)
            return result

        method.__doc__ = getattr(ring._stock_ring.element_class, name).__doc__
        return method

    def __dir__(self) -> list[str]:
        stock = (x for x in dir(self.parent()._stock_ring.element_class) if not x.startswith("_"))
        return sorted({*LaurentPolynomial.__dir__(self), *stock})

    def __reduce_ex__(self, protocol: object) -> tuple[Parent, tuple[Packed]]:
        with job("saving"):
            return self.parent(), (pack(self._flat, self._ratio),)

    def __reduce__(self) -> tuple[Parent, tuple[RingElement, ETuple]]:
        # Sage's ideals read the polynomial out of this. Pickles come from the method above.
        return self.parent(), self._stock().__reduce__()[1]

    def __array__(self, dtype: np.dtype | None = None, copy: bool | None = None) -> np.ndarray:
        # NumPy would take anything with a length and items for a sequence, here of its terms.
        scalar = np.empty((), dtype=object)
        scalar[()] = self
        return scalar if dtype is None else scalar.astype(dtype)

    def _fraction_pair(self) -> tuple[RingElement, ...]:
        polynomials = self.parent().polynomial_ring()
        return tuple(stock_polynomial(polynomials, self._flat, part) for part in self._parts)

    @job("converting")
    def _polynomial_(self, target: Parent) -> RingElement:
        # Sage's polynomials and power series read an element through this.
        if target.base_ring().has_coerce_map_from(self.parent()) or self.is_constant():
            return target.one() * target.base_ring()(self)
        if self.has_any_inverse():
            raise TypeError(
                "a polynomial or power series has no negative exponents; for a Laurent series, "
                "first convert to the fraction_field() of this ring"
            )
        return target(stock_polynomial(self.parent().polynomial_ring(), self._flat, self._ratio))

    def _symbolic_(self, symbolic: Parent) -> RingElement:
        return symbolic(self(*map(symbolic.var, self.parent().variable_names())))

    def _repr_(self) -> str:
        return self._terms.written(self.parent().variable_names(), in_latex=False)

    def _latex_(self) -> str:
        return self._terms.written(self.parent().latex_variable_names(), in_latex=True)

    @cached_property
    def _hash(self) -> int:
        return self._terms.hash(self.parent().variable_names())

    def __hash__(self) -> int:
        return self._hash

    def _richcmp_(self, other: Self, op: int) -> bool:
        if op in (op_EQ, op_NE):
            a, b = self._ratio, other._ratio
            return (a.denominator == b.denominator and a.numerator == b.numerator) == (op == op_EQ)
        order = self.parent().term_order().sortkey
        return PolyDict(self.dict()).rich_compare(PolyDict(other.dict()), op, order)

    def _add_(self, other: Self) -> Self:
        return self._like(self._ratio + other._ratio)

    def _neg_(self) -> Self:
        return type(self)(self.parent(), -self._ratio)

    def _lmul_(self, c: GaussSumFieldElement) -> Self:
        return self._like(self._ratio * scalar_ratio(self._flat, c))

    _rmul_ = _lmul_

    def _div_(self, other: Self) -> Self | GaussSumFunction:
        ring = self.parent() if other.is_unit() else self.parent().fraction_field()
        return ring.element_class(ring, (self._ratio / other._ratio).reduced())

    def __invert__(self) -> Self | GaussSumFunction:
        return self.parent().one() / self

    def __pow__(self, exponent: NumberLike, modulus: None = None) -> Self | GaussSumFunction:
        base, whole = self._power(exponent, modulus)
        result = type(self)(self.parent(), base ** abs(whole))
        return result if whole >= 0 else ~result

    def numerical_approx(
        self, prec: int | None = None, digits: int | None = None, algorithm: str | None = None
    ) -> RingElement:
        r"""
        Return a rational constant as a floating-point number. ``n()`` does the same.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2)('z1/4').subs(z1=3).n(digits=2)
            0.75
        """
        return self.base_ring()(self).numerical_approx(prec, digits, algorithm)

    def monomial_reduction(self) -> tuple[RingElement, Self]:
        r"""
        Return a stock polynomial that no variable divides, and the monomial that is left.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: (z1^2 + z1/z2).monomial_reduction()
            (z1*z2 + 1, z1*z2^-1)
        """
        polynomials = self.parent().polynomial_ring()
        if not self:
            return polynomials.zero(), self.parent().one()
        polynomial, monomial = without_monomial(self._flat, self._ratio)
        return stock_polynomial(polynomials, self._flat, polynomial), self._like(monomial)
