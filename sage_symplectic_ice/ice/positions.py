"""Between the rows of positions that a user sees in types B and D, and the columns that are stored."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..core.boltzmann.reflecting_bends import MINUS, PLUS
from ..core.ice_sums.lattice import Lattice
from ..patterns.interleaving import Rows
from ..patterns.turning import TurningPatterns, line_of, turn_of
from ..support.arguments import Vector, rational, sequence

Positions = tuple[Fraction | int, ...]


def listed(row: Iterable[object]) -> str:
    """Write fractions as a user types them."""
    return f"[{', '.join(map(str, row))}]"


def _positions(lattice: Lattice, row: Sequence[int], line: int = PLUS) -> Positions:
    positions = [column and lattice.position(column) for column in row]
    return (*positions[:-1], -positions[-1] if line == MINUS else positions[-1])


def rows_of_positions(lattice: Lattice, data: Rows) -> list[Positions]:
    """Return the rows of a state. The last entry of an a row has the sign of the line."""
    rows: list[Positions] = []
    for k in range(0, len(data) - 2, 3):
        a_row, turn, b_row = data[k : k + 3]
        rows += _positions(lattice, a_row, line_of(a_row, turn)), _positions(lattice, b_row)
    return rows


def _columns(lattice: Lattice, row: Positions, name: str, box: Sequence[tuple[int, int]]) -> Vector:
    if len(row) != len(box):
        raise ValueError(f"row {name} must have length {len(box)}, got {listed(row)}")
    columns = [x and x + 1 - lattice.position(1) for x in row]
    if any(column.denominator != 1 for column in columns):
        kind = "integers" if lattice.position(1) == 1 else "halves of odd integers, or 0"
        raise ValueError(f"the entries of row {name} must be {kind}, got {listed(row)}")
    for x, column, bounds in zip(row, columns, box, strict=True):
        if x < 0 or not bounds[0] <= column <= bounds[1]:
            low, high = _positions(lattice, bounds)
            raise ValueError(
                f"the rows do not interleave: the entry {x} of row {name} must lie between {low} and {high}"
            )
    if len(set(columns) - {0}) < len(columns) - columns.count(0):
        raise ValueError(
            f"the pattern must be strict, but row {name} = {listed(row)} repeats an entry"
        )
    return tuple(map(int, columns))


def _read_reflections(reflections: object, rank: int) -> list[bool]:
    if reflections is None:
        return [False] * rank
    flags = sequence(reflections, "reflections (True or False for each bend)", rank)
    if any(flag not in (False, True) for flag in flags):
        raise ValueError(f"reflections must hold True or False for each bend, got {list(flags)}")
    return list(map(bool, flags))


def read_state(
    lattice: Lattice, arrays: TurningPatterns, given: object, reflections: object
) -> Rows:
    """Return the data of a state, or say which row or bend is at fault."""
    rows = [
        tuple(rational(x, "each entry of a row") for x in sequence(row, "a row"))
        for row in sequence(given, "the rows")
    ]
    if len(rows) != 2 * lattice.rank:
        raise ValueError(
            f"a pattern of rank {lattice.rank} has {2 * lattice.rank} rows, got {len(rows)}"
        )
    if rows[0] != (top := _positions(lattice, lattice.top, lattice.line)):
        raise ValueError(f"the top row must be {listed(top)}, got {listed(rows[0])}")
    data = [lattice.top, turn_of(lattice.line, False)]
    pairs = zip(
        rows[1::2], [*rows[2::2], ()], _read_reflections(reflections, lattice.rank), strict=True
    )
    for i, (b_row, a_row, reflects) in enumerate(pairs, 1):
        data.append(_columns(lattice, b_row, f"b_{i}", arrays.box(data)))
        is_minus = arrays.bend.family == "D" and any(x < 0 for x in a_row[-1:])
        sizes = (*a_row[:-1], -a_row[-1]) if is_minus else a_row
        data.append(_columns(lattice, sizes, f"a_{i}", arrays.box(data)))
        turn, allowed = turn_of(MINUS if is_minus else PLUS, reflects), arrays.turns_after(data)
        if turn[0] not in {x[0] for x in allowed}:
            raise ValueError(
                f"bend {i} is empty, so the last entry of row a_{i} must change its sign; "
                f"got {listed(a_row)} under {listed(rows[2 * i - 2])}"
            )
        if turn not in allowed:
            raise ValueError(f"bend {i} has a path, so it cannot reflect")
        data.append(turn)
    return tuple(data)
