"""The crystal of rho for G2, by its weights, with the elements that gather cells marked."""

import cmath
import math
from collections import defaultdict

from sage.all import Graphics, RootSystem, crystals, line, point

import sage_symplectic_ice as api
from sage_symplectic_ice.core.roots.datum import standard_datum
from sage_symplectic_ice.drawing.weight_plane import in_plane, xy

STYLES = {
    "$G(b) = 0$": {"color": "white"},
    "$G(b) = J$": {"color": "#2166ac"},
    r"$G(b) \ne J$": {"color": "#d6301f", "marker": "D"},
}


def _place(weight: object) -> complex:
    return in_plane(standard_datum("G", 2), tuple(map(int, weight.to_vector())))


def g2_crystal() -> Graphics:
    cover, space = api.MetaplecticCover("G2"), RootSystem("G2").weight_space()
    integral, by_weight = cover.whittaker_integral([]), defaultdict(list)
    for b in crystals.LSPaths(space.rho()):
        weight = cover.tokuyama_weight(b)
        gathers = weight != integral.cell(cover.decorations(b).lusztig_datum)
        by_weight[space(b.weight())].append(2 if gathers else int(weight != 0))
    corners = sorted(map(_place, space.rho().orbit()), key=cmath.phase)
    picture = line(list(map(xy, (*corners, corners[0]))), color="gray", zorder=0)
    dots = defaultdict(list)
    for weight, kinds in by_weight.items():
        for k, kind in enumerate(sorted(kinds)):
            x = _place(weight) + cmath.rect(0.12 * (len(kinds) > 1), math.tau * k / len(kinds))
            dots[kind].append(xy(x))
    for kind, (label, style) in enumerate(STYLES.items()):
        picture += point(dots[kind], size=45, markeredgecolor="black", legend_label=label, **style)
    picture.set_legend_options(loc=(1.0, 0.75), shadow=False)
    picture.set_aspect_ratio(1)
    picture.axes(False)
    return picture
