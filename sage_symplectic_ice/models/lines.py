"""The rows and columns of a model as lines: the tables along each, and the spins that it can have."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import TypeAlias

from ..core.boltzmann.labels import Edges, Spelling, any_spin
from ..core.linear.contraction import label_order
from ..core.model_sums.rectangle import Edge, classes
from ..tables.row_and_bend import BoltzmannWeights
from ..tables.spin_reader import RowTable, SpinReader, only_spin

# One table for a whole row, or one for each place, with None where there is no vertex.
Row: TypeAlias = RowTable | tuple[RowTable | None, ...]
# A direction, and the position of a row from the top or of a column from the left.
Line: TypeAlias = tuple[str, int]
# The spin that a model has for each spin of a table.
_Respelling: TypeAlias = dict[Hashable, Hashable]


def line_of(edge: Edge) -> Line:
    """Return the row or the column along which an edge lies."""
    direction, i, j = edge
    return direction, i if direction == "horizontal" else j


def distinct_tables(rows: Iterable[Row]) -> list[RowTable]:
    """Return the tables of some rows in the order of reading. Equal ones may both be there."""
    tables = chain.from_iterable(row if isinstance(row, tuple) else [row] for row in rows)
    return list({id(table): table for table in tables if table is not None}.values())


def _in_one_spelling(readers: Sequence[SpinReader]) -> dict[SpinReader, _Respelling]:
    """Spell each spin as any ice does, or else as the first table that has it."""
    spelling = Spelling()
    ice_first = sorted(readers, key=lambda reader: not isinstance(reader.table, BoltzmannWeights))
    spelled = {reader: spelling.adopt(reader.spins) for reader in ice_first}
    if any(isinstance(x.table, BoltzmannWeights) and not x.is_vertical for x in readers):
        # For n = 1 a charge says nothing, so a bare sign is the spin that the ice has.
        for spins in spelled.values() if readers[0].table._n == 1 else ():
            for spin, sign in spins.items():
                if sign in ("+", "-") and (sign, 0) not in spins.values():
                    spins[spin] = sign, 0
    return spelled


class Lines:
    """
    Reads a user's spins for any edge of a model.

    Spins that print alike are one spin along a line, and along lines that are ``joined`` end to end. A
    line with no vertex has the spins of those it is joined to, or else all of its direction.
    """

    def __init__(
        self, rows: Sequence[Row], width: int, joined: Iterable[tuple[Edge, Edge]]
    ) -> None:
        self.rows, self.width = rows, width
        self._joined = classes((line_of(first), line_of(second)) for first, second in joined)
        self._has_whole_rows = not any(isinstance(row, tuple) for row in rows)
        self._readers: dict[tuple[int, str], SpinReader] = {}
        self._keys: dict[tuple[int, int, int], dict[Edges, Edges]] = {}
        self._in_one_spelling = cache(_in_one_spelling)
        self._along, self._spellings = cache(self._readers_along), cache(self._spellings_along)
        self._readings = cache(self._readings_at)

    def table_at(self, i: int, j: int) -> RowTable | None:
        """Return the table at a place, counted from 0 at the top left."""
        row = self.rows[i]
        return row[j] if isinstance(row, tuple) else row

    def _reader(self, table: RowTable, direction: str) -> SpinReader:
        if (key := (id(table), direction)) not in self._readers:
            self._readers[key] = SpinReader(table, direction == "vertical")
        return self._readers[key]

    def _readers_along(self, line: Line) -> list[SpinReader]:
        direction, k = line
        if direction == "horizontal":
            tables = distinct_tables([self.rows[k]])
        elif self._has_whole_rows and k:
            return self._along((direction, 0))
        else:
            tables = distinct_tables([tuple(self.table_at(i, k) for i in range(len(self.rows)))])
        return [self._reader(table, direction) for table in tables]

    def _spellings_along(self, line: Line) -> dict[SpinReader, _Respelling]:
        lines = self._joined.get(line, [line])
        readers = [reader for x in lines for reader in self._along(x)] or [
            self._reader(table, x) for x, _ in lines for table in distinct_tables(self.rows)
        ]
        return self._in_one_spelling(tuple(dict.fromkeys(readers)))

    def nearest(self, edge: Edge) -> SpinReader | None:
        """Return the reader of the first vertex after an edge, or else of the last before it."""
        direction, i, j = edge
        is_row = direction == "horizontal"
        start, length = (j, self.width) if is_row else (i, len(self.rows))
        for k in chain(range(start, length), reversed(range(start))):
            if (table := self.table_at(i, k) if is_row else self.table_at(k, j)) is not None:
                return self._reader(table, direction)
        return None

    def _readings_at(self, edge: Edge) -> Iterable[tuple[SpinReader, _Respelling]]:
        spellings, reader = self._spellings(line_of(edge)), self.nearest(edge)
        return spellings.items() if reader is None else [(reader, spellings[reader])]

    def spins(self, edge: Edge) -> list[Hashable]:
        """Return in order the spins that the tables know for an edge."""
        found = {spin for _, spins in self._readings(edge) for spin in spins.values()}
        return sorted(found, key=label_order)

    def meant(self, edge: Edge, value: object) -> list[Hashable]:
        """Return the spins that ``value`` stands for on an edge, if any."""
        found: list[Hashable] = []
        for reader, spins in self._readings(edge):
            found += [spins[x] for x in reader.meant(value)] or {any_spin(value)} & {
                *spins.values()
            }
        return list(dict.fromkeys(found))

    def required(self, edge: Edge, value: object, where: str) -> list[Hashable]:
        """Return what is :meth:`meant`, or say that the edge has no such spin."""
        if spins := self.meant(edge, value):
            return spins
        (reader, _), *_ = self._readings(edge)
        return reader.required(value, where)

    def one(self, edge: Edge, value: object, where: str) -> Hashable:
        """Return the spin that is meant, where there must be just one."""
        return only_spin(self.required(edge, value, where), value, where)

    def keys(self, table: RowTable, i: int, j: int) -> dict[Edges, Edges]:
        """Return, in order, the spins that a vertex allows, each with its key in its ``table``."""
        across, down = (
            self._spellings(line)[self._reader(table, line[0])]
            for line in (("horizontal", i), ("vertical", j))
        )
        if (like := (id(table), id(across), id(down))) not in self._keys:
            keys = {(across[x[0]], down[x[1]], across[x[2]], down[x[3]]): x for x in table._ratios}
            self._keys[like] = {spins: keys[spins] for spins in sorted(keys, key=label_order)}
        return self._keys[like]

    def idle(self) -> Iterator[Edge]:
        """Yield the first edge of each line that has no vertex."""
        starts = chain(
            (("horizontal", i, 0) for i in range(len(self.rows))),
            (("vertical", 0, j) for j in range(self.width)),
        )
        return (edge for edge in starts if not self._along(line_of(edge)))
