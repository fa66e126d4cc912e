"""
Rational functions of the z's, held in FLINT.

Sage's own fraction field cancels with Singular's gcd and division. Over the Gauss-sum field these
crash or are silently wrong.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Self

from sage.all import Factorization, Parent, PolynomialRing, RingElement, UniqueRepresentation
from sage.categories.map import Map
from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix
from sage.structure.richcmp import op_EQ, op_NE

from ..core.linear.determinant import determinant
from ..core.polynomials.packing import Packed, pack
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..support.arguments import positive
from ..support.progress import job
from ..support.public import public
from ..support.types import IntegerLike, NamesLike, NumberLike, ValuesByName
from .conversion import to_ratio
from .factored import Powers, irreducible_powers, multiplied_out
from .factoring import irreducible_factors, order_at
from .field import FieldGcd, GaussSumField, named_call, variable_names
from .flat_element import FlatElement
from .host.inherited import unsupported_on_elements, unsupported_on_fields
from .host.numbers import OwnRing
from .host.stock import stock_polynomial
from .host.wider import common_ring_with
from .partial_fractions import partial_fractions
from .substitution.naming import values_by_name
from .univariate import factorization
from .variables import HasVariables, Variables

_HASH_PRIME = 2**61 - 1


@unsupported_on_elements("laurent_ring(3, 2).fraction_field().gen()")
class GaussSumFunction(FlatElement, FieldGcd):
    r"""
    An element of a :class:`~sage_symplectic_ice.GaussSumFunctionField`.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: z1, z2 = laurent_ring(3, 2).gens()
        sage: 1/(1 - z1) + 1/(1 + z1)
        2/(-z1^2 + 1)
    """

    _powers: Powers | None = None
    _prints_factors = False

    def __init__(
        self,
        field: GaussSumFunctionField,
        top: object,
        bottom: object = 1,
        coerce: bool = True,
        reduce: bool = True,
    ) -> None:
        self._set_parent(field)
        if isinstance(top, Ratio):
            self._ratio = top
            return
        above, below = (to_ratio(field._variables, x) for x in (top, bottom))
        self._ratio = (above / below).reduced()
        if below == 1 and self._flat.is_scalar(above.denominator):
            self._parts = above, below

    @cached_property
    def _ratio(self) -> Ratio:
        with job("product"):
            return multiplied_out(self._flat, self._powers or [])

    def __bool__(self) -> bool:
        return self._powers is not None or bool(self._ratio)

    @cached_property
    def _parts(self) -> tuple[Ratio, Ratio]:
        # The denominator's term of least degree in v gets the coefficient 1, as in 1 - v*z.
        flat, ratio = self._flat, self._ratio
        powers, _, c = min((e[flat.rank :], e, c) for e, c in ratio.denominator.terms())
        unit = flat.context.term(c, (0,) * flat.rank + powers)
        return Ratio(ratio.numerator, unit).reduced(), Ratio(ratio.denominator, unit).reduced()

    def _written_as(self, ratio: Ratio, top: Ratio, bottom: Ratio) -> Self:
        result = self._like(ratio)
        result._parts = top, bottom
        return result

    def _polynomial(self, ratio: Ratio) -> RingElement:
        return stock_polynomial(self.parent().ring(), self._flat, ratio)

    @cached_property
    def _polynomials(self) -> tuple[RingElement, RingElement]:
        """Build Sage's numerator and denominator, and hand them to the inherited methods."""
        top, bottom = map(self._polynomial, self._parts)
        FractionFieldElement.__init__(self, self.parent(), top, bottom, False, False)
        return top, bottom

    def __reduce__(self) -> tuple[Parent, tuple[Packed, ...]]:
        return self.parent(), tuple(pack(self._flat, part) for part in self._parts)

    def __hash__(self) -> int:
        flat, ratio, variables = self._flat, self._ratio, self.parent()._variables
        if flat.is_laurent(ratio):
            return self._terms_of(ratio).hash(variables.names)
        # A value at a point that the names fix does not depend on the order of the variables.
        point = [*map(hash, variables.names), *range(10**9, 10**9 + 1 + flat.free_sums)]

        def value(poly: Poly) -> int:
            return sum(
                int(c)
                * math.prod(pow(x, int(k), _HASH_PRIME) for x, k in zip(point, e, strict=True) if k)
                for e, c in poly.terms()
            )

        inverse = pow(value(ratio.denominator), _HASH_PRIME - 2, _HASH_PRIME)
        return value(ratio.numerator) * inverse % _HASH_PRIME

    def _richcmp_(self, other: Self, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return (self._ratio == other._ratio) == (op == op_EQ)
        (a, b), (c, d) = self._polynomials, other._polynomials
        return (a * d)._richcmp_(b * c, op)

    def _add_(self, other: Self) -> Self:
        return self._like(self._ratio + other._ratio) if self and other else self or other

    def _div_(self, other: Self) -> Self:
        return self._like(self._ratio / other._ratio)

    def __neg__(self) -> Self:
        if "_parts" not in vars(self):
            return self._like(-self._ratio)
        return self._written_as(-self._ratio, -self._parts[0], self._parts[1])

    def __invert__(self) -> Self:
        return self._written_as(self._ratio**-1, self._parts[1], self._parts[0])

    def __pow__(self, exponent: NumberLike, modulus: None = None) -> Self:
        base, whole = self._power(exponent, modulus)
        if base is not self._ratio:
            return self._like(base**whole)
        if whole < 0:
            return (~self) ** -whole
        return self._written_as(base**whole, *(part**whole for part in self._parts))

    def _derivative(self, variable: object = None) -> Self:
        result = FlatElement._derivative(self, variable)
        if self._parts[1] == 1:
            result._parts = result._ratio, self._parts[1]
        return result

    def reduce(self) -> None:
        r"""
        Do nothing, since this is always in lowest terms.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: f = GaussSumFunctionField(1, ['z'])('z^2 - 1', 'z + 1')
            sage: f.reduce(); f
            z - 1
        """

    def numerator(self) -> RingElement:
        r"""
        Return the numerator, in Sage's stock polynomial ring.

        To divide or factor it, first convert it to the :func:`~sage_symplectic_ice.laurent_ring`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z'])('z^2 / (1 - v*z)').numerator()
            z^2
        """
        return self._polynomials[0]

    def denominator(self) -> RingElement:
        r"""
        Return the denominator, in the ring of the :meth:`numerator`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z'])('z^2 / (1 + v*z)').denominator()
            v*z + 1
        """
        return self._polynomials[1]

    def valuation(self, v: NumberLike | None = None) -> RingElement:
        r"""
        Return the order of vanishing at ``v``, a variable or another irreducible polynomial.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: (z1^2/(1 - z1)).valuation(z1), (z1^2/(1 - z1)).valuation(z1 - 1)
            (2, -1)
        """
        return order_at(self.parent()._variables, self._ratio, v)

    def _common_factor(self, a: Ratio, b: Ratio) -> Ratio:
        factors = irreducible_factors(self._flat, a.numerator.gcd(b.numerator))
        return math.prod((p**e for p, e in factors), start=Ratio(self._flat.one))

    def lcm(self, other: NumberLike) -> Self:
        r"""
        Return a least common multiple of the numerators, over a greatest divisor of the denominators.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: F = GaussSumFunctionField(1, ['z'])
            sage: F('z^2 - 1').lcm(F('(z + 1)^2')) == F('(z - 1)*(z + 1)^2')
            True
        """
        (a, b), (c, d) = self._parts, self.parent()(other)._parts
        if not (a and c):
            return self.parent().zero()
        return self._like(a * c / (self._common_factor(a, c) * self._common_factor(b, d)))

    def partial_fraction_decomposition(
        self, decompose_powers: bool = True
    ) -> tuple[RingElement, list[GaussSumFunction]]:
        r"""
        Return the whole part and a list of partial fractions, in the denominator's first variable.

        With ``decompose_powers=False`` there is one fraction for each irreducible factor.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z'])('(z^2 + 1)/(z^2 - 1)').partial_fraction_decomposition()
            (1, [1/(z - 1), (-1)/(z + 1)])
        """
        with job("partial fractions"):
            return partial_fractions(self, decompose_powers)

    def specialization(self, D: ValuesByName | None = None, phi: Map | None = None) -> RingElement:
        r"""
        Return this with the values of the dictionary ``D``; see :meth:`subs`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: F = GaussSumFunctionField(1, ['z'])
            sage: F('1/(z + v)').specialization({F('v'): 2}) == F('1/(z + 2)')
            True
        """
        variables = self.parent()._variables
        given, own = set(values_by_name(variables, D, {})), set(variables.names)
        # Sage's own method knows no scalars, and would cancel several variables in Singular.
        if D is not None and not (given <= own and len(own - given) < 2):
            return self.subs(D)
        return FractionFieldElement.specialization(self, D, phi)

    def factor(self) -> Factorization:
        r"""
        Return the factorization into irreducible polynomials, some to negative powers.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z'])('z^3 / (z^2 + 2*z + 1)').factor()
            (z + 1)^-2 * z^3
        """
        if not self:
            raise ArithmeticError("factorization of 0 is not defined")
        return self.parent()._factorization(
            [(self._ratio, 1)] if self._powers is None else self._powers
        )


class _FunctionFactorization(Factorization):
    """Its factors are Sage's polynomials, which must not be multiplied out in Sage's own field."""

    def value(self) -> GaussSumFunction:
        r"""
        Return the product.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z'])('z / (z + 1)').factor().value()
            z/(z + 1)
        """
        ring = self.unit().parent()
        field = GaussSumFunctionField(ring.base_ring().cover_degree(), ring.variable_names())
        return field._product([(field(p)._ratio, int(e)) for p, e in [(self.unit(), 1), *self]])

    expand = prod = value

    def __reduce__(self) -> tuple[type, tuple[list[tuple[RingElement, int]], RingElement]]:
        return Factorization, (list(self), self.unit())


def _on_polynomials(inherited: Callable[..., object]) -> Callable[..., object]:
    def method(self: GaussSumFunction, *arguments: object) -> object:
        if self._prints_factors and inherited.__name__ in ("_repr_", "_latex_", "_is_atomic"):
            return getattr(self.factor(), inherited.__name__, bool)()
        self.numerator()
        return inherited(self, *arguments)

    return method


# These compiled methods read the numerator and denominator without asking for them.
for _name in (  # noqa: SIM905
    "_repr_ _latex_ _is_atomic _symbolic_ __int__ __float__ __complex__ __abs__ _conversion "
    "_integer_ _rational_ _real_double_ _complex_double_ _mpfr_ _complex_mpfr_ _real_mpfi_ "
    "_complex_mpfi_ _arb_ _acb_ _algebraic_ _number_field_"
).split():
    if hasattr(FractionFieldElement, _name):
        setattr(GaussSumFunction, _name, _on_polynomials(getattr(FractionFieldElement, _name)))


@public
@unsupported_on_fields("laurent_ring(3, 2).fraction_field()")
class GaussSumFunctionField(UniqueRepresentation, OwnRing, FractionField_generic):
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
    def __classcall_private__(
        cls: type, n: IntegerLike, variables: IntegerLike | NamesLike
    ) -> GaussSumFunctionField:
        return UniqueRepresentation.__classcall__(cls, positive(n, "n"), variable_names(variables))

    def __init__(self, n: int, variables: tuple[str, ...]) -> None:
        self._variables = Variables(n, variables)
        polynomials = PolynomialRing(GaussSumField(n), len(variables), variables)
        FractionField_generic.__init__(self, polynomials)
        self._element_class = self.element_class

    def __reduce__(self) -> tuple[type, tuple[int, tuple[str, ...]]]:
        return GaussSumFunctionField, (self._variables.n, self._variables.names)

    def _element_constructor_(
        self, x: object = 0, y: object = None, coerce: bool = True
    ) -> GaussSumFunction:
        if isinstance(x, list | tuple) and len(x) == 1:
            x = x[0]
        return self.element_class(self, x, 1 if y is None else y)

    def _coerce_map_from_(self, source: Parent) -> Map | None:
        if source is self.ring():
            return FractionField_generic._coerce_map_from_(self, source)
        inner = source
        if isinstance(source, LaurentPolynomialRing_generic):
            inner = source.polynomial_ring()
        elif isinstance(source, FractionField_generic) and not isinstance(source, GaussSumField):
            inner = source.ring()
        return self._generic_coerce_map(source) if self.ring().has_coerce_map_from(inner) else None

    def _sage_input_(self, sib: SageInputBuilder, coerced: bool) -> SageInputExpression:
        return named_call(sib, self, "F")

    def _pushout_(self, other: Parent) -> Parent | None:
        # Sage would build its own fraction field.
        if isinstance(other, HasVariables) and other.fraction_field().has_coerce_map_from(self):
            return other.fraction_field()
        return self if self.has_coerce_map_from(other) else common_ring_with(self, other)

    def _factor_univariate_polynomial(self, f: Polynomial, **options: object) -> Factorization:
        return factorization(self, f)

    def _factorization(self, powers: Powers) -> Factorization:
        flat, ring = self._variables.flat, self.ring()
        unit, factors = irreducible_powers(flat, powers)
        return _FunctionFactorization(
            [(stock_polynomial(ring, flat, p), e) for p, e in factors],
            stock_polynomial(ring, flat, unit),
        )

    def _product(self, powers: Powers, prints_factors: bool = False) -> GaussSumFunction:
        """Return a product, which is multiplied out only when that is needed."""
        product = self.element_class.__new__(self.element_class)
        product._set_parent(self)
        product._powers, product._prints_factors = powers, prints_factors
        return product

    def _matrix_determinant(self, matrix: Matrix) -> GaussSumFunction:
        # Sage would go through the characteristic polynomial, whose other coefficients are huge.
        if matrix.nrows() == 1:
            return matrix[0, 0]
        entries = {place: x._ratio for place, x in matrix.dict().items()}
        with job("determinant"):
            ratio = determinant(matrix.nrows(), entries, Ratio(self._variables.flat.one))
        return self.element_class(self, ratio)

    def some_elements(self) -> list[GaussSumFunction]:
        r"""
        Return a few elements.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumFunctionField
            sage: GaussSumFunctionField(1, ['z']).some_elements()[:5]
            [0, 1, v, z, v/z]
        """
        z, c = self.gen(), self(self.base_ring().gen())
        return [self.zero(), self.one(), c, z, c / z, (1 - z) / (1 - c * z)]
