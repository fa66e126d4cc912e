"""The field of generic Gauss sums."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Self

import numpy as np
from sage.all import (
    QQ,
    Integer,
    Parent,
    PolynomialRing,
    RingElement,
    UniqueRepresentation,
    parent,
)
from sage.misc.sage_input import SageInputBuilder, SageInputExpression
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.category_object import normalize_names
from sage.structure.element import Expression

from ..core.polynomials.flat import require_symbolic_degree, require_variables
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.reading import MAX_EXPONENT
from ..core.text.parsing import parse
from ..support.arguments import integer, positive
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.public import public
from ..support.types import IntegerLike, NamesLike, NumberLike, ValuesByName
from .conversion import degree_of_gauss_sums, require_same_degree, to_ratio
from .factoring import order_at
from .host import faults, matrices, mixing  # noqa: F401  Loading them installs their hooks.
from .host.inherited import unsupported, unsupported_on_elements, unsupported_on_fields
from .host.numbers import OwnRing
from .host.wider import Coercion, WiderField, common_ring_with, true_coercion
from .irrational import (
    RESCALE,
    holds_irrationals,
    rational,
    require_rational_expression,
)
from .real_gauss_sums import real_gauss_sums
from .scalars import field_element, overflow_error, scalar_ratio, terms_of
from .substitution.naming import values_by_name
from .substitution.precision import with_true_precision
from .substitution.subs import replaced_scalar
from .terms import term_hashes
from .variables import HasVariables, Variables, generator_names


def variable_names(variables: IntegerLike | NamesLike) -> tuple[str, ...]:
    """Return the names for a rank, a list of names, or text such as ``'x, y'``."""
    if isinstance(variables, str | list | tuple):
        names = normalize_names(-1, variables)
        require_variables(len(names))
        return names
    rank = positive(variables, "the rank")
    require_variables(rank)
    return tuple(f"z{i}" for i in range(1, rank + 1))


def named_call(sib: SageInputBuilder, ring: Parent, name: str) -> SageInputExpression:
    """Return for ``sage_input`` the call that makes one of the package's rings."""
    function, arguments = ring.__reduce__()
    call = sib.import_name(function.__module__, function.__name__)(
        sib.int(arguments[0]), *map(list, arguments[1:])
    )
    sib.cache(ring, call, name)
    return call


class FieldGcd(FractionFieldElement):
    """A fraction whose gcd is that of a field. The inherited one fails Sage's own test suite."""

    def gcd(self, other: NumberLike) -> Self:
        r"""
        Return 0 if both are 0, else 1.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).v().gcd(0)
            1
        """
        return self.xgcd(other)[0]

    def xgcd(self, other: NumberLike) -> tuple[Self, Self, Self]:
        r"""
        Return ``(d, s, t)`` with ``d = s*self + t*other`` the gcd.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).v().xgcd(2)
            (1, 1/v, 0)
        """
        field = self.parent()
        other, zero, one = field(other), field.zero(), field.one()
        if self:
            return one, ~self, zero
        return (one, zero, ~other) if other else (zero, zero, zero)


def _naming_the_limit(inherited: Callable[..., RingElement]) -> Callable[..., RingElement]:
    def operation(self: RingElement, *arguments: object) -> RingElement:
        try:
            return inherited(self, *arguments)
        except OverflowError:
            raise overflow_error(self.parent().ring()) from None

    return operation


@unsupported_on_elements("GaussSumField(3).v()")
@unsupported(
    "GaussSumField(3).v()",
    "convert with SR(), and call partial_fraction()",
    partly="partial_fraction_decomposition",
    failing_with=(ArithmeticError,),
)
class GaussSumFieldElement(FieldGcd):
    r"""
    An element of a :class:`GaussSumField`, whose hash ignores how the fraction is written.

    EXAMPLES::

        sage: from sage_symplectic_ice import GaussSumField
        sage: v, g1 = GaussSumField(3).gens()
        sage: len({v/g1, (2*v)/(2*g1)})
        1
    """

    _add_ = _naming_the_limit(FractionFieldElement._add_)
    _mul_ = _naming_the_limit(FractionFieldElement._mul_)

    @_naming_the_limit
    def __pow__(self, exponent: NumberLike, modulus: None = None) -> Self:
        # Sage 9.5 would cut such an exponent short in silence.
        if isinstance(exponent, int | Integer) and abs(exponent) > MAX_EXPONENT and self not in QQ:
            raise OverflowError
        try:
            return FractionFieldElement.__pow__(self, exponent)
        except ValueError as error:
            raise ValueError(f"{error}; {RESCALE}") from None

    def subs(self, in_dict: ValuesByName | None = None, **values: NumberLike) -> RingElement:
        r"""
        Return this with values for any generators. For even `n`, `v` needs the last one beside it.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(2).v().subs(g1=3)
            9
            sage: GaussSumField(2).v().subs(v=9)
            Traceback (most recent call last):
            ...
            ValueError: for even n, v is g1^2; give g1 (as g), which fixes v
        """
        named = values_by_name(self.parent()._variables, in_dict, values)
        return with_true_precision(self, named, lambda: replaced_scalar(self, named))

    substitute = subs

    def __call__(self, *point: NumberLike, **values: NumberLike) -> RingElement:
        if point and not values:
            return FractionFieldElement.__call__(self, *point)
        return self.subs(dict(enumerate(point)), **values)

    def _derivative(self, variable: RingElement | None = None) -> Self:
        field = self.parent()
        if field.cover_degree() % 2 == 0 and variable is not None and variable == field.v():
            return self._derivative(field.gens()[-1]) / (2 * field.gens()[-1])
        return super()._derivative(variable)

    def valuation(self, v: NumberLike | None = None) -> RingElement:
        r"""
        Return the order of vanishing at ``v``, an irreducible polynomial in the generators.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: v, g1 = GaussSumField(3).gens()
            sage: ((1 - v)^2/g1).valuation(1 - v), ((1 - v)^2/g1).valuation(g1)
            (2, -1)
        """
        variables = self.parent()._variables
        return order_at(variables, scalar_ratio(variables.flat, self), v)

    def _sage_input_(self, sib: SageInputBuilder, coerced: bool) -> SageInputExpression:
        return sib(self.parent())(str(self))

    def __hash__(self) -> int:
        numerator, denominator = self.numerator(), self.denominator()
        if denominator.number_of_terms() > 1:
            common = numerator.gcd(denominator)
            numerator, denominator = numerator // common, denominator // common
        unit = denominator.lc()
        if denominator.is_constant() or not numerator:
            return hash(numerator / unit)
        if denominator.number_of_terms() > 1:
            return hash((hash(numerator / unit), hash(denominator / unit)))
        # As a Laurent polynomial in the generators, which a whole Z can do at once in NumPy.
        terms, (below,) = terms_of(numerator / unit), terms_of(denominator)
        hashes = np.array([hash(c) for c in terms.values()], dtype=np.int64)
        exponents = np.array(list(terms)) - below
        return int(term_hashes(hashes, exponents, self.parent().variable_names()).sum())


@public
@unsupported_on_fields("GaussSumField(3)")
class GaussSumField(UniqueRepresentation, OwnRing, FractionField_generic):
    r"""
    The field generated by `v` and the Gauss sums `g(a)` of degree `n`.

    The function `g` has period `n`, with `g(0) = -v` and `g(a) g(-a) = v` for other `a`. For odd
    `n` the field is `\mathbb{Q}(v, g_1, \dots, g_m)` with `m = (n-1)/2`. For even `n` it is
    `\mathbb{Q}(g_1, \dots, g_m)` with `m = n/2` and `v = g_m^2`. Fields of different `n` never mix.

    EXAMPLES::

        sage: from sage_symplectic_ice import GaussSumField
        sage: K = GaussSumField(5); K
        Gauss sum field of degree 5 in v, g1, g2
        sage: [K.g(a) for a in range(5)]
        [-v, g1, g2, v/g2, v/g1]
        sage: GaussSumField(4).v()
        g2^2
    """

    Element = GaussSumFieldElement

    @staticmethod
    def __classcall_private__(cls: type, n: IntegerLike) -> GaussSumField:
        degree = positive(n, "n")
        require_symbolic_degree(degree)
        return UniqueRepresentation.__classcall__(cls, degree)

    def __init__(self, n: int) -> None:
        self._n = n
        self._variables, names = Variables(n, ()), generator_names(n)
        FractionField_generic.__init__(self, PolynomialRing(QQ, len(names), names))
        self._element_class = self.element_class

    def __reduce__(self) -> tuple[type, tuple[int]]:
        return GaussSumField, (self._n,)

    def _repr_(self) -> str:
        names = list(self.variable_names())
        if len(names) > 6:
            names[2:-1] = ["..."]
        return f"Gauss sum field of degree {self._n} in {', '.join(names)}"

    def _sage_input_(self, sib: SageInputBuilder, coerced: bool) -> SageInputExpression:
        return named_call(sib, self, "K")

    def _latex_(self) -> str:
        return rf"\mathbb{{Q}}({', '.join(self.ring().latex_variable_names())})"

    def _coerce_map_from_(self, source: Parent) -> Coercion:
        # The inherited map from Laurent rings would make v + z1 ambiguous.
        if isinstance(source, LaurentPolynomialRing_generic | HasVariables):
            return None
        if degree_of_gauss_sums(source) not in (None, self._n):
            return None
        return true_coercion(self, source)

    def _pushout_(self, other: Parent) -> Parent | None:
        return common_ring_with(self, other)

    def extension(self, poly: Polynomial, *arguments: object, **options: object) -> Parent:
        r"""
        Return the ring with a root of ``poly`` adjoined.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: K = GaussSumField(3); x = polygen(K)
            sage: K.extension(x^2 - K.v(), 'w').gen()^2
            v
        """
        # Sage passes this option when it looks for a ring that holds both this and a number field.
        polys = poly if isinstance(poly, list | tuple) else [poly]
        if "structure" in options and all(parent(p).base_ring() is not self for p in polys):
            return WiderField(QQ.extension(poly, *arguments, **options), self.variable_names())
        return super().extension(poly, *arguments, **options)

    def _argument(self, x: object) -> object:
        """Read what Sage would evaluate as code, or would match with v and the g's by position."""
        source = parent(x)
        if source is self or source is self.ring():
            return x
        require_same_degree(source, self._n)
        if isinstance(x, str):
            # The flat form refuses a text that is too large. The field writes it as it was typed.
            to_ratio(self._variables, x)
            return parse(x, self._generator, lambda c: self(QQ((c.numerator, c.denominator))))
        if isinstance(x, Expression):
            require_rational_expression(x)
        elif holds_irrationals(source):
            return rational(x)
        is_function = hasattr(x, "exponents") or isinstance(x, FractionFieldElement)
        is_strange = is_function and not set(source.variable_names()) <= set(self.variable_names())
        if is_strange or isinstance(source, LaurentPolynomialRing_generic):
            return field_element(self, self._variables.flat, to_ratio(self._variables, x))
        return x

    def _generator(self, name: str) -> GaussSumFieldElement:
        return field_element(self, self._variables.flat, self._variables.value(name))

    def _element_constructor_(
        self, x: object = 0, y: object = None, coerce: bool = True
    ) -> GaussSumFieldElement:
        if isinstance(x, list | tuple) and len(x) == 1:
            x = x[0]
        x, y = self._argument(x), self._argument(y)
        return FractionField_generic._element_constructor_(self, x, y, coerce)

    def construction(self) -> None:
        r"""
        Return ``None``, so that Sage builds no common field for two degrees.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).construction() is None
            True
        """
        return None

    @cached_property
    def _gauss(self) -> GaussSums[RingElement]:
        gens = self.gens()
        if self._n % 2:
            return GaussSums(self._n, gens[0], gens[1:])
        return GaussSums(self._n, gens[-1] ** 2, gens)

    def cover_degree(self) -> int:
        r"""
        Return `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).cover_degree()
            3
        """
        return self._n

    def v(self) -> GaussSumFieldElement:
        r"""
        Return `v`, which stands for `1/q`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).v(), GaussSumField(2).v()
            (v, g1^2)
        """
        return self._gauss.v

    def g(self, a: IntegerLike) -> GaussSumFieldElement:
        r"""
        Return the Gauss sum `g(a)`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: K = GaussSumField(3)
            sage: K.g(4), K.g(1) * K.g(-1), K.g(3)
            (g1, v, -v)
        """
        return self._gauss.g(integer(a, "a"))

    def h(self, a: IntegerLike) -> GaussSumFieldElement:
        r"""
        Return `h(a) = (1 - v) \delta(a)`.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).h(6), GaussSumField(3).h(1)
            (-v + 1, 0)
        """
        return self._gauss.h(integer(a, "a"))

    def delta(self, a: IntegerLike) -> GaussSumFieldElement:
        r"""
        Return 1 if `n` divides `a`, else 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: GaussSumField(3).delta(6), GaussSumField(3).delta(1)
            (1, 0)
        """
        return self._gauss.delta(integer(a, "a"))

    def gauss_sums(
        self, q: IntegerLike, numerical: bool = False, limit: Limit = DEFAULT_LIMIT
    ) -> dict[str, RingElement | list[RingElement]]:
        r"""
        Return the real Gauss sums of `\mathbb{F}_q`, as keywords for :func:`specialization`.

        They are `v = 1/q` and `g(a) = q^{-1} \sum_{x \ne 0} \chi(x)^a \psi(x)`, for a prime power
        `q \equiv 1 \bmod 2n`. Here `\chi` sends ``GF(q).multiplicative_generator()`` (for a prime,
        the least primitive root) to `e^{2\pi i/n}`, and
        `\psi(x) = e^{2\pi i \operatorname{Tr}(x)/p}`. The values are exact, in a cyclotomic field.
        With ``numerical=True`` they are approximate, in ``CDF``.

        EXAMPLES::

            sage: from sage_symplectic_ice import GaussSumField
            sage: sums = GaussSumField(3).gauss_sums(7)
            sage: g1, = sums['g']
            sage: sums['v'], g1 * g1.conjugate(), g1.parent()
            (1/7, 1/7, Cyclotomic Field of order 21 and degree 12)
            sage: GaussSumField(3).gauss_sums(11)
            Traceback (most recent call last):
            ...
            ValueError: q must be a prime power that is 1 modulo 2n = 6, got 11; the nearest that work are 7 and 13
        """
        return real_gauss_sums(self._n, q, numerical, limit)
