"""A symplectic pattern."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from sage.all import ZZ, Integer, Tableau
from sage.categories.classical_crystals import ClassicalCrystals
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.crystals.tensor_product_element import CrystalOfTableauxElement
from sage.combinat.root_system.ambient_space import AmbientSpaceElement

from ..core.boltzmann.spins import DELTA, ice_type
from ..core.roots.datum import type_c
from ..drawing.text import pattern_latex, pattern_lines
from ..rings.field import GaussSumField, GaussSumFieldElement
from ..support.arguments import Vector, integer, positive, simple_index
from ..support.public import public
from ..support.types import (
    IntegerLike,
)
from ..whittaker.lusztig_data import mv_polytope
from . import operators, statistics, strings
from .enumerated import RowsElement
from .king import to_king_rows
from .lusztig import symplectic_datum

if TYPE_CHECKING:
    from sage.combinat.crystals.mv_polytopes import MVPolytope

    from .parents import _Patterns


@public
class SymplecticPattern(RowsElement):
    r"""
    A symplectic pattern: interleaving rows `a_0, b_1, a_1, \dots, a_{r-1}, b_r`.

    Get one from :class:`SymplecticPatterns` or :class:`StrictSymplecticPatterns`.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticPatterns
        sage: P = SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]])
        sage: P.a(0, 2), P.b(1, 1), P.a(1, 2), P.b(2, 2)
        (2, 3, 2, 1)
        sage: P.v(1, 2), P.w(1, 1), P.u(1, 1)
        (3, -1, 2)
    """

    if TYPE_CHECKING:
        parent: Callable[[], "_Patterns"]

    def _lines(self) -> list[str]:
        return pattern_lines(self._rows)

    def _latex_(self) -> str:
        return pattern_latex(self._rows)

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    # Sage's own kernel leaves out LaTeX unless it is asked for, but shows Markdown.
    _repr_markdown_ = _repr_latex_

    def _indices(self, i: IntegerLike, j: IntegerLike) -> tuple[int, int]:
        i, j, rank = integer(i, "i"), integer(j, "j"), len(self._rows[0])
        if not 1 <= i <= j <= rank:
            raise ValueError(f"the indices must satisfy 1 <= i <= j <= {rank}, got ({i}, {j})")
        return i, j

    def a(self, i: IntegerLike, j: IntegerLike) -> Integer:
        r"""
        Return the entry `a_{i,j}`, for `0 \le i < j \le r`. An absent entry is 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).a(1, 2)
            2
        """
        return ZZ(statistics.a(self._rows, integer(i, "i"), integer(j, "j")))

    def b(self, i: IntegerLike, j: IntegerLike) -> Integer:
        r"""
        Return the entry `b_{i,j}`, for `1 \le i \le j \le r`. An absent entry is 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).b(1, 1)
            3
        """
        return ZZ(statistics.b(self._rows, integer(i, "i"), integer(j, "j")))

    def v(self, i: IntegerLike, j: IntegerLike) -> Integer:
        r"""
        Return `v_{i,j} = \sum_{k=i}^j (a_{i-1,k} - b_{i,k})`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).v(1, 2)
            3
        """
        return ZZ(statistics.v(self._rows, *self._indices(i, j)))

    def w(self, i: IntegerLike, j: IntegerLike) -> Integer:
        r"""
        Return `w_{i,j} = \sum_{k=j}^r (a_{i,k} - b_{i,k})`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).w(1, 1)
            -1
        """
        return ZZ(statistics.w(self._rows, *self._indices(i, j)))

    def u(self, i: IntegerLike, j: IntegerLike) -> Integer:
        r"""
        Return `u_{i,j} = v_{i,r} + w_{i,j}`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).u(1, 1)
            2
        """
        return ZZ(statistics.u(self._rows, *self._indices(i, j)))

    def is_strict(self) -> bool:
        r"""
        Return whether each row strictly decreases and no `a` row ends in 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2, 1])([[2, 1], [1, 0], [0], [0]]).is_strict()
            False
        """
        return self.parent()._arrays.is_strict(self._rows)

    def gauss_weight(
        self, n: IntegerLike, normalized: bool = True, upper: str = DELTA
    ) -> GaussSumFieldElement:
        r"""
        Return `\tilde G(P)`, the product of one factor 1, `g` or `h` for each entry below the top
        row.

        It is 0 unless the pattern is strict. With ``normalized=False``, return
        `G(P) = q^{k_1 + \dots + k_r} \tilde G(P)`, where `q = 1/v`. With ``upper='Gamma'``, return
        `\tilde G'(P)`, the weight of its state with Gamma over Delta. There the exponents, and the
        `k` that they give, have the other sign. For even `n` only that order adds up to `Z`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: P = SymplecticPatterns([5])([[5], [0]])
            sage: P.gauss_weight(3), P.gauss_weight(3, normalized=False)
            (g1, g1/v^5)
            sage: P.gauss_weight(3, upper='Gamma')
            1
        """
        if isinstance(normalized, str):
            raise TypeError(f"normalized must be True or False; write upper={normalized!r}")
        field = GaussSumField(positive(n, "n"))
        exponents, factors = statistics.term(self._rows, ice_type(upper))
        if not self.is_strict():
            return field.zero()
        weight = statistics.factor_product(field._gauss, factors)
        return (
            weight
            if normalized
            else weight / field.v() ** sum(statistics.k_vector(self._rows[0], exponents))
        )

    def wt(self) -> Vector:
        r"""
        Return `(u_{r,r}, \dots, u_{1,1})`, the weight used for multiple Dirichlet series.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).wt()
            (0, 2)
        """
        return tuple(map(ZZ, reversed(statistics.exponents(self._rows))))

    def k_vector(self) -> Vector:
        r"""
        Return the `k` for which this pattern contributes to `H(p^k; p^\ell)`.

        With top row `(L_r, \dots, L_1)`, it has `k_i = \sum_{j \ge i} (\mathrm{wt}_j + L_j)`,
        halved for `i = 1`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).k_vector()
            (4, 6)
        """
        return tuple(map(ZZ, statistics.k_vector(self._rows[0], statistics.exponents(self._rows))))

    def weight(self) -> AmbientSpaceElement:
        r"""
        Return the crystal weight `-(u_{1,1}, \dots, u_{r,r})`, in the ambient space of type C.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [4, 2], [2], [2]]).weight()
            (4, 2)
        """
        space = self.parent().cartan_type().root_system().ambient_space()
        return space([-e for e in statistics.exponents(self._rows)])

    @combinatorial_map(name="to crystal")
    def to_crystal(self) -> CrystalOfTableauxElement:
        r"""
        Return the element of ``crystals.Tableaux(['C', r], shape=top_row)`` with this pattern's
        string parameters. Calling the parent on it comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: patterns = SymplecticPatterns([2, 1])
            sage: x = patterns([[2, 1], [2, 1], [1], [1]]).to_crystal(); x
            [[1, 1], [2]]
            sage: patterns(x)
            [[2, 1], [2, 1], [1], [1]]
        """
        return strings.to_crystal(self._rows)

    def decorated_string_parameters(self) -> list[strings.StringParameter]:
        r"""
        Return the circled and boxed string parameters along ``parent().long_word()``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: P = SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]])
            sage: [x.value for x in P.decorated_string_parameters()] == [P.v(2, 2), P.u(1, 2), P.v(1, 2), P.v(1, 1)]
            True
        """
        blocks = strings.decorated_blocks(self.to_crystal(), len(self._rows[0]))
        return [parameter for block in blocks for parameter in block]

    @combinatorial_map(name="to King tableau")
    def to_king_tableau(self) -> Tableau:
        r"""
        Return the King tableau, in the letters `1 < \bar 1 < \dots < r < \bar r` with ``-k`` for
        `\bar k`.

        Its entries up to `k` have shape `b_{r-k+1}`, and those up to `\bar k` have shape `a_{r-k}`.
        The inverse is the parent's ``from_king_tableau``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).to_king_tableau()
            [[1, -1, 2, -2], [-2, -2]]
        """
        return Tableau([list(map(ZZ, line)) for line in to_king_rows(self._rows)])

    def lusztig_datum(self) -> Vector:
        r"""
        Return the Lusztig datum of this pattern, along the default word of :class:`WhittakerIntegral`.

        For `i = r, \dots, 1` it lists the `b_{i,j-1} - a_{i,j}` for increasing `j`, and then the
        `b_{i,j} - a_{i-1,j+1}` for decreasing `j`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).lusztig_datum()
            (1, 1, 0, 1)
        """
        return tuple(map(ZZ, symplectic_datum(self._rows)))

    def mv_polytope(self) -> "MVPolytope":
        r"""
        Return the element of Sage's ``crystals.infinity.MVPolytopes`` with this :meth:`lusztig_datum`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2])([[4, 2], [3, 0], [2], [1]]).mv_polytope().lusztig_datum((2, 1, 2, 1))
            (1, 1, 0, 1)
        """
        return mv_polytope(type_c(len(self._rows[0])), symplectic_datum(self._rows))

    def _letter(self, i: IntegerLike) -> int:
        return simple_index(i, len(self._rows[0]))

    def _moved(self, i: IntegerLike, step: int) -> "SymplecticPattern | None":
        rows = operators.moved(self._rows, self._letter(i), step)
        return None if rows is None else self.parent()._crystal._make(rows)

    def __getattr__(self, name: str) -> Callable[..., object]:
        # A strict pattern answers as the element of the whole crystal that it also is.
        if not name.startswith("_") and hasattr(ClassicalCrystals().element_class, name):
            return getattr(self.parent()._crystal._make(self._rows), name)
        raise AttributeError(f"a pattern has no attribute {name!r}")

    def e(self, i: IntegerLike) -> "SymplecticPattern | None":
        r"""
        Return the pattern, strict or not, that the crystal operator `e_i` raises this to, or ``None``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([5])([[5], [3]]).e(1)
            [[5], [4]]
        """
        return self._moved(i, 1)

    def f(self, i: IntegerLike) -> "SymplecticPattern | None":
        r"""
        Return the pattern, strict or not, that the crystal operator `f_i` lowers this to, or ``None``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([5])([[5], [3]]).f(1)
            [[5], [2]]
        """
        return self._moved(i, -1)

    def epsilon(self, i: IntegerLike) -> Integer:
        r"""
        Return how often `e_i` applies.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([5])([[5], [3]]).epsilon(1)
            2
        """
        return ZZ(operators.string_lengths(self._rows, self._letter(i))[0])

    def phi(self, i: IntegerLike) -> Integer:
        r"""
        Return how often `f_i` applies.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([5])([[5], [3]]).phi(1)
            3
        """
        return ZZ(operators.string_lengths(self._rows, self._letter(i))[1])
