"""The identities that move R-vertices: Yang-Baxter along the rows, and reflection at the turns."""

from collections.abc import Collection, Mapping, Sequence

from ..core.boltzmann.colored_crossings import COLORED_R_WEIGHTS, colored_r_weights
from ..core.boltzmann.colored_weights import (
    Carried,
    Color,
    column_sites,
    site_moves,
    turn_move,
    wall_move,
    weight_of,
)
from ..core.boltzmann.crossed_rows import BOUNDARY, yang_baxter_sides
from ..core.boltzmann.spins import DELTA, GAMMA
from ..core.linear.contraction import Labels, Tensor, tensor
from ..core.polynomials.ratios import Ratio
from ..support.progress import track
from .comparison import Comparison
from .setting import Setting

# No case with a nonzero term has more than three colours, so those of rank 2 serve for every rank.
RANK = 2
COLORS = column_sites(RANK, 1)


def carried(charges: Collection[int], colors: Sequence[Color] = COLORS) -> list[Carried]:
    """Return all that a horizontal edge may carry."""
    return [*map(Carried, colors), *(Carried(0, a) for a in charges)]


def _vertex(kind: str, coming: Carried, top: bool, going: Carried, bottom: bool) -> Labels:
    """Return the edges of a move as left, top, right and bottom."""
    return (coming, top, going, bottom) if kind == GAMMA else (going, top, coming, bottom)


def _site(setting: Setting, kind: str, z: Ratio, color: Color) -> dict[Labels, Ratio]:
    return {
        _vertex(kind, coming, top, going, bottom): weight_of([factor], setting.gauss, z)
        for coming in carried(setting.charges)
        for top in (False, True)
        for going, bottom, factor in site_moves(kind, color, coming, top)
    }


def _past_wall(setting: Setting, kind: str) -> list[int]:
    """Return the charges on the right of a wall that has those of the setting on its left."""
    return [(a + (1 if kind == DELTA else -1)) % setting.n for a in setting.charges]


def _wall(setting: Setting, kind: str, z: Ratio) -> dict[Labels, Ratio]:
    """A wall is a vertex whose vertical edges are always empty."""
    weights = {}
    for coming in carried(setting.charges if kind == GAMMA else _past_wall(setting, kind)):
        going, factor = wall_move(kind, coming, setting.n)
        weights[_vertex(kind, coming, False, going, False)] = weight_of([factor], setting.gauss, z)
    return weights


def yang_baxter(comparison: Comparison, setting: Setting) -> None:
    """Move each R-vertex across each site, and across a wall."""
    for kinds in track(COLORED_R_WEIGHTS, "Yang-Baxter equation"):
        name, rows = "-".join(kinds), list(zip(kinds, setting.z, strict=True))
        # Crossing k stands on the right of the first k sites of a column.
        crossings = [
            colored_r_weights(
                kinds, setting.gauss, setting.z, _passed(COLORS[:k]), [setting.charges] * 2
            )
            for k in range(len(COLORS) + 1)
        ]
        for k, color in enumerate(COLORS):
            x, y = (_site(setting, kind, z, color) for kind, z in rows)
            sides = yang_baxter_sides(x, y, crossings[k], crossings[k + 1])
            comparison.compare_networks(setting, f"{name} at the site {color}", sides, BOUNDARY)
        shifted = [_past_wall(setting, kind) for kind in kinds]
        beyond = colored_r_weights(kinds, setting.gauss, setting.z, _passed(()), shifted)
        x, y = (_wall(setting, kind, z) for kind, z in rows)
        sides = yang_baxter_sides(x, y, crossings[-1], beyond)
        comparison.compare_networks(setting, f"{name} at a wall", sides, BOUNDARY)


def _passed(sites: Sequence[Color]) -> Mapping[Color, bool]:
    return {color: color in sites for color in COLORS}


def reflection(comparison: Comparison, setting: Setting) -> None:
    """Exchange two turns, through a Delta-Delta vertex on one side and a Gamma-Gamma one on the other."""
    gauss, (zi, zj), turn = setting.gauss, setting.z, {}
    for coming in carried(setting.charges):
        going, factor = turn_move(coming)
        turn[coming, going] = weight_of([factor], gauss, gauss.one)

    def crossing(edges: str, kinds: tuple[str, str], *z: Ratio) -> Tensor:
        passed = _passed(column_sites(RANK, 0))
        return tensor(edges, colored_r_weights(kinds, gauss, z, passed, [setting.charges] * 2))

    # The digit is the row. Edges go from x, at the turns, to e, on the left.
    lhs = [
        crossing("y3 e2 x2 x3", (DELTA, GAMMA), zi, 1 / zj),
        tensor("e1 x2", turn),
        tensor("x3 x4", turn),
        crossing("e4 e3 y3 x4", (DELTA, DELTA), zi, zj),
    ]
    rhs = [
        crossing("e3 y2 x2 x3", (DELTA, GAMMA), zj, 1 / zi),
        tensor("x1 x2", turn),
        tensor("x3 e4", turn),
        crossing("e2 e1 x1 y2", (GAMMA, GAMMA), 1 / zj, 1 / zi),
        tensor("", {(): zi ** (2 * setting.n)}),
    ]
    comparison.compare_networks(setting, "two turns", [lhs, rhs], "e1 e2 e3 e4")
