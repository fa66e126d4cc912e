"""The Weyl group multiple Dirichlet series of a cover, over F_q(T)."""

import cmath
import math
from collections.abc import Callable, Iterable
from functools import cached_property
from operator import sub
from typing import ClassVar, TypeVar

from sage.all import CC, CDF, SageObject, latex
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.polynomial_ring import PolynomialRing_field
from sage.structure.element import RingElement

from ..core.polynomials.flat import require_symbolic_degree
from ..core.roots.datum import RootDatum
from ..rings.real_gauss_sums import residue_field_size
from ..rings.substitution.floats import narrowed
from ..support.arguments import Vector, integer, integers
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike
from ..whittaker.covering import Covering
from . import rational
from .multiplicativity import Coefficients
from .polynomial_text import MAX_DEGREE
from .polynomials import FunctionField, PolynomialsLike
from .tallies import degree_sum, require_sum

Result = TypeVar("Result")


@public
class MetaplecticDirichletSeries(SageObject):
    r"""
    The series `\sum_c H(c; m) \, x_1^{\deg c_1} \cdots x_r^{\deg c_r}`, over monic `c_i` in `\mathbb{F}_q[T]`.

    Get it from :meth:`MetaplecticCover.dirichlet_series`. Lists follow Sage's order of the simple roots, and the
    characters are those of :meth:`GaussSumField.gauss_sums`. See :doc:`/dirichlet`.

    INPUT:

    - ``q`` -- a prime power that is 1 modulo `2n`. Without it there is only the :meth:`rational_function`
    - ``m`` -- a list of `r` monic polynomials; by default all are 1
    - ``numerical`` -- give approximate values in ``CDF``, and not exact ones in a cyclotomic field. A value
      that a double cannot hold comes in ``CC``

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover
        sage: MetaplecticCover('G2', 3).dirichlet_series(7, m=['T^2', 'T + 3'])
        Multiple Dirichlet series of the 3-fold cover of G2, with weights of type G2, over GF(7)(T), with m = (T^2, T + 3)
    """

    # What a counterexample calls the coefficient of the rational function.
    _expected: ClassVar[str] = "function"

    def __init__(
        self,
        cover: Covering,
        q: IntegerLike | None = None,
        m: "PolynomialsLike | None" = None,
        numerical: bool = False,
    ) -> None:
        if not isinstance(cover, Covering):
            raise TypeError(f"a series needs a MetaplecticCover, got {cover!r}")
        self._cover = cover
        self._set_up(cover._datum, cover._n, q, m, numerical)

    def _set_up(
        self,
        datum: RootDatum,
        n: int,
        q: IntegerLike | None,
        m: "PolynomialsLike | None",
        numerical: bool,
    ) -> None:
        require_symbolic_degree(n)
        self._datum, self._n, self._numerical = datum, n, bool(numerical)
        self._q = None if q is None else residue_field_size(q, n)
        self._m: tuple[RingElement, ...] = ()
        self._by_floats: dict[object, Coefficients] = {}
        if q is not None or numerical or m is not None:
            self._m = self._functions.monic_polynomials(
                [1] * datum.rank if m is None else m, "m", datum.rank
            )

    @cached_property
    def _functions(self) -> FunctionField:
        if self._q is None:
            raise ValueError(
                "without a q there are no polynomials to sum over or to twist by, and only "
                f"rational_function() is known; give dirichlet_series() a prime power q that is 1 modulo {2 * self._n}"
            )
        return FunctionField(self._q, self._n)

    def _first_arguments(self) -> tuple[object, ...]:
        return (self._cover,)

    def _arguments(self) -> tuple[object, ...]:
        m = tuple(str(x) if x.degree() <= MAX_DEGREE else x for x in self._m)
        return *self._first_arguments(), self._q, m or None, self._numerical

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), self._arguments()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MetaplecticDirichletSeries)
            and self._arguments() == other._arguments()
        )

    def __hash__(self) -> int:
        return hash(self._arguments())

    def _is_twisted(self) -> bool:
        return any(x != 1 for x in self._m)

    def _name(self) -> str:
        return f"of the {self._cover},"

    def _repr_(self) -> str:
        twist = f", with m = ({', '.join(map(str, self._m))})" * self._is_twisted()
        return (
            f"Multiple Dirichlet series {self._name()} over GF({self._q or 'q'})(T)"
            f"{twist}{', in floating point' * self._numerical}"
        )

    def _latex_(self) -> str:
        return (
            rf"\sum_{{c \in \mathbb{{F}}_{{{self._q or 'q'}}}[T]^{{{self._datum.rank}}}}} "
            rf"H^{{({self._n})}}(c; {', '.join(map(latex, self._m)) or 1}) \, x^{{\deg c}}"
        )

    def _h(self, floats: object, limit: Limit) -> Coefficients:
        if floats not in self._by_floats:
            self._by_floats[floats] = Coefficients(self._datum, self._functions, self._m, floats)
        return self._by_floats[floats].under(limit)

    def _computed(
        self,
        compute: Callable[[Coefficients], Result],
        numbers: Callable[[Result], Iterable[RingElement]],
        limit: Limit,
    ) -> Result:
        """Compute exactly, or in doubles and then, if one of the ``numbers`` overflows, without their bounds."""
        if not self._numerical:
            return compute(self._h(None, limit))
        result = compute(self._h(CDF, limit))
        return result if all(map(cmath.isfinite, numbers(result))) else compute(self._h(CC, limit))

    def _value(self, compute: Callable[[Coefficients], RingElement], limit: Limit) -> RingElement:
        value = self._computed(compute, lambda x: [x], limit)
        return narrowed(CDF, value) if value.parent() is CC else value

    def polynomial_ring(self) -> PolynomialRing_field:
        r"""
        Return `\mathbb{F}_q[T]`. If `q` is no prime, its field has the generator ``a``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1', 3).dirichlet_series(7).polynomial_ring()
            Univariate Polynomial Ring in T over Finite Field of size 7
        """
        return self._functions.ring

    def coefficient(self, c: PolynomialsLike, limit: Limit = DEFAULT_LIMIT) -> RingElement:
        r"""
        Return `H(c; m)`, for a list of `r` monic polynomials.

        Each is an element of :meth:`polynomial_ring`, or what converts to one, such as text.
        A ``limit`` above the default allows a larger `q` or higher powers of a prime.

        EXAMPLES:

        At rank 1 this is a Gauss sum, of absolute value `|c|^{1/2}` if `c` has no square factor::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: H = MetaplecticCover('A1', 3).dirichlet_series(7).coefficient(['T^2 + 1'])
            sage: H * H.conjugate()
            49
        """
        polynomials = self._functions.monic_polynomials(c, "c", self._datum.rank)
        with job("coefficient"):
            return self._value(lambda h: h(polynomials), limit)

    def degree_sum(
        self, degrees: IntegersLike | IntegerLike, limit: Limit = DEFAULT_LIMIT
    ) -> RingElement:
        r"""
        Return the sum of `H(c; m)` over all monic `c` of these degrees.

        It counts every tuple, and never uses the :meth:`rational_function`. With
        ``numerical=True`` the counts are exact, and the rounding is that of their weighted sum.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A2', 3).dirichlet_series(7).degree_sum([2, 1])
            2401
        """
        listed = degrees if hasattr(degrees, "__iter__") else [degrees]
        vector = integers(listed, "degrees (one for each simple root)", self._datum.rank)
        if min(vector) < 0:
            raise ValueError(
                f"the degrees must not be negative, got {list(vector)}; use 0 for c = 1"
            )
        require_sum(self._functions.q, sum(vector), max(vector), limit)
        with job("degree sum"):
            return self._value(lambda h: degree_sum(h, vector), limit)

    def _require_untwisted(self) -> None:
        if self._is_twisted():
            raise ValueError(
                f"the rational function is known only for m = 1, got m = {list(self._m)}; "
                "degree_sum() gives the terms of this series"
            )

    def rational_function(
        self, limit: Limit = DEFAULT_LIMIT, factored: bool = False
    ) -> "FractionFieldElement | rational.Parts":
        r"""
        Return the whole series for `m = 1`, in the variables `x_i = q^{-2 s_i}`.

        It is `P(y) \prod_{\alpha > 0} (1 - y^{n_\alpha \alpha}) / (1 - q y^{n_\alpha \alpha})` at `y_i = q x_i`,
        where `P` is `z^\rho W_0` at `v = q` and with Gauss sums `\tau_a` that are not divided by `q`. In these
        conventions that is computed, not proved; :meth:`check` tests it.

        If the series has no `q`, then ``q`` is a variable, and so are ``G1``, ``G2``, ... for the `\tau_a`.
        With ``factored=True``, return the numerator and a list of the factors of the denominator.

        EXAMPLES:

        At rank 1 and `n = 1`, `H` is the Möbius function::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1').dirichlet_series().rational_function()
            -q*x1 + 1
            sage: MetaplecticCover('A2', 2).dirichlet_series().rational_function(factored=True)[1]
            [-q^3*x1^2 + 1, -q^3*x2^2 + 1, -q^5*x1^2*x2^2 + 1]
        """
        self._require_untwisted()
        rational.require_function(self._datum, self._n, limit)

        def numbers(parts: rational.Parts) -> Iterable[RingElement]:
            return (c for f in (parts[0], *parts[1]) for c in f.coefficients())

        with job("rational function"):
            factors = rational.Factored(self._datum, self._n, math.inf, limit)
            if self._q is None:
                top, bottom = rational.symbolic_parts(factors, self._n, not factored)
            else:
                top, bottom = self._computed(
                    lambda h: rational.parts_at_numbers(factors, h, not factored), numbers, limit
                )
        if factored:
            return top, bottom
        fractions = top.parent().fraction_field()
        return fractions._element_class(fractions, top, bottom[0], False, False)

    def check(self, max_degree: IntegerLike, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Compare each :meth:`degree_sum` of total degree up to ``max_degree`` with the
        :meth:`rational_function`. This is exact, even with ``numerical=True``.

        A counterexample gives the ``degrees``, their ``sum``, and the coefficient of the ``function``, which
        a :class:`MultipleDirichletSeries` calls that of the ``ice``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 3).dirichlet_series(7).check(3)
            The rational function of this series: true in all 10 cases, checked exactly.
        """
        self._require_untwisted()
        most, rank = integer(max_degree, "max_degree"), self._datum.rank
        if most < 0:
            raise ValueError(
                f"max_degree must not be negative, got {most}; 0 checks the constant term"
            )
        log_sums = math.log10(math.comb(min(most, 1000) + rank - 1, rank - 1))
        require_sum(self._functions.q, most, most, limit, log_sums)
        statement, cases = "The rational function of this series", math.comb(most + rank, rank)
        with job("series"):
            h, factors = self._h(None, limit), rational.Factored(self._datum, self._n, most, limit)
            in_x = rational.AtNumbers(factors, h)
            top, bottom = (in_x(factors.product(x)) for x in (factors.top, factors.bottom))
            constant, zero = bottom.pop((0,) * rank), h.field.zero()
            series: dict[Vector, RingElement] = {}
            for k in rational.degrees_up_to(most, rank):
                earlier = (c * series.get(tuple(map(sub, k, j)), zero) for j, c in bottom.items())
                series[k] = (top.get(k, zero) - sum(earlier)) / constant
                if (total := degree_sum(h, k)) != series[k]:
                    return CheckResult(
                        statement, cases, {"degrees": k, "sum": total, self._expected: series[k]}
                    )
        return CheckResult(statement, cases)
