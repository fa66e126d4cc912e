r"""
The weights of the coloured ice. The ice, the proof and the manual all read them from here.

A column is a *wall* and then a *site* for each colour, whose vertical edge is empty or holds that
colour. A *turn* joins a Gamma row to the Delta row below it. A row is read in the direction of its
paths: rightward for Gamma, and leftward for Delta. Nothing here loops over the residues, since the
proof calls it with n in the millions.

REFERENCES: the sites of a Gamma row follow the type A model of Brubaker, Buciumas, Bump and
Gustafsson, *Metaplectic Iwahori Whittaker functions and supersymmetric lattice models*,
arXiv:2012.15778. Column 0 and the turn were found by computation.

EXAMPLES:

A path that reaches the site of its own colour, empty on top, goes on or turns down::

    sage: from sage_symplectic_ice.core.boltzmann.colored_weights import Carried, site_moves
    sage: [(going, is_down) for going, is_down, _ in site_moves('Gamma', 2, Carried(2), False)]
    [(colour 2, False), (charge 0, True)]
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ...support.types import Value
from ..polynomials.gauss import GaussSums
from .spins import DELTA, GAMMA
from .vertex_weights import Formula

# The colours 1, ..., r, and -c for c with a bar.
Color = int
# The colours on a vertical edge, in their order.
Colors = tuple[Color, ...]


class Carried(NamedTuple):
    """What a horizontal edge carries: a path of some colour or, if ``color`` is 0, a charge."""

    color: Color
    charge: int = 0

    def __repr__(self) -> str:
        return f"colour {self.color}" if self.color else f"charge {self.charge}"


def color_order(color: Color) -> tuple[bool, int]:
    """Sort colours as ``1 < ... < r < -r < ... < -1``."""
    return color < 0, color


def column_sites(rank: int, column: int) -> Colors:
    """Return the sites of a column from left to right. Column 0 has none with a bar."""
    return (*range(1, rank + 1), *range(-rank, 0 if column else -rank))


# At the site of colour c: what comes in, the top, what goes on, and the bottom. A dot is an empty
# vertical edge, x is anything, a any charge, and 0 the charge 0. The colour e has its own site
# earlier along the row, and d is any other, c included.
SITE_WEIGHTS: dict[str, Formula] = {
    "x . x .": lambda K, a, z: 1,
    "a c a c": lambda K, a, z: K.g(a),
    "e c e c": lambda K, a, z: K.v,
    "d c d c": lambda K, a, z: 1,
    "c . 0 c": lambda K, a, z: 1 - K.v,
    "0 c c .": lambda K, a, z: 1,
}
# A wall, on the left of each column, lets a path pass and lowers a charge by 1.
WALL_WEIGHTS: dict[tuple[str, str], Formula] = {
    (GAMMA, "path"): lambda K, a, z: z,
    (GAMMA, "charge"): lambda K, a, z: 1,
    (DELTA, "path"): lambda K, a, z: 1,
    (DELTA, "charge"): lambda K, a, z: z,
}
# The turn keeps a charge, and gives a colour its bar or takes it away.
TURN_WEIGHTS: dict[str, Formula] = {
    "charge": lambda K, a, z: 1,
    "barred": lambda K, a, z: 1,
    "unbarred": lambda K, a, z: K.v,
}

# A line of one of the tables, and the charge at which it is taken.
Factor = tuple[Formula, int]


def weight_of(factors: Iterable[Factor], gauss: GaussSums, z: Value) -> Value:
    """Return the product of the factors in a row with this ``z``."""
    weight = gauss.one
    for formula, charge in factors:
        weight = weight * formula(gauss, charge, z)
    return weight


def _letters(kind: str, site: Color, coming: Carried) -> str:
    """Return the letters of ``SITE_WEIGHTS`` that stand for ``coming``."""
    if not coming.color:
        return "xa" if coming.charge else "xa0"
    if coming.color == site:
        return "xdc"
    is_earlier = (color_order(coming.color) < color_order(site)) == (kind == GAMMA)
    return "xe" if is_earlier else "xd"


def site_moves(
    kind: str, site: Color, coming: Carried, has_top: bool
) -> Iterator[tuple[Carried, bool, Factor]]:
    """Yield what may go on from a site, whether its bottom is then occupied, and the weight."""
    letters = _letters(kind, site, coming)
    for line, formula in SITE_WEIGHTS.items():
        first, top, then, bottom = line.split()
        if first in letters and (top == "c") == has_top:
            going = coming if then == first else Carried(site if then == "c" else 0)
            yield going, bottom == "c", (formula, coming.charge)


def wall_move(kind: str, coming: Carried, n: int) -> tuple[Carried, Factor]:
    """Return what goes on from a wall, and the weight."""
    if coming.color:
        return coming, (WALL_WEIGHTS[kind, "path"], 0)
    return Carried(0, (coming.charge - 1) % n), (WALL_WEIGHTS[kind, "charge"], coming.charge)


def turn_move(coming: Carried) -> tuple[Carried, Factor]:
    """Return what the turn hands from the Gamma row to the Delta row, and the weight."""
    line = "charge" if not coming.color else "barred" if coming.color < 0 else "unbarred"
    return Carried(-coming.color, coming.charge), (TURN_WEIGHTS[line], coming.charge)


class ColumnMove(NamedTuple):
    """One way across the wall and the sites of a column."""

    going: Carried
    bottom: Colors
    factors: tuple[Factor, ...]


class Row:
    """Crosses the columns of a row of one ``kind``, and remembers what each site allows."""

    def __init__(self, kind: str, n: int) -> None:
        self.kind, self.n = kind, n
        self._at_site = cache(lambda *arguments: list(site_moves(kind, *arguments)))

    def _across_wall(self, move: ColumnMove) -> ColumnMove:
        going, factor = wall_move(self.kind, move.going, self.n)
        return ColumnMove(going, move.bottom, (*move.factors, factor))

    def column_moves(
        self, sites: Sequence[Color], coming: Carried, top: Colors
    ) -> list[ColumnMove]:
        """Return every way across a column that has these ``sites``, from left to right."""
        is_rightward, start = self.kind == GAMMA, ColumnMove(coming, (), ())
        partial: list[tuple[Carried, Colors, tuple[Factor, ...]]]
        partial = [self._across_wall(start) if is_rightward else start]
        for site in sites if is_rightward else reversed(sites):
            partial = [
                (going, (*bottom, site) if has_bottom else bottom, (*factors, factor))
                for carried, bottom, factors in partial
                for going, has_bottom, factor in self._at_site(site, carried, site in top)
            ]
        if is_rightward:
            return [ColumnMove(*move) for move in partial]
        return [self._across_wall(ColumnMove(x, bottom[::-1], f)) for x, bottom, f in partial]
