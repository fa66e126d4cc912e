"""What the argument says of a pair of rows along which one path moves."""

from collections.abc import Iterator, Mapping
from functools import cache

from ..core.boltzmann.colored_weights import (
    Carried,
    Color,
    Colors,
    Row,
    column_sites,
    turn_move,
    weight_of,
)
from ..core.boltzmann.spins import DELTA, GAMMA
from ..core.linear.contraction import Labels
from ..core.polynomials.graded import accumulate
from ..core.polynomials.ratios import Ratio
from ..support.progress import tick
from .comparison import Comparison, Terms
from .crossing_identities import COLORS, RANK
from .operators import LONG, Laurent, applied
from .setting import Setting

# The occupied vertical edges of one level, by their columns.
Level = Mapping[int, Colors]
# The left charge, the horizontal edge, and the occupied vertical edges between the two rows.
_Frontier = tuple[int, Carried, frozenset[tuple[int, Colors]]]


class _Pair:
    """A Gamma row at 1/z over a Delta row at z, joined by the turn. Here z is the last variable."""

    def __init__(self, setting: Setting) -> None:
        self._setting, gauss, z = setting, setting.gauss, setting.z[-1]
        rows = {GAMMA: (Row(GAMMA, setting.n), 1 / z), DELTA: (Row(DELTA, setting.n), z)}

        @cache
        def across(
            kind: str, is_last: bool, coming: Carried, top: Colors
        ) -> list[tuple[Carried, Colors, Ratio]]:
            row, x = rows[kind]
            moves = row.column_moves(column_sites(RANK, int(not is_last)), coming, top)
            return [(going, bottom, weight_of(fs, gauss, x)) for going, bottom, fs in moves]

        self._across = across

    def sums(self, walls: int, top: Level, bottom: Level) -> Iterator[tuple[int, Carried, Ratio]]:
        """Yield the sum over the states for each left charge, and each edge that leaves."""
        gauss, z = self._setting.gauss, self._setting.z[-1]
        sums: dict[_Frontier, Ratio]
        sums = {(c, Carried(0, c), frozenset()): gauss.one for c in self._setting.charges}
        for column in reversed(range(walls)):
            tick()
            before, sums = sums, {}
            for (c, edge, middle), total in before.items():
                for going, below, w in self._across(GAMMA, not column, edge, top.get(column, ())):
                    level = middle | {(column, below)} if below else middle
                    accumulate(sums, (c, going, level), total * w)
        before, sums = sums, {}
        for (c, edge, middle), total in before.items():
            going, factor = turn_move(edge)
            accumulate(sums, (c, going, middle), total * weight_of([factor], gauss, z))
        for column in range(walls):
            tick()
            before, sums = sums, {}
            for (c, edge, middle), total in before.items():
                above = dict(middle).get(column, ())
                for going, below, w in self._across(DELTA, not column, edge, above):
                    if below == bottom.get(column, ()):
                        accumulate(sums, (c, going, middle - {(column, above)}), total * w)
        return ((c, edge, total) for (c, edge, _), total in sums.items())


def _stated(setting: Setting, color: Color, m: int) -> list[tuple[Color, Laurent]]:
    """Return the argument's table, for a path that enters in column m, by the colour that leaves."""
    v, plain = setting.gauss.v, abs(color)
    f: Laurent = {(0, -m): setting.gauss.one}
    if color < 0:
        return [(plain, f), (-plain, applied(setting, LONG, f))]
    unbarred = [applied(setting, LONG, f), {(0, -m): 1 - v}]
    return [*((plain, x) for x in unbarred), (-plain, {(0, -m): v})]


def one_path(comparison: Comparison, setting: Setting) -> None:
    """Sum the first pair of rows for the identity, and a last pair that one path enters."""
    pair, n, z = _Pair(setting), setting.n, setting.z[-1]

    def found(where: Labels, walls: int, top: Level, bottom: Level) -> Terms:
        return (((*where, c, edge), x) for c, edge, x in pair.sums(walls, top, bottom))

    def stated(
        where: Labels, walls: int, color: Color, f: Laurent
    ) -> Iterator[tuple[Labels, Ratio]]:
        for (_, e), coefficient in f.items():
            yield (*where, (walls + e) % n, Carried(color)), coefficient * z**e

    # The path with the last colour goes all the way round, and crosses the other in both rows.
    first, other = COLORS[-1], {1: (COLORS[-2],)}
    lhs = [x for x in found((), 3, {2: (first,), **other}, other) if x[0][-1] == Carried(-first)]
    rhs = stated((), 3, -first, {(0, -2): setting.gauss.one})
    comparison.compare(setting, "the first path", lhs, rhs)

    # For n up to 6 the columns span two periods. Every other path has a vacant column on its left.
    for m in range(n + 8):
        for color in (1, -1) if m else (1,):
            where, walls = (f"column {m}", Carried(color)), m + 1 + m % 2
            rhs = (x for y, f in _stated(setting, color, m) for x in stated(where, walls, y, f))
            comparison.compare(
                setting, "the last pair", found(where, walls, {m: (color,)}, {}), rhs
            )
