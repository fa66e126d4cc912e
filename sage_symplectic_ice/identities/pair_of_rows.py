"""Choose the rows, bends and R-matrices of a fish or a caduceus from what a user lists."""

from collections.abc import Iterable, Iterator, Sequence

from ..core.boltzmann.labels import AnySpin, Edges
from ..core.boltzmann.spins import ice_type
from ..core.polynomials.ratios import Ratio
from ..support.arguments import positive, sequence
from ..support.limits import Limit
from ..tables.any_spins import BendWeights, CrossingWeights, VertexWeights
from ..tables.ice_table import IceTable
from ..tables.r_matrix import Crossing, RMatrix
from ..tables.row_and_bend import Bend, BoltzmannWeights
from ..tables.spin_reader import RowTable, SpinReader, in_one_spelling, keys_by_spins
from ..tables.table import WeightTable, same_degree
from .tables_in_use import IceTables, TablesInUse, unused_error
from .yang_baxter import solve_yang_baxter

# The two rows of a pair.
UPPER, LOWER = 0, 1


def degree_and_tables(n: object, using: object, *rows: object) -> tuple[int, list[WeightTable]]:
    """Read the arguments ``n`` and ``using``. Tables tell their n, and so may stand in its place."""
    given = [using]
    if isinstance(n, WeightTable | list | tuple):
        n, given = None, [n, using]
    tables = []
    for x in given:
        for table in [x] if isinstance(x, WeightTable) else sequence(x or (), "using"):
            if not isinstance(table, WeightTable):
                raise TypeError(
                    "using must list BoltzmannWeights, RMatrix or Bend objects, or VertexWeights, "
                    f"CrossingWeights or BendWeights, got {table!r}"
                )
            tables.append(table)
    degrees = [] if n is None else [positive(n, "n")]
    degrees += [table._n for table in (*rows, *tables) if isinstance(table, WeightTable)]
    if not degrees:
        raise TypeError("n is missing; give it, or list your tables in using")
    return same_degree(degrees), tables


def _kind(row: object) -> str | None:
    if isinstance(row, BoltzmannWeights):
        return row.ice_type()
    return None if row is None or isinstance(row, VertexWeights) else ice_type(row)


def _row_of_spins(crossings: Sequence[WeightTable], row: int) -> VertexWeights:
    """Return a row that only makes known the spins that the R-matrices have on its strand."""
    crossing = crossings[-1 if row == LOWER else 0]
    spins = crossing._spins_at(row, row + 2)
    return VertexWeights({(spin, 0, spin, 0): 0 for spin in spins}, crossing._n)


class PairOfRows:
    """
    An upper and a lower row, each given as a table, as an ice type or as ``None``.

    Tables of the ice go to the places of their types. All others are taken in the order listed.
    """

    def __init__(
        self,
        rows: tuple[object, object],
        n: int,
        tables: Sequence[WeightTable],
        limit: Limit,
        vertical_spins: Iterable[AnySpin] | None,
    ) -> None:
        self.limit, self._solved = limit, dict[tuple[RowTable, RowTable], Crossing]()
        # Each R-matrix reads the vertical spins again.
        is_spent_once = isinstance(vertical_spins, Iterator)
        self.vertical_spins = list(vertical_spins or ()) if is_spent_once else vertical_spins
        self.kinds = _kind(rows[UPPER]), _kind(rows[LOWER])
        by_type = IceTable if all(self.kinds) else ()
        self.ice = IceTables(n, [x for x in tables if isinstance(x, by_type)])
        ordered = [x for x in tables if not isinstance(x, by_type)]
        self.bends = [x for x in ordered if isinstance(x, Bend | BendWeights)]
        self.crossings = [x for x in ordered if isinstance(x, Crossing)]
        self.own_rows = self._own_rows(rows, [x for x in ordered if isinstance(x, RowTable)])
        self.tables = [*tables, *filter(None, self.own_rows)]
        self.readers = [
            SpinReader(own or BoltzmannWeights(str(kind), n), is_vertical=False)
            for own, kind in zip(self.own_rows, self.kinds, strict=True)
        ]
        self.is_ice = all(isinstance(x.table, BoltzmannWeights) for x in self.readers)

    def _own_rows(self, rows: Sequence[object], listed: list[RowTable]) -> list[RowTable | None]:
        """Return each row's table, or ``None`` if it is the ice's."""
        own = [x if isinstance(x, RowTable) else None for x in rows]
        free = [
            row
            for row, kind in enumerate(self.kinds)
            if own[row] is None and (BoltzmannWeights, (kind,)) not in self.ice.own
        ]
        for table in listed[len(free) :]:
            if table not in (*own, *listed[: len(free)]):
                raise ValueError(f"there are only two rows, so the {table} is one too many")
        for k, row in enumerate(free):
            if listed:
                own[row] = listed[min(k, len(listed) - 1)]
            elif self.kinds[row] is None and row == LOWER and isinstance(rows[UPPER], RowTable):
                own[row] = own[UPPER]
            elif self.kinds[row] is None and self.crossings:
                own[row] = _row_of_spins(self.crossings, row)
            elif self.kinds[row] is None:
                raise TypeError("a row is missing; give an ice type or a table for each of the two")
        return own

    def _are_rows_alike(self) -> bool:
        rows = [reader.table for reader in self.readers]
        upper, lower = in_one_spelling(in_one_spelling(rows, is_vertical=True), is_vertical=False)
        return upper == lower

    def _types(self, first: int, second: int) -> tuple[str, ...]:
        return tuple(filter(None, (self.kinds[first], self.kinds[second])))

    def _row(self, row: int) -> RowTable:
        return self.own_rows[row] or self.ice.table(BoltzmannWeights, (str(self.kinds[row]),))

    def _bend(self, upper: int, lower: int) -> WeightTable:
        kinds = self._types(upper, lower)
        if upper < len(self.bends):
            return self.bends[upper]
        has_other_type = self.is_ice and len(set(kinds)) == 2
        if self.bends and not has_other_type and (Bend, kinds) not in self.ice.own:
            if not self._are_rows_alike():
                raise ValueError(
                    "the two rows differ, so the bend with the rows exchanged may differ too; "
                    "list it second in using, even if it is the same table"
                )
            return self.bends[0]
        if len(kinds) < 2:
            raise TypeError("VertexWeights have no standard bend; list BendWeights in using")
        return self.ice.table(Bend, kinds)

    def _crossing(self, first: int, second: int) -> WeightTable:
        if self.crossings:
            return self.crossings[2 * first + second if len(self.crossings) == 4 else 0]
        kinds = self._types(first, second)
        if (RMatrix, kinds) not in self.ice.own:
            rows = self._row(first), self._row(second)
            if any(isinstance(x, VertexWeights) or x._changes or x._modified for x in rows):
                if rows not in self._solved:
                    self._solved[rows] = self._only_solution(rows)
                return self._solved[rows]
            kinds = tuple(x.ice_type() for x in rows if isinstance(x, BoltzmannWeights))
        return self.ice.table(RMatrix, kinds)

    def _only_solution(self, rows: tuple[RowTable, RowTable]) -> Crossing:
        solutions = solve_yang_baxter(*rows, self.limit, self.vertical_spins)
        kinds = [x.ice_type() for x in rows if isinstance(x, BoltzmannWeights)]
        name = f"{'-'.join(kinds)} R-matrix" if len(kinds) == 2 else "R-matrix"
        if not solutions:
            raise ValueError(
                f"these vertex weights have no {name}: only 0 solves their Yang-Baxter equation"
                + "; if they are cut off at a largest spin, give vertical_spins" * (len(kinds) < 2)
            )
        if len(solutions) > 1:
            raise ValueError(
                f"these vertex weights have no single {name}, but a space of dimension "
                f"{len(solutions)}; choose one with solve_yang_baxter, and list it in using"
            )
        return solutions[0]

    def _on_rows(
        self, table: WeightTable, weights: dict[Edges, Ratio], rows: Sequence[int]
    ) -> dict[Edges, Ratio]:
        """Return the weights of a table whose edges lie on these rows, by the rows' own spins."""
        if self.is_ice and isinstance(table, IceTable):
            return weights
        keys = keys_by_spins(table, [self.readers[row] for row in rows])
        return {spins: weights[key] for spins, key in keys.items() if key in weights}

    def bend(
        self, in_use: TablesInUse, upper: int, z: Ratio, labels: Sequence[int] | None = None
    ) -> dict[Edges, Ratio]:
        """Return the weights of the bend that has this one of the two rows on top, at ``z``."""
        table = self._bend(upper, 1 - upper)
        return self._on_rows(table, in_use.at(table, [z], labels), (upper, 1 - upper))

    def crossing(
        self,
        in_use: TablesInUse,
        rows: tuple[int, int],
        z: Sequence[Ratio],
        labels: Sequence[int] | None = None,
    ) -> dict[Edges, Ratio]:
        """Return the weights of the R-matrix that is listed, or else of the one that fits the rows."""
        table = self._crossing(*rows)
        return self._on_rows(table, in_use.at(table, z, labels), rows * 2)

    @property
    def spin_pairs(self) -> int:
        """The number of ways to put spins on the two rows."""
        return len(self.readers[UPPER].spins) * len(self.readers[LOWER].spins)

    def require_counts(self, statement: str, bends: int, crossings: int) -> None:
        """Refuse more bends than the statement has, or R-matrices that cannot be told their places."""
        for table in self.bends[bends:]:
            if table != self.bends[0]:
                raise unused_error(statement.lower(), table)
        one_serves = crossings == 1 or not any(self.kinds) or self._are_rows_alike()
        if len(self.crossings) not in (0, crossings, int(one_serves)):
            order = ": upper-upper, upper-lower, lower-upper and lower-lower" * (crossings == 4)
            raise ValueError(
                f"{statement.lower()} of these rows takes {('one R-matrix', 'four R-matrices')[crossings == 4]}"
                f"{order}; using lists {len(self.crossings)}"
            )


def has_own_spins(tables: Sequence[WeightTable]) -> bool:
    """Say whether a bend and R-matrices on a user's own spins are listed, and no row of any kind."""
    return set(map(type, tables)) == {BendWeights, CrossingWeights}
