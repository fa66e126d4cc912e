"""The Laurent rings over the Gauss-sum field."""

from collections.abc import Callable
from functools import cached_property

from sage.all import (
    Factorization,
    LaurentPolynomialRing,
    Parent,
    PolynomialRing,
    RingElement,
    TermOrder,
    UniqueRepresentation,
    parent,
)
from sage.categories.action import Action
from sage.categories.map import Map
from sage.categories.pushout import LaurentPolynomialFunctor
from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.rings.fraction_field import FractionField_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.laurent_polynomial_ring import (
    LaurentPolynomialRing_generic,
    LaurentPolynomialRing_mpair,
)
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial

from ..support.arguments import exponent_vector, positive
from ..support.progress import job
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike, NamesLike, NumberLike, ShapeLike
from .conversion import as_exponents, coerced_ratio
from .field import GaussSumField, named_call, variable_names
from .functions import GaussSumFunctionField
from .host.inherited import unsupported, unsupported_on_laurent_rings
from .host.numbers import OwnRing
from .host.renaming import fraction_action
from .host.stock import series_ring
from .host.wider import common_ring_with
from .ideals import GaussSumLaurentIdeal
from .irrational import Operation
from .laurent_element import GaussSumLaurentPolynomial
from .univariate import factorization
from .variables import HasStockRing, Variables


def own_ring(stock: Parent) -> Parent:
    """Return the package's ring in the place of a stock one with the same elements, if it has one."""
    field = stock.base_ring()
    if isinstance(field, GaussSumField) and stock.term_order().name() == "degrevlex":
        return laurent_ring(field.cover_degree(), stock.variable_names())
    return stock


class _Functor(LaurentPolynomialFunctor):
    """Adjoins a variable and its inverse, and lands in the package's ring where it can."""

    def _repr_(self) -> str:
        return LaurentPolynomialFunctor.__name__

    def _apply_functor(self, ring: Parent) -> Parent:
        result = LaurentPolynomialFunctor._apply_functor(self, ring)
        field = result.base_ring()
        if isinstance(field, GaussSumField):
            return laurent_ring(field.cover_degree(), result.variable_names())
        return result


@unsupported_on_laurent_rings("laurent_ring(3, 2)")
@unsupported(
    "laurent_ring(3, 2)",
    "convert to its fraction_field()",
    partly="over",
    failing_with=(TypeError,),
)
class GaussSumLaurentRing(UniqueRepresentation, OwnRing, HasStockRing, LaurentPolynomialRing_mpair):
    r"""
    What :func:`~sage_symplectic_ice.laurent_ring` returns.

    It converts numbers, dictionaries, text and Sage's polynomials.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: L = laurent_ring(3, 2)
        sage: L({(1, -2): 5}), L('v*z1/z2')
        (5*z1*z2^-2, v*z1*z2^-1)
    """

    Element = GaussSumLaurentPolynomial

    def __init__(self, n: int, names: tuple[str, ...]) -> None:
        self._variables = Variables(n, names)
        polynomials = PolynomialRing(GaussSumField(n), len(names), names)
        LaurentPolynomialRing_mpair.__init__(self, polynomials)
        # Sage made the class of the elements, and the element 1, before it knew the category.
        for name in ("element_class", "_abstract_element_class"):
            self.__dict__.pop(name, None)
        self._one_element = self.element_class(self, 1)
        # The series ring must live as long as this one, or it would forget what it was taught.
        self._series_ring = series_ring(self) if len(names) == 1 else None

    def __reduce__(self) -> tuple[Callable[..., Parent], tuple[int, tuple[str, ...]]]:
        return laurent_ring, (self._variables.n, self._variables.names)

    def _sage_input_(self, sib: SageInputBuilder, coerced: bool) -> SageInputExpression:
        return named_call(sib, self, "L")

    @cached_property
    def _stock_ring(self) -> LaurentPolynomialRing_mpair:
        return LaurentPolynomialRing(self.base_ring(), self.ngens(), self.variable_names())

    def _element_constructor_(
        self, x: object = 0, mon: IntegersLike | None = None
    ) -> GaussSumLaurentPolynomial:
        # Files of the first format call this with a polynomial and the exponents of a monomial.
        return self.element_class(self, x, mon)

    def _coerce_map_from_(self, source: Parent) -> Map | None:
        is_laurent = isinstance(source, LaurentPolynomialRing_generic)
        if self.polynomial_ring().has_coerce_map_from(
            source.polynomial_ring() if is_laurent else source
        ):
            return self._generic_coerce_map(source)
        return None

    def _pushout_(self, other: Parent) -> Parent | None:
        return common_ring_with(self, other)

    def _get_action_(self, other: Parent, op: Operation, self_on_left: bool) -> Action | None:
        action = OwnRing._get_action_(self, other, op, self_on_left)
        return fraction_action(self, other, op, self_on_left) if action is None else action

    def _factor_univariate_polynomial(self, f: Polynomial, **options: object) -> Factorization:
        return factorization(self, f)

    def _is_squarefree_univariate_polynomial(self, f: Polynomial) -> bool:
        return bool(f) and all(e == 1 for _, e in factorization(self, f))

    def _ideal_class_(self, n: int = 0) -> type[GaussSumLaurentIdeal]:
        return GaussSumLaurentIdeal

    def ideal(self, *generators: object, **options: object) -> GaussSumLaurentIdeal:
        r"""
        Return the ideal with these generators, which may also come as one list.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: L = laurent_ring(3, 2); z1, z2 = L.gens()
            sage: z1*z2 - 6 in L.ideal(z1 - 2, z2 - 3)
            True
        """
        # Sage's own method would take a second generator for an option.
        first = generators[0] if generators else None
        if isinstance(first, Ideal_generic):
            generators = list(first.gens()), *generators[1:]
        elif not isinstance(first, list | tuple) and "gens" not in options:
            generators = (list(generators),)
        return GaussSumLaurentIdeal(self, *generators, **options)

    def construction(self) -> tuple[LaurentPolynomialFunctor, Parent]:
        r"""
        Return the functor that adjoins the last variable, and the ring without it.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: functor, smaller = laurent_ring(3, 2).construction()
            sage: functor(smaller) is laurent_ring(3, 2)
            True
        """
        functor, smaller = LaurentPolynomialRing_mpair.construction(self)
        smaller = own_ring(smaller) if self.ngens() > 2 else smaller
        return _Functor(functor.var, functor.multi_variate), smaller

    def monomial(self, *exponents: "IntegerLike | ShapeLike") -> GaussSumLaurentPolynomial:
        r"""
        Return the monomial with these exponents, which may also come as one list or weight.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2).monomial(-RootSystem('C2').ambient_space().rho())
            z1^-2*z2^-1
        """
        given = as_exponents(exponents[0]) if len(exponents) == 1 else exponents
        try:
            return self.element_class(self, 1, exponent_vector(given, self.ngens(), family=None))
        except ValueError as error:
            raise TypeError(str(error)) from None

    def fraction_field(self) -> GaussSumFunctionField:
        r"""
        Return the :class:`~sage_symplectic_ice.GaussSumFunctionField` in the same variables.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: L = laurent_ring(3, 2)
            sage: (1 / (1 - L.gen())).parent() is L.fraction_field()
            True
        """
        return GaussSumFunctionField(self._variables.n, self._variables.names)

    def is_noetherian(self) -> bool:
        r"""
        Return ``True``, as for any Laurent ring over a field.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2).is_noetherian()
            True
        """
        return True

    def is_integrally_closed(self) -> bool:
        r"""
        Return ``True``, since this ring has unique factorization.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2).is_integrally_closed()
            True
        """
        return True

    def localization(
        self, additional_units: object, *arguments: object, **options: object
    ) -> Parent:
        r"""
        Return Sage's localization of the polynomial ring, at the variables and these elements.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: L = laurent_ring(3, 1); z1 = L.gen()
            sage: local = L.localization(1 + 1/z1)
            sage: local(z1).is_unit(), local(z1 + 1).is_unit(), local(z1 + 2).is_unit()
            (True, True, False)
        """
        # Sage 9.5 would forget that the variables are units.
        given = (
            additional_units if isinstance(additional_units, list | tuple) else [additional_units]
        )
        units = [self(f).monomial_reduction()[0] for f in given]
        polynomials = self.polynomial_ring()
        return polynomials.localization((*units, *polynomials.gens()), *arguments, **options)

    def change_ring(
        self,
        base_ring: Parent | None = None,
        names: "NamesLike | None" = None,
        sparse: bool = False,
        order: "str | TermOrder | None" = None,
    ) -> Parent:
        r"""
        Return the Laurent ring with other coefficients, names or order of terms.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 2).change_ring(QQ)
            Multivariate Laurent Polynomial Ring in z1, z2 over Rational Field
        """
        return own_ring(
            LaurentPolynomialRing_mpair.change_ring(self, base_ring, names, sparse, order)
        )

    def remove_var(self, var: "str | RingElement") -> Parent:
        r"""
        Return the Laurent ring in the other variables.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: laurent_ring(3, 3).remove_var('z3') is laurent_ring(3, 2)
            True
        """
        smaller = LaurentPolynomialRing_mpair.remove_var(self, var)
        return own_ring(smaller) if self.ngens() > 2 else smaller


@public
def laurent_ring(n: IntegerLike, variables: "IntegerLike | NamesLike") -> GaussSumLaurentRing:
    r"""
    Return the Laurent polynomial ring over ``GaussSumField(n)``, whose elements are held in FLINT.

    ``variables`` is a rank `r`, for `z_1, \dots, z_r`, or a list of names other than those of `v`
    and the Gauss sums. The ring is multivariate even with one variable, and its fraction field is a
    :class:`GaussSumFunctionField`. It mixes with Sage's stock ``LaurentPolynomialRing``, but is not
    that ring.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: laurent_ring(4, 2)
        Multivariate Laurent Polynomial Ring in z1, z2 over Gauss sum field of degree 4 in g1, g2
    """
    names = variable_names(variables)
    return GaussSumLaurentRing(GaussSumField(positive(n, "n")).cover_degree(), names)


def is_polynomial_ring(ring: object) -> bool:
    """Say whether ``ring`` is a Laurent ring or a multivariate polynomial ring."""
    return isinstance(ring, LaurentPolynomialRing_generic | MPolynomialRing_base)


def is_rational_function(f: object) -> bool:
    """Say whether ``f`` is a quotient of polynomials in the z's."""
    field = parent(f)
    return isinstance(field, FractionField_generic) and not isinstance(field, GaussSumField)


def ring_of(f: object) -> GaussSumLaurentRing:
    """Return the Laurent ring over a Gauss-sum field to which ``f`` or its numerator belongs."""
    ring = parent(f).ring() if is_rational_function(f) else parent(f)
    if not (is_polynomial_ring(ring) and isinstance(ring.base_ring(), GaussSumField)):
        raise TypeError(
            f"expected a Laurent polynomial over a GaussSumField, got an element of {parent(f)}; "
            "build it in ice.laurent_ring()"
        )
    return laurent_ring(ring.base_ring().cover_degree(), ring.variable_names())


@public
def exact_quotient(f: NumberLike, d: NumberLike) -> GaussSumLaurentPolynomial:
    r"""
    Return the Laurent polynomial `f/d`, or raise ``ValueError`` if `d` does not divide `f`.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce, exact_quotient
        sage: ice = SymplecticIce([1])
        sage: v, (z1,) = ice.base_field().v(), ice.laurent_ring().gens()
        sage: exact_quotient(ice.partition_function(), 1/z1 - v*z1)
        z1 + z1^-1
        sage: exact_quotient(z1, 1 - v*z1)
        Traceback (most recent call last):
        ...
        ValueError: the quotient is not a Laurent polynomial; use / for a rational function
    """
    ring = ring_of(f if is_rational_function(f) or is_polynomial_ring(parent(f)) else d)
    with job("exact quotient"):
        quotient = (coerced_ratio(ring, f) / coerced_ratio(ring, d)).reduced()
    if not ring._variables.flat.is_laurent(quotient):
        raise ValueError("the quotient is not a Laurent polynomial; use / for a rational function")
    return ring.element_class(ring, quotient)
