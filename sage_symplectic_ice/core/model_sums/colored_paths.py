r"""
A state of the coloured ice from its rows: the way that each path takes, and the literal weight.

A state is given by the column and the colour of each path above each row. A *run* is the part of a
path that lies along one row. The weight is the product over every site, wall and turn, taken one at
a time, so it shares only the tables with the sums over the trellis.

EXAMPLES:

At rank 1 a path comes down in column 2 with the colour -1. It runs right to column 1, steps down,
and runs left out of the lattice::

    sage: from sage_symplectic_ice.core.model_sums.colored_paths import exit_colors, runs_by_row
    sage: runs = runs_by_row((((2, -1),), ((1, -1),))); runs
    [[Run(color=-1, start=(2, -1), end=(1, -1))],
     [Run(color=-1, start=(1, -1), end=None)]]
    sage: exit_colors(runs)
    (-1,)
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...support.arguments import Vector
from ...support.types import Value
from ..boltzmann.colored_weights import (
    Carried,
    Color,
    Factor,
    color_order,
    column_sites,
    site_moves,
    turn_move,
    wall_move,
    weight_of,
)
from ..boltzmann.spins import DELTA, GAMMA
from ..polynomials.gauss import GaussSums

# The column and the colour of a path on a vertical edge: the site that it goes through.
Position = tuple[int, Color]
# The positions above each row, from left to right.
PathRows = tuple[tuple[Position, ...], ...]


def left_to_right(position: Position) -> tuple[int, tuple[bool, int]]:
    """Sort the sites of a row."""
    return -position[0], color_order(position[1])


class Run(NamedTuple):
    """A path along a row. It has no ``start`` if it comes from the turn, and no ``end`` if it leaves."""

    color: Color
    start: Position | None
    end: Position | None


def _by_path(row: Sequence[Position]) -> dict[int, Position]:
    return {abs(position[1]): position for position in row}


def _row_name(row: int) -> str:
    return f"the {(GAMMA, DELTA)[row % 2]} row of pair {row // 2 + 1}"


def _checked_runs(row: int, runs: list[Run]) -> list[Run]:
    """Put the runs of a row in the order in which it is read, and see that they do not overlap."""
    is_rightward = row % 2 == 0
    for color, start, end in runs:
        if start and end and (end[0] < start[0]) != is_rightward:
            raise ValueError(
                f"in {_row_name(row)} paths move {'right' if is_rightward else 'left'}, but "
                f"colour {color} goes from column {start[0]} to column {end[0]}"
            )

    def is_before(first: Position | None, second: Position | None) -> bool:
        if first is None or second is None:
            return False
        return (left_to_right(first) < left_to_right(second)) == is_rightward

    started = sorted((x for x in runs if x.start), key=lambda x: left_to_right(x.start or (0, 0)))
    ordered = [x for x in runs if not x.start] + started[:: 1 if is_rightward else -1]
    for first, second in pairwise(ordered):
        if not is_before(first.end, second.start):
            raise ValueError(
                f"in {_row_name(row)} the colours {first.color} and {second.color} would share a "
                "horizontal edge"
            )
    return ordered


def runs_by_row(rows: PathRows) -> list[list[Run]]:
    """Return the runs in each row in the order of reading, or say why these rows are no state."""
    result: list[list[Run]] = []
    levels = [*map(_by_path, rows), {}]
    for row, (above, below) in enumerate(pairwise(levels)):
        coming: dict[int, tuple[Color, Position | None]] = {c: (x[1], x) for c, x in above.items()}
        if row % 2:
            coming |= {abs(x.color): (-x.color, None) for x in result[-1] if x.end is None}
        for path, (column, color) in below.items():
            if path not in coming:
                raise ValueError(f"colour {color} is below {_row_name(row)}, but does not enter it")
            if color != coming[path][0]:
                raise ValueError(
                    f"colour {coming[path][0]} becomes {color} in {_row_name(row)}, "
                    "but only the turn adds or removes a bar"
                )
            if column == 0 and color < 0:
                raise ValueError(f"column 0 has no site for the barred colour {color}")
        if row % 2 and len(coming) - len(below) != 1:
            raise ValueError(
                f"one path must leave on the left of {_row_name(row)}, not {len(coming) - len(below)}"
            )
        runs = [Run(color, start, below.get(path)) for path, (color, start) in coming.items()]
        result.append(_checked_runs(row, [x for x in runs if x.start is None or x.start != x.end]))
    return result


def exit_colors(runs: Sequence[Sequence[Run]]) -> Vector:
    """Return the colours on the left of the Delta rows."""
    return tuple(row[-1].color for row in runs[1::2])


def left_charges(runs: Sequence[Sequence[Run]], walls: int) -> Vector:
    """Return how many walls each pair passes empty, which is N plus the exponent of its z."""
    charges = []
    for upper, lower in zip(runs[::2], runs[1::2], strict=True):
        rightward = sum((x.start or (0,))[0] - (x.end or (0,))[0] for x in upper)
        leftward = sum((x.end or (walls,))[0] - (x.start or (0,))[0] for x in lower)
        charges.append(2 * walls - rightward - leftward)
    return tuple(charges)


def _row_factors(
    kind: str,
    sites: Sequence[Position],
    above: set[Position],
    below: set[Position],
    edge: Carried,
    n: int,
) -> Iterator[tuple[Carried, Factor | None]]:
    """Yield what goes on from each wall and site, and its weight: ``None`` if no line allows it."""
    for site in sites if kind == GAMMA else reversed(sites):
        has_wall = site[1] == 1
        if has_wall and kind == GAMMA:
            edge, factor = wall_move(kind, edge, n)
            yield edge, factor
        moves = site_moves(kind, site[1], edge, site in above)
        edge, _, found = next((x for x in moves if x[1] == (site in below)), (edge, False, None))
        yield edge, found
        if has_wall and kind == DELTA:
            edge, factor = wall_move(kind, edge, n)
            yield edge, factor


def state_weight(rows: PathRows, gauss: GaussSums[Value], z: Sequence[Value]) -> Value:
    """Return the product of the weights of every site, wall and turn, taken one at a time."""
    rank, walls, weight = len(rows[0]), rows[0][0][0] + 1, gauss.one
    sites = [(column, c) for column in range(walls)[::-1] for c in column_sites(rank, column)]
    levels = [*map(set, rows), set()]
    for pair, charge in enumerate(left_charges(runs_by_row(rows), walls)):
        edge = Carried(0, charge % gauss.n)
        for row, kind, x in ((2 * pair, GAMMA, 1 / z[pair]), (2 * pair + 1, DELTA, z[pair])):
            steps = list(_row_factors(kind, sites, levels[row], levels[row + 1], edge, gauss.n))
            if kind == GAMMA:
                steps.append(turn_move(steps[-1][0]))
            edge, factors = steps[-1][0], [factor for _, factor in steps if factor]
            if len(factors) < len(steps):
                return gauss.zero
            weight = weight * weight_of(factors, gauss, x)
    return weight
