"""The coloured ice, whose partition functions are the Iwahori Whittaker functions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import cast

from sage.all import (
    ZZ,
    CartanType,
    Parent,
    RingElement,
    UniqueRepresentation,
    libgap,
)
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import MultiplicativeGroupElement

from ..core.boltzmann.colored_weights import ColumnMove
from ..core.model_sums.colored_paths import (
    PathRows,
    exit_colors,
    left_charges,
    left_to_right,
    runs_by_row,
    state_weight,
)
from ..core.model_sums.colored_sums import (
    ColoredLattice,
    colored_pieces,
    colored_trellis,
    colored_values,
)
from ..core.model_sums.trellis import Trellis
from ..core.polynomials.flat import flat_ring
from ..core.roots.signed_permutations import all_exits, exits_of, reduced_word
from ..models.arithmetic import EncodedTrellis, FieldSums
from ..rings.host.faults import weyl_group
from ..rings.laurent import GaussSumLaurentRing, laurent_ring
from ..rings.substitution.points import Unknowns, read_values
from ..rings.wrapping import laurent_polynomial
from ..sets.counted import Data
from ..sets.trellis_parent import TrellisParent, batched_sum
from ..support.arguments import (
    Vector,
    abbreviated,
    choice,
    integers,
    plus_staircase,
    positive,
    residues,
    sequence,
    shape,
)
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job, track
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike, NumberLike, ShapeLike, WeylElementLike
from .by_element import ByWeylElement
from .colored_state import ColoredSymplecticIceState


def _rows_of(lattice: ColoredLattice, path: Sequence[ColumnMove]) -> PathRows:
    rows = [lattice.top_row]
    for start in range(0, len(path) - lattice.walls, lattice.walls):
        steps = range(start, start + lattice.walls)
        found = ((lattice.place(k)[1], color) for k in steps for color in path[k].bottom)
        rows.append(tuple(sorted(found, key=left_to_right)))
    return tuple(rows)


@public
class ColoredSymplecticIce(TrellisParent):
    r"""
    The states of the coloured ice whose paths leave in the colours of `w`.

    Its partition function is :func:`iwahori_whittaker_function`, `T_w z^{-(\lambda+\rho)}`, which it
    sums from the lattice and never from the operators. See :doc:`/colored`.

    INPUT:

    - ``lam``, ``rank``, ``n`` -- as for :class:`SymplecticIce`. The states do not depend on `n`
    - ``w`` -- an element of ``WeylGroup(['C', r])``, an index or a word, which means its product
      in the group. ``None`` takes the states of every `w`, and ``[]`` those of the identity

    Call the ice on the :meth:`~ColoredSymplecticIceState.rows` of a state to get that state.

    EXAMPLES::

        sage: from sage_symplectic_ice import ColoredSymplecticIce, iwahori_whittaker_function
        sage: ice = ColoredSymplecticIce([2, 1], [1, 2], n=2); ice
        Colored symplectic ice for lambda = [2, 1], w = s1*s2 and n = 2
        sage: ice.partition_function() == iwahori_whittaker_function([2, 1], [1, 2], n=2)
        True
        sage: [ColoredSymplecticIce([], rank=r).cardinality() for r in [1..4]]
        [2, 21, 1113, 305192]
    """

    Element = ColoredSymplecticIceState

    @staticmethod
    def __classcall_private__(
        cls: type,
        lam: ShapeLike,
        w: "WeylElementLike | None" = None,
        rank: IntegerLike | None = None,
        n: IntegerLike = 1,
    ) -> "ColoredSymplecticIce":
        parts, n = shape(lam, rank), positive(n, "n")
        word = None if w is None else reduced_word(exits_of(w, len(parts)))
        return UniqueRepresentation.__classcall__(cls, parts, word, None, n)

    def __init__(self, lam: Vector, w: Vector | None = None, rank: None = None, n: int = 1) -> None:
        exits = None if w is None else exits_of(w, len(lam))
        self._lam, self._word = lam, w
        self._lattice = ColoredLattice(plus_staircase(lam), n, exits)
        # With n = 1 no charge is refused, so the states of nonzero weight are all the states.
        self._uncharged = replace(self._lattice, n=1)
        TrellisParent.__init__(self, n, 10 * len(lam) ** 2)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return ColoredSymplecticIce, (self._lam, self._word, None, self._lattice.n)

    def _repr_(self) -> str:
        word = self._word
        w = "" if word is None else f", w = {'*'.join(f's{i}' for i in word) or 1}"
        return f"Colored symplectic ice for lambda = {abbreviated(self._lam)}{w} and n = {self._lattice.n}"

    def _latex_(self) -> str:
        word = self._word
        w = r"\ast" if word is None else " ".join(f"s_{{{i}}}" for i in word) or "1"
        return (
            rf"\mathfrak{{S}}_{{({', '.join(map(str, self._lam))}), {w}}}^{{({self._lattice.n})}}"
        )

    def _trellis(self, limit: Limit) -> Trellis[ColumnMove]:
        return colored_trellis(self._uncharged, limit)

    def _reader(self, limit: Limit) -> Callable[[Sequence[ColumnMove]], PathRows]:
        return partial(_rows_of, self._lattice)

    def _matcher(self, rows: Data, limit: Limit) -> Callable[[int, ColumnMove], bool]:
        levels = (*cast(PathRows, rows), ())

        def is_taken(k: int, move: ColumnMove) -> bool:
            row, column = self._lattice.place(k)
            return move.bottom == tuple(c for x, c in levels[row + 1] if x == column)

        return is_taken

    def _may_contain(self, element: ColoredSymplecticIceState) -> bool:
        other = element.parent()
        return isinstance(other, ColoredSymplecticIce) and other._lattice.n == self._lattice.n

    def _coerce_map_from_(self, source: Parent) -> bool:
        """The states of one w are among those of every w."""
        is_colored = isinstance(source, ColoredSymplecticIce)
        return is_colored and replace(source._lattice, exits=None) == self._lattice

    def _checked(self, x: object) -> PathRows:
        lattice, rows = self._lattice, []
        for k, row in enumerate(sequence(x, "the list of rows", 2 * lattice.rank), 1):
            positions = []
            for entry in sequence(row, f"row {k}"):
                column, color = integers(entry, f"each path in row {k}, a (column, color),", 2)
                if not (0 <= column < lattice.walls and 0 < abs(color) <= lattice.rank):
                    raise ValueError(
                        f"the columns are {lattice.top[0]} down to 0, and the colours 1 to "
                        f"{lattice.rank} and their negatives, but row {k} has {(column, color)}"
                    )
                positions.append((column, color))
            if len({abs(color) for _, color in positions}) < len(positions):
                raise ValueError(
                    f"row {k} has one path twice, with or without its bar: {positions}"
                )
            rows.append(tuple(sorted(positions, key=left_to_right)))
        if rows[0] != lattice.top_row:
            raise ValueError(f"the top row must be {list(lattice.top_row)}, got {list(rows[0])}")
        exits = exit_colors(runs_by_row(tuple(rows)))
        if lattice.exits not in (None, exits):
            raise ValueError(f"the exit colours must be {lattice.exits} for this w, got {exits}")
        return tuple(rows)

    def _with_charges(self, charges: object) -> ColoredLattice:
        lattice = self._lattice
        wanted = None if charges is None else residues(charges, lattice.rank, lattice.n)
        return replace(lattice, charges=wanted)

    def _sum_of(self, states: Iterable[PathRows]) -> RingElement:
        ring = flat_ring(self._lattice.n, self._lattice.rank)
        weights = (state_weight(rows, ring.ratio_gauss, ring.ratio_z) for rows in states)
        total = batched_sum(weights, ring.ratio_gauss.zero).reduced()
        return laurent_polynomial(self.laurent_ring(), [total.numerator], total.denominator)

    def _weyl_elements(self, wanted: Iterable[Vector]) -> list[MultiplicativeGroupElement]:
        group, indices = self.weyl_group(), range(1, self._lattice.rank + 1)
        # Row i of the matrix of w is e_(y_i). Handing it to GAP unchecked is the quickest way in.
        rows = ([[(y == j) - (y == -j) for j in indices] for y in exits] for exits in wanted)
        return [group.element_class(group, libgap(x), check=False) for x in track(rows, "element")]

    def shape(self) -> Vector:
        r"""
        Return `\lambda`, padded with zeros to the rank.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([2], rank=3).shape()
            (2, 0, 0)
        """
        return tuple(map(ZZ, self._lam))

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the Cartan type `C_r`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([1, 0, 0]).cartan_type()
            ['C', 3]
        """
        return CartanType(["C", self._lattice.rank])

    def weyl_group(self) -> Parent:
        r"""
        Return Sage's Weyl group of :meth:`cartan_type`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([1, 0]).weyl_group().cardinality()
            8
        """
        return weyl_group(self.cartan_type())

    def laurent_ring(self) -> GaussSumLaurentRing:
        r"""
        Return the ring of the partition function.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([1, 0], n=3).laurent_ring().gens()
            (z1, z2)
        """
        return laurent_ring(self._lattice.n, self._lattice.rank)

    def nonzero_states(self) -> Iterator[ColoredSymplecticIceState]:
        r"""
        Iterate over the states of nonzero weight, without meeting any other.

        The order is not that of the parent.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ice = ColoredSymplecticIce([4], 1, n=3)
            sage: ice.cardinality(), len(list(ice.nonzero_states()))
            (5, 2)
        """
        with job("sweeping the lattice"):
            trellis = colored_trellis(self._lattice, DEFAULT_LIMIT)
        return (self._make(_rows_of(self._lattice, path)) for path in trellis)

    @job("partition function")
    def partition_function(
        self,
        charges: IntegersLike | None = None,
        algorithm: str = "transfer",
        limit: Limit = DEFAULT_LIMIT,
    ) -> RingElement:
        r"""
        Return the sum of the Boltzmann weights of the states. Over every `w` it is the ice's `Z`.

        INPUT:

        - ``charges`` -- sum only the states with these left charges modulo `n`
        - ``algorithm`` -- ``'transfer'`` sweeps the lattice a column at a step; ``'states'`` is the
          literal sum, site by site
        - ``limit`` -- the largest estimated size to attempt, or ``None``

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([4], 1, n=3).partition_function()
            g1*z1^5 + (-v + 1)*z1
        """
        lattice = self._with_charges(charges)
        if choice(algorithm, "algorithm", ["transfer", "states"]) == "transfer":
            numerators, denominator = colored_pieces(lattice, False, limit)
            return laurent_polynomial(self.laurent_ring(), numerators.values(), denominator)

        def is_wanted(rows: PathRows) -> bool:
            found = left_charges(runs_by_row(rows), lattice.walls)
            return lattice.charges in (None, tuple(c % lattice.n for c in found))

        return self._sum_of(filter(is_wanted, cast(Iterator[PathRows], self._summands(limit))))

    @job("partition functions")
    def partition_functions(
        self, charges: IntegersLike | None = None, limit: Limit = DEFAULT_LIMIT
    ) -> dict[MultiplicativeGroupElement, RingElement]:
        r"""
        Return a dictionary from each `w` of this ice to its partition function, from one sweep.

        Without a ``w`` that is all of :meth:`weyl_group`, shortest first. An element of any other
        realisation of that group, such as ``WeylGroup('C2', prefix='s')``, finds its piece too.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ice = ColoredSymplecticIce([4], n=3)
            sage: pieces, W = ice.partition_functions(), ice.weyl_group()
            sage: pieces[W.one()], pieces[W.long_element()]
            (z1^-5, g1*z1^5 + (-v + 1)*z1)
        """
        lattice = self._with_charges(charges)
        numerators, denominator = colored_pieces(lattice, True, limit)
        ring, zero = self.laurent_ring(), denominator * 0
        wanted = [lattice.exits] if lattice.exits else all_exits(lattice.rank)
        pieces = (
            laurent_polynomial(ring, [numerators.pop(exits, zero)], denominator)
            for exits in track(wanted, "piece")
        )
        return ByWeylElement(zip(self._weyl_elements(wanted), pieces, strict=True))

    @job("value")
    def evaluate(
        self,
        z: Sequence[NumberLike],
        v: "NumberLike | None" = None,
        g: Sequence[NumberLike] = (),
        charges: IntegersLike | None = None,
        limit: Limit = DEFAULT_LIMIT,
    ) -> RingElement:
        r"""
        Return the value of the partition function at a point, in the field of the values.

        The arguments are those of :meth:`SymplecticIce.evaluate`. Floats give an approximate value.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([0], 1).evaluate([2], 3)
            -6
        """
        lattice = self._with_charges(charges)
        unknowns = Unknowns(lattice.n, lattice.rank, (), True, range(lattice.rank))
        given = read_values(unknowns, z, v, g, None)
        weigh = colored_values(lattice, given.gauss, given.z)
        sums = FieldSums(colored_trellis(lattice, limit), weigh, given.gauss.v.parent())
        return given.in_field(sums.run(EncodedTrellis.total))
