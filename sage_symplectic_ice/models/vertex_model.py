"""Any lattice of vertices in a rectangle, with any spins, boundary and bends."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice

from sage.all import RingElement, UniqueRepresentation
from sage.structure.element import Matrix

from ..core.boltzmann.labels import AnySpin, Edges, edge_text, listed_spins
from ..core.linear.contraction import label_order
from ..core.model_sums.rectangle import side_edges
from ..core.model_sums.trellis import Trellis
from ..core.polynomials.flat import require_variables
from ..core.polynomials.ratios import Ratio
from ..rings.field import variable_names
from ..rings.laurent import GaussSumLaurentRing, laurent_ring
from ..rings.wrapping import laurent_polynomial, rational_function
from ..sets.trellis_parent import TrellisParent, batched_sum
from ..support.arguments import choice, sequence
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job, track
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike, NumberLike, ValuesByName
from ..tables.spin_reader import RowTable
from .model_at_point import VertexModelAtPoint
from .model_state import (
    SpinRows,
    VertexModelState,
    junction_name,
    spin_grid,
    spins_on,
    state_weight,
)
from .reading import read_specification
from .specification import SIDES, BendTable
from .transfer import transfer_sweep
from .weighing import generic_weights, parts_by_end, parts_by_spins, sweep_of

SideLike = str | Iterable["AnySpin | None"] | None
RowLike = RowTable | Sequence[RowTable | None]
# A key is two ends such as ('left', 1), or the numbers of two rows.
BendsLike = (
    Mapping[tuple[tuple[str, int], tuple[str, int]], BendTable | None]
    | Mapping[tuple[int, int], BendTable | None]
)


@public
class VertexModel(TrellisParent):
    r"""
    The ways to put spins on the edges of a rectangle so that no vertex or bend weighs 0.

    Rows are numbered from 1 at the top, and columns from ``first_column`` on the right. See
    :doc:`/models`.

    INPUT:

    - ``rows`` -- :class:`VertexWeights` or :class:`BoltzmannWeights` for each row, from the top.
      A row may also be a list with a table for each column, from the left. ``None`` in it is a place
      with no vertex, which both lines pass
    - ``top``, ``bottom``, ``left``, ``right`` -- a spin for each edge, from the left or from the top.
      ``None`` frees an edge or a whole side, which is then summed over. Text is read letter by
      letter, or word by word if it has spaces. Beside :class:`BoltzmannWeights`, ``'+2'`` is a
      decorated spin, and ``'+'`` is summed over its charges
    - ``bends`` -- a dictionary from two *ends* to :class:`BendWeights` or a :class:`Bend`, or to
      ``None``, which makes them one edge. An end is ``('left', row)``, ``('right', row)``,
      ``('top', column)`` or ``('bottom', column)``, and has ``None`` in its side. The key
      ``(upper, lower)`` stands for the right ends of two rows. A bend has the `z` and the row
      parameters of its first end that is a row's, or else `z = 1`, and the column parameters of its
      first end that is a column's
    - ``z`` -- a signed index for each row: ``[1, -1]`` means `z_1, 1/z_1`, and the default is
      `1, 2, \dots`. Row parameters follow its absolute value
    - ``first_column`` -- the number of the rightmost column, for column parameters and pictures

    Call the model on the :meth:`~VertexModelState.spins` of a state to get that state.

    EXAMPLES:

    Half-turn symmetric alternating sign matrices of size 4::

        sage: from sage_symplectic_ice import BendWeights, VertexModel, VertexWeights
        sage: plain = VertexWeights({s: 1 for s in ['++++', '----', '+-+-', '-+-+', '-++-', '+--+']})
        sage: turn = BendWeights({('+', '-'): 1, ('-', '+'): 1})
        sage: model = VertexModel([plain] * 4, '--', '++', '++++', bends={(1, 4): turn, (2, 3): turn})
        sage: model
        Vertex model with 4 rows, 2 columns and 2 bends
        sage: model.cardinality()
        10

    A torus of 3 by 3 vertices::

        sage: across = {(('left', i), ('right', i)): None for i in [1..3]}
        sage: down = {(('top', j), ('bottom', j)): None for j in [0..2]}
        sage: VertexModel([plain] * 3, [None] * 3, None, None, bends=across | down).cardinality()
        148
    """

    Element = VertexModelState

    @staticmethod
    def __classcall_private__(
        cls: type,
        rows: Sequence[RowLike],
        top: SideLike,
        bottom: SideLike,
        left: SideLike,
        right: SideLike = None,
        bends: BendsLike | None = None,
        z: IntegersLike | None = None,
        first_column: IntegerLike = 0,
    ) -> "VertexModel":
        specification = read_specification(rows, (top, bottom, left, right), bends, z, first_column)
        return UniqueRepresentation.__classcall__(cls, *specification.arguments)

    def __init__(
        self,
        rows: Sequence[RowLike],
        top: SideLike,
        bottom: SideLike,
        left: SideLike,
        right: SideLike = None,
        bends: BendsLike | None = None,
        z: IntegersLike | None = None,
        first_column: IntegerLike = 0,
    ) -> None:
        specification = read_specification(rows, (top, bottom, left, right), bends, z, first_column)
        self._specification = specification
        # Reading the bends now refuses one that does not fit its rows.
        edges = len(specification.placed_bends) + 2 * specification.height * specification.width
        TrellisParent.__init__(self, specification.n, edges)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return VertexModel, self._specification.arguments

    def _repr_(self) -> str:
        x = self._specification
        counts = {"row": len(x.rows), "column": x.width, "bend": len(x.bends)}
        *first, last = (f"{k} {noun}{'s' * (k > 1)}" for noun, k in counts.items() if k)
        return f"Vertex model with {', '.join(first)} and {last}" + f", for n = {x.n}" * (x.n > 1)

    def _trellis(self, limit: Limit) -> Trellis[Edges]:
        return sweep_of(self._specification, limit).trellis

    def _reader(self, limit: Limit) -> Callable[[Sequence[Edges]], SpinRows]:
        sweep = sweep_of(self._specification, limit)
        grid = [list(map(sweep.find, row)) for row in spin_grid(self._specification)]
        return lambda path: tuple([tuple([path[k][at] for k, at in row]) for row in grid])

    def _matcher(self, rows: SpinRows, limit: Limit) -> Callable[[int, Edges], bool]:
        junctions = sweep_of(self._specification, limit).junctions
        return lambda k, spins: spins == spins_on(rows, junctions[k])

    def _checked(self, x: object) -> SpinRows:
        lines, grid = self._specification.lines, spin_grid(self._specification)
        given = x.spins() if isinstance(x, VertexModelState) else x
        name = "the spins of a state (rows of vertical and horizontal edges in turn)"
        rows = []
        for k, (row, edges) in enumerate(zip(sequence(given, name, len(grid)), grid, strict=True)):
            where = f"row {k + 1} of the spins"
            values = [row] if len(edges) == 1 and isinstance(row, str) else listed_spins(row, where)
            pairs = zip(edges, sequence(values, where, len(edges)), strict=True)
            rows.append(tuple(lines.one(edge, value, where) for edge, value in pairs))
        self._require_state(tuple(rows))
        return tuple(rows)

    def _require_state(self, rows: SpinRows) -> None:
        x = self._specification
        for side in SIDES:
            edges = side_edges(side, x.height, x.width)
            for k, (edge, spin) in enumerate(zip(edges, spins_on(rows, edges), strict=True), 1):
                if spin not in x.boundary.get(edge, [spin]):
                    raise ValueError(
                        f"edge {k} of the {side} side cannot have the spin {edge_text(spin)}"
                    )
        for junction, placed in x.placements.items():
            if (spins := spins_on(rows, junction)) not in placed.keys:
                raise ValueError(
                    f"{junction_name(x, junction)} has the spins {' '.join(map(edge_text, spins))}, "
                    "which weigh 0"
                )
        for junction in (*x.holes, *x.joined):
            spins = spins_on(rows, junction)
            if spins != spins[: len(spins) // 2] * 2:
                raise ValueError(
                    f"{junction_name(x, junction)} has no table, so its lines keep their spins, "
                    f"but it has {' '.join(map(edge_text, spins))}"
                )

    def _from_ratio(self, ratio: Ratio) -> RingElement:
        """Return a sum in the ring of Z, which is the same for every sum over this model."""
        ring, tables = self.laurent_ring(), self._specification.tables
        if all(weight.is_laurent for table in tables for weight in table._compiled.values()):
            return laurent_polynomial(ring, [ratio.numerator], ratio.denominator)
        return rational_function(ring, ratio)

    def laurent_ring(self) -> GaussSumLaurentRing:
        r"""
        Return the ring of the partition function, with parameters as in :meth:`SymplecticIce.laurent_ring`.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: table = VertexWeights({(0, 0, 0, 0): 1}, row_parameters='t', column_parameters='w')
            sage: VertexModel([table] * 2, [0, 0], None, None, z=[1, -1], first_column=1).laurent_ring().gens()
            (z1, t1, w1, w2)
        """
        specification = self._specification
        further = specification.further_names
        return laurent_ring(specification.n, variable_names(specification.rank) + further)

    @job("partition function")
    def partition_function(
        self, algorithm: str = "transfer", limit: Limit = DEFAULT_LIMIT
    ) -> RingElement:
        r"""
        Return the sum `Z` of the Boltzmann weights of the states, in :meth:`laurent_ring`.

        It is in the fraction field of that ring if a weight has a denominator.

        INPUT:

        - ``algorithm`` -- ``'transfer'`` sweeps the lattice and visits no state by itself;
          ``'states'`` is the literal sum
        - ``limit`` -- the largest estimated size to attempt, or ``None``

        EXAMPLES:

        One particle moves one column, which gives `(1 - v)(z_1 + z_2)`::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: VertexModel([BoltzmannWeights('Delta', 1)] * 2, '-+', '+-', '++', '++').partition_function()
            (-v + 1)*z1 + (-v + 1)*z2
        """
        weights = generic_weights(self._specification)
        if choice(algorithm, "algorithm", ["transfer", "states"]) == "transfer":
            parts, denominator = parts_by_spins(self._specification, [], limit)
            return self._from_ratio(Ratio(parts.get((), denominator * 0), denominator))
        total = batched_sum(
            (state_weight(weights, rows) for rows in self._summands(limit)), weights.gauss.zero
        )
        return self._from_ratio(total)

    @job("partition function")
    def by_boundary(
        self, *sides: str | Sequence[str], limit: Limit = DEFAULT_LIMIT
    ) -> dict[Edges, RingElement]:
        r"""
        Return the nonzero parts of `Z` by the tuple of spins on a side, from one sweep.

        A side is ``'top'``, ``'bottom'``, ``'left'`` or ``'right'``. For several, a key has one tuple
        for each, so ``by_boundary('top', 'bottom')`` has the entries of the :meth:`transfer_matrix`.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: parts = VertexModel([BoltzmannWeights('Delta', 1)], '-+', None, '+', '+').by_boundary('bottom')
            sage: parts['-', '+'], parts['+', '-']
            (1, (-v + 1)*z1)
        """
        if len(sides) == 1 and isinstance(sides[0], list | tuple):
            sides = tuple(sides[0])
        if not sides:
            raise TypeError("by_boundary needs a side, such as 'bottom'")
        specification = self._specification
        groups = [
            side_edges(choice(side, "side", SIDES), len(specification.rows), specification.width)
            for side in sides
        ]
        parts, denominator = parts_by_spins(
            specification, [x for group in groups for x in group], limit
        )
        result = {}
        for spins in track(sorted(parts, key=label_order), "part"):
            remaining = iter(spins)
            key = tuple(tuple(islice(remaining, len(group))) for group in groups)
            part = self._from_ratio(Ratio(parts.pop(spins), denominator))
            result[key if len(sides) > 1 else key[0]] = part
        return result

    @job("transfer matrix")
    def transfer_matrix(
        self,
        states: Iterable[Sequence[AnySpin]] | None = None,
        limit: Limit = DEFAULT_LIMIT,
        sparse: bool | None = None,
    ) -> Matrix:
        r"""
        Return the matrix of the parts of `Z`, with a row for each top and a column for each bottom.

        The top and the bottom must be free. The matrix of two models, one above the other, is the
        upper one's times the lower one's, if all three have the same ``states`` and those hold every
        tuple that can lie between the two. So give ``states`` if the two have different vertical spins.

        INPUT:

        - ``states`` -- the tuples of spins to use, such as those with one number of particles. By
          default they are all used, in the order of a dictionary, with ``'+'`` before ``'-'``. A tuple
          with a spin that this model lacks has a row and a column of zeros
        - ``limit`` -- the largest estimated size to attempt, or ``None``
        - ``sparse`` -- by default the matrix is sparse

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: row = VertexModel([BoltzmannWeights('Delta', 1)], [None] * 2, None, '+', '+')
            sage: row.transfer_matrix(['-+', '+-'])
            [          1 (-v + 1)*z1]
            [          0           1]
        """
        require_variables(self._specification.rank)
        transfer = transfer_sweep(self._specification, states, limit)
        parts, denominator = parts_by_end(self._specification, transfer.sweep, limit)
        ring = self._from_ratio(Ratio(denominator, denominator)).parent()
        entries = (
            self._from_ratio(Ratio(parts.pop(node), denominator)) if node in parts else ring.zero()
            for node in track(range(len(transfer.sweep.spelt[0])), "entry")
        )
        return transfer.matrix(ring, entries, sparse, True)

    def at(
        self,
        z: "NumberLike | Sequence[NumberLike]",
        v: "NumberLike | None" = None,
        g: Sequence[NumberLike] = (),
        parameters: "ValuesByName | None" = None,
    ) -> VertexModelAtPoint:
        r"""
        Return the model with numbers for its weights, which gives probabilities and weighted samples.

        INPUT:

        - ``z`` -- the values of `z_1, z_2, \dots`, or one number for them all
        - ``v``, ``g`` -- the values of `v` and of `g_1, g_2, \dots`, if the weights have them
        - ``parameters`` -- the values of the other variables of :meth:`laurent_ring`, by name

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: point = VertexModel([BoltzmannWeights('Delta', 1)] * 2, '-+', '+-', '++', '++').at([2, 3], 1/2)
            sage: point.partition_function(), point.probability({(1, 0, 'bottom'): '-'})
            (5/2, 2/5)
        """
        return VertexModelAtPoint(self, z, v, g, parameters)

    @job("value")
    def evaluate(
        self,
        z: "NumberLike | Sequence[NumberLike]",
        v: "NumberLike | None" = None,
        g: Sequence[NumberLike] = (),
        limit: Limit = DEFAULT_LIMIT,
        parameters: "ValuesByName | None" = None,
    ) -> RingElement:
        r"""
        Return the value of `Z` at a point, in the field of the values, without building `Z`.

        The arguments are those of :meth:`at`. Floats give an approximate value.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: VertexModel([BoltzmannWeights('Delta', 1)] * 2, '-+', '+-', '++', '++').evaluate([2, 3], 1/2)
            5/2
        """
        point = self.at(z, v, g, parameters)
        return point._given.in_field(point._total(limit))
