"""One checked description of a vertex model, and the vertices and bends that it stands for."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..core.boltzmann.labels import Edges
from ..core.boltzmann.parameters import Parameters, merged
from ..core.linear.contraction import label_order
from ..core.model_sums.rectangle import Edge, Junction, Rectangle, end_edge, vertex_edges
from ..support.arguments import Vector
from ..support.progress import tick
from ..tables.any_spins import BendWeights
from ..tables.row_and_bend import Bend, BoltzmannWeights
from ..tables.spin_reader import RowTable, keys_by_choices
from .lines import Lines, Row, distinct_tables

BendTable: TypeAlias = BendWeights | Bend
# For each edge a spin, a bare sign that stands for all its charges, or None if it is free.
Side: TypeAlias = tuple[Hashable, ...]

SIDES = ("top", "bottom", "left", "right")


class End(NamedTuple):
    """An end of a row or of a column, whose ``position`` is counted from 0 at the top left."""

    side: str
    position: int

    @property
    def is_of_row(self) -> bool:
        """Whether it is on the left or on the right."""
        return self.side in SIDES[2:]

    def named(self, columns: range) -> tuple[str, int]:
        """Return it as a user writes it, with the number that the pictures show."""
        return self.side, self.position + 1 if self.is_of_row else columns[self.position]


# Two ends, and their table, or None if they are one edge.
Joint: TypeAlias = tuple[tuple[End, End], BendTable | None]


def is_turn(ends: tuple[End, End]) -> bool:
    """Say whether a bend goes from the right end of a row to that of a lower one."""
    return ends[0].side == ends[1].side == "right" and ends[0] < ends[1]


@dataclass(frozen=True, eq=False)
class Placement:
    """
    A table in its place. Vertices that have the same weights share one.

    ``keys`` has the table's key for each tuple of spins that it allows. ``index`` is the signed index
    of its z, or 0 for z = 1, and ``column`` numbers its column parameters.
    """

    table: RowTable | BendTable
    keys: dict[Edges, Edges]
    index: int
    column: int

    @cached_property
    def entries(self) -> tuple[Edges, ...]:
        """The spins that it allows, in order."""
        return tuple(self.keys)


@dataclass(frozen=True)
class Specification:
    """``sides`` are in the order of ``SIDES``, and ``bends`` in the order of their ends."""

    rows: tuple[Row, ...]
    sides: tuple[Side, ...]
    bends: tuple[Joint, ...]
    z: Vector
    first_column: int
    lines: Lines = field(compare=False)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.arguments)

    @property
    def arguments(self) -> tuple[object, ...]:
        """Those of ``VertexModel``, in one fixed form, with the bends as a tuple of items."""
        bends = tuple((self.bend_name(ends), table) for ends, table in self.bends)
        return self.rows, *self.sides, bends, self.z, self.first_column

    def bend_name(self, ends: tuple[End, End]) -> tuple[Hashable, ...]:
        """Return the key of a bend, as a user writes it."""
        named = tuple(end.named(self.columns) for end in ends)
        return tuple(row for _, row in named) if is_turn(ends) else named

    @property
    def n(self) -> int:
        """The degree of the Gauss sums."""
        return self.tables[0]._n

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.rows)

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.sides[0])

    @property
    def rank(self) -> int:
        """The number of z's."""
        return max(map(abs, self.z))

    @property
    def columns(self) -> range:
        """The numbers of the columns, from left to right."""
        return range(self.first_column, self.first_column + self.width)[::-1]

    @cached_property
    def tables(self) -> list[RowTable | BendTable]:
        """Each table once. Rows of ice put Delta first, so that Z has the variables of an ice's."""
        rows = distinct_tables(self.rows)
        if all(isinstance(table, BoltzmannWeights) for table in rows):
            rows.sort(key=lambda table: table._kinds)
        return [*rows, *{id(x): x for _, x in self.bends if x is not None}.values()]

    @cached_property
    def parameters(self) -> Parameters:
        """The parameters of all the tables."""
        return merged(table._parameters for table in self.tables)

    @cached_property
    def further_names(self) -> tuple[str, ...]:
        """The variables of Z that follow the z's."""
        return self.parameters.further_names(self.rank, self.columns[::-1])

    def edge_at(self, end: End) -> Edge:
        """Return the edge that is this end."""
        return end_edge(*end, self.height, self.width)

    @cached_property
    def joined(self) -> list[tuple[Edge, Edge]]:
        """The pairs of ends that are one edge."""
        return [(self.edge_at(x), self.edge_at(y)) for (x, y), table in self.bends if table is None]

    @cached_property
    def holes(self) -> list[Junction]:
        """The edges around each place with no vertex."""
        listed = ((i, row) for i, row in enumerate(self.rows) if isinstance(row, tuple))
        return [vertex_edges(i, j) for i, row in listed for j, x in enumerate(row) if x is None]

    def _bend_keys(self, ends: tuple[End, End], bend: BendTable) -> dict[Edges, Edges]:
        edges = list(map(self.edge_at, ends))
        if isinstance(bend, Bend):
            rows = [
                x.table if x and not x.is_vertical else x for x in map(self.lines.nearest, edges)
            ]
            for kind, row in zip(bend._kinds, rows, strict=True):
                if isinstance(row, BoltzmannWeights) and row.ice_type() != kind:
                    raise ValueError(
                        f"the {bend} needs a {bend._kinds[0]} row above a {bend._kinds[1]} row, "
                        f"but joins the {rows[0]} to the {rows[1]}"
                    )
        words = ("upper", "lower") if is_turn(ends) else ("first", "second")
        where = [f"a bend's {word} edge" for word in words]
        keys = keys_by_choices(bend, lambda key: map(self.lines.required, edges, key, where))
        return {pair: keys[pair] for pair in sorted(keys, key=label_order)}

    @cached_property
    def placed_bends(self) -> dict[Junction, Placement]:
        """A bend has the z of its first end that is a row's, and the column of its first other."""
        placed = {}
        for ends, table in self.bends:
            if table is None:
                continue
            edges = tuple(map(self.edge_at, ends))
            index = next((self.z[x.position] for x in ends if x.is_of_row), 0)
            column = next((self.columns[x.position] for x in ends if not x.is_of_row), 0)
            placed[edges] = Placement(table, self._bend_keys(ends, table), index, column)
        return placed

    def _placed_vertices(self) -> Iterator[tuple[Junction, Placement]]:
        shared: dict[tuple[int, int, int], Placement] = {}
        lines, columns = self.lines, self.columns
        for i, index in enumerate(self.z):
            tick()
            for j in range(self.width):
                if (table := lines.table_at(i, j)) is None:
                    continue
                keys, column = (
                    lines.keys(table, i, j),
                    columns[j] if table._parameters.columns else 0,
                )
                if (like := (id(keys), index, column)) not in shared:
                    shared[like] = Placement(table, keys, index, column)
                yield vertex_edges(i, j), shared[like]

    @cached_property
    def placements(self) -> dict[Junction, Placement]:
        """Each vertex in the order of reading, and then each bend that has a table."""
        return dict(self._placed_vertices()) | self.placed_bends

    @cached_property
    def boundary(self) -> dict[Edge, frozenset[Hashable]]:
        """The spins that each end may have, unless it is free."""
        edges = (
            (self.edge_at(End(side, k)), spin)
            for side, spins in zip(SIDES, self.sides, strict=True)
            for k, spin in enumerate(spins)
        )
        return {e: frozenset(self.lines.meant(e, spin)) for e, spin in edges if spin is not None}

    @property
    def rectangle(self) -> Rectangle:
        """What the kernel needs to know: the spins that each vertex, bend and side allows."""
        entries = {junction: placed.entries for junction, placed in self.placements.items()}
        idle = {edge: self.lines.spins(edge) for edge in self.lines.idle()}
        joined = [*self.joined, *((x[k], x[k + 2]) for x in self.holes for k in (0, 1))]
        return Rectangle(self.height, self.width, entries, joined, self.boundary, idle)
