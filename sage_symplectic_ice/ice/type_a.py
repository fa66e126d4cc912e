"""Type A ice and its states."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from sage.all import (
    ZZ,
    CartanType,
    GelfandTsetlinPattern,
    GelfandTsetlinPatterns,
    Parent,
    Partition,
    UniqueRepresentation,
)
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.root_system.cartan_type import CartanType_abstract

from ..core.boltzmann.spins import GAMMA, ice_type
from ..core.ice_sums.lattice import Kinds, type_a_lattice
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum, type_a
from ..identities.tables_in_use import TablesLike
from ..patterns.lusztig import type_a_datum
from ..support.arguments import Vector, abbreviated, plus_staircase, positive, sequence, shape
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike, ShapeLike
from ..whittaker.lusztig_data import mv_polytope
from . import cells, verification
from .base import IceParent
from .drawn_state import DrawnIceState
from .using import Tables, own_tables, used_tables

if TYPE_CHECKING:
    from sage.combinat.crystals.mv_polytopes import MVPolytope


@public
class TypeAIceState(DrawnIceState):
    r"""
    A state of :class:`TypeAIce`.

    EXAMPLES::

        sage: from sage_symplectic_ice import TypeAIce
        sage: TypeAIce([1, 0])([[2, 0], [1]]).pp()
             2   1   0
             -   +   -
        1  + o - o + o -
             +   -   +
        2  + o + o - o -
             +   +   +
    """

    @combinatorial_map(name="to Gelfand-Tsetlin pattern")
    def to_pattern(self) -> GelfandTsetlinPattern:
        r"""
        Return Sage's strict Gelfand-Tsetlin pattern of the columns with a `-` above each row.

        Calling the ice on it comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: ice = TypeAIce([1, 0, 0])
            sage: ice.first().to_pattern() in ice.patterns()
            True
        """
        return GelfandTsetlinPattern([list(row) for row in self.rows()])

    def lusztig_datum(self) -> Vector:
        r"""
        Return the Lusztig datum of this state's pattern, along the default word.

        It lists how far each entry is above its upper right neighbour, from the last entry to the
        first. With Gamma rows, the state weighs what that cell of the :class:`WhittakerIntegral` does
        at `1/z`.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: TypeAIce([3, 1, 0])([[5, 2, 0], [4, 1], [1]]).lusztig_datum()
            (0, 1, 2)
        """
        return tuple(map(ZZ, type_a_datum(self._rows)))

    def mv_polytope(self) -> "MVPolytope":
        r"""
        Return the element of Sage's ``crystals.infinity.MVPolytopes`` with this :meth:`lusztig_datum`.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: TypeAIce([3, 1, 0])([[5, 2, 0], [4, 1], [1]]).mv_polytope().lusztig_datum((2, 1, 2))
            (0, 1, 2)
        """
        return mv_polytope(type_a(range(len(self._rows))), type_a_datum(self._rows))


@public
class TypeAIce(IceParent):
    r"""
    The states of metaplectic ice of type A: `r` rows with no bends, and `-` on the right.

    INPUT:

    - ``lam`` -- a list, tuple, ``Partition`` or dominant weight of type A; the top boundary is
      `\lambda + (r-1, \dots, 0)`
    - ``rows`` -- ``'Gamma'``, ``'Delta'``, or a list with one of them for each row
    - ``n`` -- the degree of the cover, odd or even
    - ``rank`` -- the number `r` of rows; by default that of ``rows``, or of the parts as typed
    - ``using`` -- :class:`BoltzmannWeights`, each in the place of the standard table of its type

    Row `i` has parameter `z_i`. The ``charges`` that some methods take are those of the left
    edges, and need all rows to be Gamma.

    EXAMPLES:

    The duality `Z_\Gamma(z_1, z_2) = Z_\Delta(z_2, z_1)`::

        sage: from sage_symplectic_ice import TypeAIce
        sage: gamma = TypeAIce([3, 0], 'Gamma', n=2).partition_function()
        sage: delta = TypeAIce([3, 0], 'Delta', n=2).partition_function()
        sage: z1, z2 = gamma.parent().gens()
        sage: gamma == delta(z2, z1)
        True
    """

    Element = TypeAIceState
    _family = "A"

    @staticmethod
    def __classcall_private__(
        cls: type,
        lam: ShapeLike,
        rows: str | Iterable[str] = GAMMA,
        n: IntegerLike = 1,
        rank: IntegerLike | None = None,
        using: TablesLike = (),
    ) -> "TypeAIce":
        if isinstance(rows, str):
            parts = shape(lam, rank, family="A")
            kinds = (ice_type(rows),) * len(parts)
        else:
            kinds = tuple(map(ice_type, sequence(rows, "rows")))
            if rank is None and isinstance(lam, Partition):
                rank = len(kinds)
            parts = shape(lam, rank, family="A")
            sequence(
                kinds, "rows (one ice type for each part of lambda, zeros included)", len(parts)
            )
        n, wanted = positive(n, "n"), [(kind,) for kind in sorted(set(kinds))]
        user = f"type A ice with {' and '.join(sorted(set(kinds)))} rows"
        tables = used_tables(own_tables(using, n), wanted, user)
        return UniqueRepresentation.__classcall__(cls, parts, kinds, n, None, tables)

    def __init__(
        self,
        lam: ShapeLike,
        rows: str | Iterable[str] = GAMMA,
        n: IntegerLike = 1,
        rank: IntegerLike | None = None,
        using: TablesLike = (),
    ) -> None:
        # The signature is the one that callers see. __classcall_private__ has read the arguments.
        parts, kinds, degree, tables = cast(
            tuple[Vector, Kinds, int, Tables], (lam, rows, n, using)
        )
        self._kinds, own = kinds, [table._as_table() for table in tables]
        lattice = type_a_lattice(plus_staircase(parts, 0), degree, kinds, own)
        IceParent.__init__(self, parts, lattice, tables)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return TypeAIce, (self._lam, self._kinds, self._lattice.n, None, self._using)

    def _repr_(self) -> str:
        kinds = self._kinds
        rows = kinds[0] if len(set(kinds)) == 1 else ", ".join(kinds)
        return f"Type A ice for lambda = {abbreviated(self._lam)} and n = {self._lattice.n}, with rows {rows}{self._customized()}"

    def _read_charges(self, charges: IntegersLike | None) -> Vector | None:
        if charges is not None and set(self._kinds) != {GAMMA}:
            raise ValueError(
                "charges need all rows to be Gamma: the left edge of a Delta row has charge 0"
            )
        return IceParent._read_charges(self, charges)

    def _places(self) -> list[int]:
        """Return the rows whose 1/z are the coordinates of the Whittaker function."""
        gamma = [k for k, kind in enumerate(self._kinds) if kind == GAMMA]
        return gamma + [k for k, kind in enumerate(self._kinds) if kind != GAMMA][::-1]

    def _cover_variables(self) -> tuple[list[Ratio], Ratio]:
        (z, one), places = IceParent._cover_variables(self), self._places()
        return [one / z[places.index(k)] for k in range(len(z))], one

    def _roots(self) -> tuple[RootDatum, Vector]:
        places = self._places()
        top = dict(zip(places, self._lattice.top, strict=True))
        return type_a(places, -1), tuple(-top[k] for k in range(len(places)))

    def check_whittaker_conjecture(self, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Compare `Z` exactly with the Whittaker function `W_\lambda` of the cover of `GL(r)`.

        With Gamma rows the statement is `Z(z_1, \dots, z_r) = W_\lambda(1/z_1, \dots, 1/z_r)`. In
        general `W_\lambda` takes the variables of the Gamma rows from the top down, and then those of
        the Delta rows from the bottom up. The result is as for :class:`SymplecticIce`.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: TypeAIce([3, 1, 0], n=2).check_whittaker_conjecture()
            The Whittaker conjecture for this ice: true in all 8 cases, checked exactly.
        """
        return verification.whittaker_conjecture(self, limit)

    def check_whittaker_integral(self, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Compare this ice exactly with the `p`-adic integral, in the variables of :meth:`check_whittaker_conjecture`.

        With Gamma rows each state must weigh what the cell of its :meth:`~TypeAIceState.lusztig_datum`
        does, and every other cell must be 0. With any Delta row the cases are the weights.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: TypeAIce([0, 0, 0, 0], n=3).check_whittaker_integral()
            Each state is its cell of the Whittaker integral, and the other cells are 0: true in all 42 cases, checked exactly.
        """
        if set(self._kinds) == {GAMMA}:
            return cells.check_states(self, limit)
        return cells.check_weights(self, limit)

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the Cartan type `A_{r-1}`.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: TypeAIce([1, 0, 0]).cartan_type()
            ['A', 2]
        """
        return CartanType(["A", self._lattice.rank - 1])

    def patterns(self) -> Parent:
        r"""
        Return Sage's strict Gelfand-Tsetlin patterns with this top row.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeAIce
            sage: ice = TypeAIce([0, 0, 0])
            sage: ice.cardinality(), ice.patterns().cardinality()
            (7, 7)
        """
        return GelfandTsetlinPatterns(top_row=list(self._lattice.top), strict=True)
