"""Read the arguments of a vertex model, or say what is wrong with them."""

from collections.abc import Hashable, Iterator, Mapping

from ..core.boltzmann.labels import any_spin, edge_text, listed_spins
from ..core.model_sums.rectangle import end_edge, side_edges
from ..support.arguments import integer, integers, sequence
from ..tables.spin_reader import RowTable
from ..tables.table import same_degree
from .lines import Lines, Row, distinct_tables
from .specification import SIDES, BendTable, End, Joint, Side, Specification

_Listed = tuple[object, ...] | None


def _row(row: object, number: int) -> Row:
    if isinstance(row, RowTable):
        return row
    if not isinstance(row, list | tuple):
        raise TypeError(
            f"rows must list VertexWeights or BoltzmannWeights, or lists of them, got {row!r}"
        )
    for table in row:
        if table is not None and not isinstance(table, RowTable):
            raise TypeError(
                f"row {number} must list VertexWeights or BoltzmannWeights, with None where there "
                f"is no vertex, got {table!r}"
            )
    return tuple(row)


def _rows(rows: object) -> list[Row]:
    if isinstance(rows, RowTable):
        raise TypeError("rows must list a table for each row, as in [table] * 3; got one table")
    read = [_row(row, number) for number, row in enumerate(sequence(rows, "rows"), 1)]
    if not read:
        raise ValueError("rows is empty; list a table for each row")
    return read


def _width(rows: list[Row], top: _Listed, bottom: _Listed) -> int:
    lengths = [len(side) for side in (top, bottom) if side is not None]
    if lengths and lengths[0] != lengths[-1]:
        raise ValueError(
            f"top and bottom must have the same length, one spin for each column, "
            f"got {lengths[0]} and {lengths[-1]}"
        )
    listed = {number: len(row) for number, row in enumerate(rows, 1) if isinstance(row, tuple)}
    if not lengths and not listed:
        raise ValueError(
            "neither top nor bottom gives the width; list one, with None for each free edge, "
            "as in top=[None] * 3"
        )
    width, *_ = *lengths, *listed.values()
    for number, length in listed.items():
        if length != width:
            raise ValueError(
                f"row {number} has the wrong length: it needs a table for each of the {width} "
                f"columns, got {length}; put None where there is no vertex"
            )
    if not width:
        raise ValueError("the width is 0; top and bottom need at least one column")
    return width


def _simplest(row: Row) -> Row:
    """A row that lists one table throughout is that table, so that its model is the same."""
    if isinstance(row, tuple) and row[0] is not None and row.count(row[0]) == len(row):
        return row[0]
    return row


def _end(end: object, height: int, columns: range) -> End:
    if not isinstance(end, tuple | list) or len(end) != 2 or end[0] not in SIDES:
        raise ValueError(
            f"there is no end {end!r}; an end is ('left', row), ('right', row), ('top', column) "
            "or ('bottom', column)"
        )
    side, number = end[0], integer(end[1], f"the number of the end {end!r}")
    numbers = range(1, height + 1) if side in SIDES[2:] else columns
    if number not in numbers:
        known = f"rows are 1 to {height}" if side in SIDES[2:] else "columns are "
        known += f"{columns[0]} down to {columns[-1]}" * (side in SIDES[:2])
        raise ValueError(f"there is no end {(side, number)}; the {known}")
    return End(side, numbers.index(number))


def _ends(key: object, height: int, columns: range) -> tuple[End, End]:
    pair = sequence(key, "the key of a bend, which is (end, end) or (upper row, lower row),", 2)
    if any(isinstance(end, tuple | list | str) for end in pair):
        first, second = (_end(end, height, columns) for end in pair)
        if first == second:
            raise ValueError(f"a bend joins two different ends, got {first.named(columns)} twice")
        return first, second
    rows = upper, lower = integers(pair, "the rows (upper, lower) of a bend")
    if not 1 <= upper < lower <= height:
        raise ValueError(
            f"a bend joins an upper row to a lower one, of the rows 1 to {height}, got {rows}"
        )
    return End("right", upper - 1), End("right", lower - 1)


def _described(end: End, columns: range) -> str:
    side, number = end.named(columns)
    return f"the {side} end of {'row' if end.is_of_row else 'column'} {number}"


def _bends(bends: object, height: int, columns: range) -> Iterator[Joint]:
    items = bends.items() if isinstance(bends, Mapping) else bends
    taken: dict[End, object] = {}
    for item in items if isinstance(bends, Mapping | list | tuple) else [bends]:  # type: ignore[attr-defined]
        if not isinstance(item, tuple) or len(item) != 2:
            raise TypeError(f"bends must be a dictionary such as {{(1, 2): table}}, got {bends!r}")
        key, table = item
        ends = _ends(key, height, columns)
        if table is not None and not isinstance(table, BendTable):
            raise TypeError(
                f"the bend {key} must be BendWeights or a Bend, or None to make its ends one edge, "
                f"got {table!r}"
            )
        for end in ends:
            if end in taken:
                raise ValueError(
                    f"{_described(end, columns)} is in two bends, {taken[end]} and {key}; keep one"
                )
            taken[end] = key
        if table is None:
            yield (min(ends), max(ends)), None
            continue
        for names, kind in zip(table._parameters, ("row", "column"), strict=False):
            if names and all(end.is_of_row != (kind == "row") for end in ends):
                raise ValueError(
                    f"the bend {key} has the {kind} parameter {names[0]}, but is at the end of no "
                    f"{kind}; give it a table without {kind}_parameters"
                )
        yield ends, table


def _side(side: str, values: _Listed, lines: Lines) -> Side:
    edges = side_edges(side, len(lines.rows), lines.width)
    if values is None:
        return (None,) * len(edges)
    if len(values) != len(edges):
        raise ValueError(
            f"{side} has the wrong length: it needs a spin for each of the {len(edges)} rows, "
            f"got {len(values)}"
        )
    spins: list[Hashable] = []
    for k, (value, edge) in enumerate(zip(values, edges, strict=True), 1):
        if value is None:
            spins.append(None)
            continue
        meant = lines.required(edge, value, f"edge {k} of the {side} side")
        spins.append(meant[0] if len(meant) == 1 else any_spin(value))
    return tuple(spins)


def _require_fitting_bends(specification: Specification) -> None:
    columns, lines = specification.columns, specification.lines
    for ends, table in specification.bends:
        for end in ends:
            if (spin := specification.sides[SIDES.index(end.side)][end.position]) is not None:
                raise ValueError(
                    f"{_described(end, columns)} has both a bend and the spin {edge_text(spin)}; "
                    f"put None for it in {end.side}"
                )
        if table is None:
            first, second = (set(lines.spins(specification.edge_at(end))) for end in ends)
            if first and second and first.isdisjoint(second):
                raise ValueError(
                    f"{' and '.join(_described(end, columns) for end in ends)} have no spin in "
                    "common, so they cannot be one edge; join them by BendWeights"
                )


def read_specification(
    rows: object, sides: tuple[object, ...], bends: object, z: object, first_column: object
) -> Specification:
    """Return the description of a model, or say what is wrong with it."""
    tables = _rows(rows)
    listed = [
        x if x is None else listed_spins(x, side) for side, x in zip(SIDES, sides, strict=True)
    ]
    height, width = len(tables), _width(tables, *listed[:2])
    if not (vertices := distinct_tables(tables)):
        raise ValueError("the lattice has no vertex; put a table in at least one place of rows")
    first = integer(first_column, "first_column")
    columns = range(first, first + width)[::-1]
    joints = sorted(_bends({} if bends is None else bends, height, columns), key=lambda x: x[0])
    same_degree(x._n for x in (*vertices, *(table for _, table in joints)) if x is not None)
    tables = list(map(_simplest, tables))
    joined = (
        (end_edge(*x, height, width), end_edge(*y, height, width))
        for (x, y), table in joints
        if table is None
    )
    lines = Lines(tables, width, joined)
    spins = tuple(_side(side, values, lines) for side, values in zip(SIDES, listed, strict=True))
    indices = range(1, height + 1) if z is None else z
    signed = integers(indices, "z (a signed index for each row)", height)
    if 0 in signed:
        raise ValueError("z cannot hold 0; an index i stands for z_i, and -i for 1/z_i")
    specification = Specification(tuple(tables), spins, tuple(joints), signed, first, lines)
    _require_fitting_bends(specification)
    if specification.parameters.columns and first < 0:
        raise ValueError(
            f"first_column must not be negative, since it numbers the variables "
            f"{specification.parameters.columns[0]}; got {first}"
        )
    return specification
