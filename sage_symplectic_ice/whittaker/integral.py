"""The p-adic Whittaker integral of a cover, as a sum over cells."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, partial
from operator import sub

import numpy as np
from sage.all import (
    ZZ,
    Integer,
    LaurentPolynomialRing,
    Parent,
    PolynomialRing,
    RingElement,
)
from sage.combinat.free_module import CombinatorialFreeModule
from sage.structure.sage_object import SageObject

from ..core.integral.cells import Cells, ResonantError
from ..core.integral.phase import phase_of, require_phase
from ..core.integral.points import Points
from ..core.integral.sizes import require_cells
from ..core.polynomials.products import Poly
from ..core.roots.words import depth, inversions, labels_of
from ..core.tokuyama.blocks import FAMILIES
from ..rings.scalars import terms_of
from ..support.arguments import Vector, sequence
from ..support.limits import DEFAULT_LIMIT, Limit, log_limit
from ..support.progress import job, track
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike, NumberLike, ShapeLike
from . import operators
from .cell_values import CellValues, checked_prime, next_prime
from .covering import Covering
from .crystal_sums import CrystalFormula
from .lusztig_data import DatumLike, checked_word, rationals, read_datum


@public
class WhittakerIntegral(SageObject):
    r"""
    The integral `I_\lambda = \int_{U^-} f(u) \psi(\sum_i \varpi^{\ell_i} P_i(u)) \, du`, cell by cell.

    Get one from :meth:`MetaplecticCover.whittaker_integral`, which describes the arguments. It is
    computed from matrices, with no ice and no operator. :doc:`/integral` has the definitions.

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover
        sage: integral = MetaplecticCover('C2', 3).whittaker_integral([1, 0]); integral
        Whittaker integral for lambda = (1, 0) on the 3-fold cover of Spin(5) or SO(5), with weights of type C2
        sage: bool(integral.check())
        True
    """

    def __init__(
        self,
        cover: Covering,
        lam: ShapeLike,
        word: IntegersLike | None = None,
        p: IntegerLike | None = None,
        limit: Limit = DEFAULT_LIMIT,
    ) -> None:
        self._cover, self._datum, self._weights = cover, cover._datum, cover._weights
        self._lam = self._weights.dominant(lam)
        self._top, self._ell = self._weights.plus_rho(self._lam), self._datum.pairings(self._lam)
        self._p = None if p is None else checked_prime(p, cover._n)
        log_limit(limit)
        require_phase(self._datum, limit)
        self._word, self._limit = checked_word(word, self._datum), limit
        self._values = CellValues(cover._n, self._p, limit)

    def _arguments(self) -> tuple[object, ...]:
        lam = tuple(self._weights.weight(self._lam).to_vector())
        return self._cover, lam, self.word(), self._p

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return WhittakerIntegral, (*self._arguments(), self._limit)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, WhittakerIntegral) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(self._arguments())

    def _repr_(self) -> str:
        is_default = self._word == checked_word(None, self._datum)
        word = "" if is_default else f", along the word {list(self.word())}"
        field = "" if self._p is None else f" over Q_{self._p}"
        return f"Whittaker integral{field} for lambda = {self._weights.weight(self._lam)} on the {self._cover}{word}"

    @cached_property
    def _cells(self) -> Cells:
        with job("phase"):
            phase = phase_of(self._datum, self._word, self._limit)
        n, formula, resonant = self._cover._n, self._formula, None
        if self._p is None and formula is not None and formula.word == self._word:
            resonant = partial(formula.in_ring(1).cell, formula.whole.of(self._ell))
        return Cells(phase, self._ell, n, self._values.field, resonant)

    @property
    def _formula(self) -> CrystalFormula | None:
        return self._cover._formula if self._datum.family in FAMILIES else None

    @cached_property
    def _points(self) -> Points:
        return Points(self._datum, self._word)

    @contextmanager
    def _integrating(self) -> Iterator[Cells]:
        try:
            with job("Whittaker integral"):
                yield self._cells
        except ResonantError as error:
            word = self._formula and labels_of(self._formula.word, self._datum)
            raise ValueError(
                f"the cell of {error.datum} is resonant, and has no known closed form"
                + (f", as those of the word {word} do" if word else "")
                + "; give whittaker_integral() a prime that is 1 modulo 2n, such as "
                f"p={next_prime(self._cover._n)}"
            ) from None

    def cover(self) -> Covering:
        r"""
        Return the cover.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('B2', 2).whittaker_integral([]).cover()
            2-fold cover of Sp(4), with weights of type B2
        """
        return self._cover

    def base_field(self) -> Parent:
        r"""
        Return the field of the values: ``GaussSumField(n)``, or with a prime that of its Gauss sums.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('B2', 2).whittaker_integral([], p=5).base_field()
            Cyclotomic Field of order 10 and degree 4
        """
        return self._values.parent

    def word(self) -> tuple[Integer, ...]:
        r"""
        Return the reduced word `i_1, \dots, i_L` of the longest element that cuts out the cells.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('C3').whittaker_integral([]).word()
            (3, 2, 3, 2, 1, 2, 3, 2, 1)
        """
        return tuple(labels_of(self._word, self._datum))

    def roots(self) -> list[CombinatorialFreeModule.Element]:
        r"""
        Return the roots `\beta_j = s_{i_1} \cdots s_{i_{j-1}} \alpha_{i_j}`, in Sage's ambient space.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('C2').whittaker_integral([]).roots()
            [(0, 2), (1, 1), (2, 0), (1, -1)]
        """
        return [self._weights.weight(x.exponents) for x in inversions(self._word, self._datum)]

    def phase(self) -> list[RingElement]:
        r"""
        Return the polynomials `P_1, \dots, P_r` in `Y_1, \dots, Y_L` and `A_1, \dots, A_L`.

        Their signs depend on a choice of root vectors, and the integral does not.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: [P.map_coefficients(abs) for P in MetaplecticCover('B2').whittaker_integral([]).phase()]
            [Y4, Y2^2*A3 + Y3*A4^2 + 2*Y2*A4 + Y1]
        """
        phase = self._cells.phase
        ring = PolynomialRing(ZZ, [f"{x}{j}" for x in "YA" for j in range(1, len(self._word) + 1)])
        terms: list[dict[Vector, int]] = [{} for _ in self._ell]
        exponents = np.hstack([phase.y, phase.a]).tolist()
        for i, c, powers in zip(phase.letters, phase.coefficients, exponents, strict=True):
            terms[i][tuple(powers)] = c
        return [ring(polynomial) for polynomial in terms]

    def cell(self, m: DatumLike) -> RingElement:
        r"""
        Return `J(m)`: the integral over the cell of the Lusztig datum `m` is `J(m) z^{\sum m_j \beta_j}`.

        Here ``m`` is a list, or an element of Sage's ``PBW`` or ``MVPolytopes`` crystal. With a prime every
        cell is integrated over `\QQ_p`. Without one, a resonant cell takes the closed form of :doc:`/tokuyama`,
        and is refused for another word than the default or in types E and F.

        EXAMPLES:

        At rank 1, `J(m)` is `h(2m)` for `0 < m \le \ell`, and `g(2m)` for `m = \ell + 1`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: integral = MetaplecticCover('C1', 3).whittaker_integral([4])
            sage: [integral.cell([m]) for m in range(7)]
            [1, 0, 0, -v + 1, 0, g1, 0]
            sage: MetaplecticCover('B2').whittaker_integral([]).cell([0, 1, 2, 1])
            v^3 - v^2
            sage: MetaplecticCover('B2').whittaker_integral([], p=3).cell([0, 1, 2, 1])
            -2/27
        """
        datum = read_datum(m, self._datum, self._word)
        with self._integrating() as cells:
            return self._values(cells.integral(datum))

    def _nonzero(self, k: "ShapeLike | None") -> list[tuple[Vector, Poly]]:
        """Return the cells of one weight, or those of every weight of the Whittaker function."""
        if k is None:
            bound = depth(self._word, self._top, self._datum.rank)
        else:
            bound = self._weights.read_k(k)
        require_cells(self._datum, self._ell, None if k is None else bound, self._limit)
        with self._integrating() as cells:
            return sorted(cells.nonzero(bound, k is not None), key=lambda cell: cell[0])

    @job("Whittaker integral")
    def cells(self, k: "ShapeLike | None" = None) -> dict[tuple[Integer, ...], RingElement]:
        r"""
        Return `\{m: J(m)\}` for the nonzero cells whose weight `\sum m_j \beta_j` is `\sum k_i \alpha_i`.

        Here ``k`` is a list, or an element of the root lattice. Without it, return those of every
        weight up to `(\lambda + \rho) - w_0 (\lambda + \rho)`. Past that bound the cells of a weight add up
        to 0, though they need not each be 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('B2').whittaker_integral([], p=3).cells([4, 4])
            {(0, 0, 4, 0): 2/27, (0, 1, 2, 1): -2/27}
        """
        values = ((m, self._values(value)) for m, value in track(self._nonzero(k), "value"))
        return {tuple(map(ZZ, m)): value for m, value in values if value}

    def coefficient(self, k: ShapeLike) -> RingElement:
        r"""
        Return the sum of the :meth:`cells` of the weight `\sum k_i \alpha_i`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('C1', 3).whittaker_integral([4]).coefficient([5])
            g1
        """
        return sum(self.cells(k).values(), self.base_field().zero())

    def _terms(self) -> dict[Vector, RingElement]:
        totals = self._values.totals((self._cells.weight(m), x) for m, x in self._nonzero(None))
        return {tuple(map(sub, self._datum.exponents(k), self._top)): c for k, c in totals.items()}

    @job("Whittaker integral")
    def whittaker_function(self) -> RingElement:
        r"""
        Return `z^{-(\lambda+\rho)} I_\lambda`, the sum of all :meth:`cells`, in the cover's variables.

        With a prime the coefficients are numbers, as in the :func:`specialization` of the cover's function.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover, SymplecticIce
            sage: integral = MetaplecticCover('C2', 3).whittaker_integral([2, 1])
            sage: integral.whittaker_function() == SymplecticIce([2, 1], n=3).partition_function()
            True
        """
        ring, terms = self._cover.laurent_ring(), self._terms()
        if self._p is not None:
            ring = LaurentPolynomialRing(self.base_field(), ring.ngens(), ring.variable_names())
        return ring(terms)

    @job("Whittaker integral")
    def check(self) -> CheckResult:
        r"""
        Compare :meth:`whittaker_function` exactly with the cover's, which comes from the operators.

        The cases are the weights at which either is not 0. A counterexample gives the first ``k`` at
        which they differ, with the coefficient of the ``integral`` and that of the ``operators``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 2).whittaker_integral([], p=5).check()
            The integral is the sum of the operators: true in all 18 cases, checked exactly.
        """
        ours, zero = self._terms(), self.base_field().zero()
        function = operators.spherical(self._datum, self._top, self._cover._n, "hecke", self._limit)
        values = (
            (e, self._values.scalar(c)) for e, c in track(terms_of(function).items(), "weight")
        )
        theirs = {e: c for e, c in values if c}
        exponents = ours.keys() | theirs.keys()
        wrong = {
            self._weights.k(e, self._top): e for e in exponents if ours.get(e) != theirs.get(e)
        }
        counterexample = None
        if wrong:
            k, e = min(wrong.items())
            counterexample = {
                "k": k,
                "integral": ours.get(e, zero),
                "operators": theirs.get(e, zero),
            }
        return CheckResult(
            "The integral is the sum of the operators", len(exponents), counterexample
        )

    def integrand(self, y: Sequence[NumberLike]) -> tuple[tuple[Integer, ...], RingElement]:
        r"""
        Return the datum `m` and the integrand at `u = x_{-\beta_1}(y_1) \cdots x_{-\beta_L}(y_L)`.

        The coordinates are rational, and a prime is needed. The value is `f(u) \psi` without the powers of
        `q` and `z`, so it is a root of unity. It comes from the definition, and not from the phase. Over the
        points of `U^-(\QQ_p) / U^-(\ZZ_p)` in one cell, the values add up to `p^{k_1 + \dots + k_r} J(m)`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: integral = MetaplecticCover('C1', 3).whittaker_integral([], p=7)
            sage: integral.integrand([3/7])[0]
            (1,)
            sage: sum(integral.integrand([a/7])[1] for a in range(1, 7)) == 7 * integral.cell([1])
            True
        """
        n, p, field = self._cover._n, self._p, self._values.field
        if p is None or field is None:
            raise ValueError(
                "the integrand is a number, so it needs a field; give whittaker_integral() a prime that "
                f"is 1 modulo 2n, such as p={next_prime(n)}"
            )
        point = rationals(sequence(y, "y (one coordinate for each root)", len(self._word)))
        self._values.require_order(n * p)
        with job("integrand"):
            m, unit, angle = self._points.read(point, self._ell, p)
        turns = Fraction(int(field.log(np.array(unit))), n) + angle
        return tuple(map(ZZ, m)), self._values.root_of_unity(n * max(angle.denominator, p), turns)
