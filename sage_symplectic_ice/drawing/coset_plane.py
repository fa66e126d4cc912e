"""The cosets of a cover of rank 2, round the point that the Weyl group fixes."""

import cmath
import colorsys
import math
from collections import Counter
from collections.abc import Sequence
from itertools import product

from ..core.polynomials.flint_library import fmpz_mat
from ..core.roots.cosets import Cosets
from ..support.arguments import Vector
from .polygon import HALF_WIDTH
from .scene import RGB, Dot, Label, Scene, Stroke
from .weight_plane import in_plane, xy

_GOLDEN_TURN = (3 - math.sqrt(5)) / 2


def _shortest_basis(a: complex, b: complex) -> tuple[complex, complex]:
    while abs(b := b - round((b / a).real) * a) < abs(a) - 1e-9:
        a, b = b, a
    return a, b


def _nearest_to_0(point: complex, a: complex, b: complex) -> complex:
    """Move a point by the lattice of a shortest basis."""
    point -= round((point / a).imag / (b / a).imag) * b
    point -= round((point / a).real) * a
    moved = (point + j * a + k * b for j, k in product((0, 1, -1), repeat=2))
    return min(moved, key=lambda x: round(abs(x), 6))


def _places(cosets: Cosets) -> list[tuple[int, complex]]:
    """Return for each coset its panel, and its place from rho."""
    datum, basis = cosets.datum, cosets.sublattice
    central: Vector = ()
    if len(basis) > 2:
        # For GL(3): one element of Y_n with the least positive sum, and two with the sum 0.
        rows = fmpz_mat([(sum(x), *x) for x in basis]).hnf().tolist()
        central, *basis = (tuple(map(int, row[1:])) for row in rows)
    a, b = _shortest_basis(*(in_plane(datum, x) for x in basis))
    places = []
    for y in map(cosets.element, range(cosets.count)):
        times, panel = divmod(sum(y), sum(central)) if central else (0, 0)
        point = in_plane(datum, cosets.less_rho(y)) - (times and times * in_plane(datum, central))
        places.append((panel, _nearest_to_0(point, a, b)))
    return places


def _color(number: int) -> RGB:
    return colorsys.hsv_to_rgb(
        number * _GOLDEN_TURN % 1, 0.45 + 0.2 * (number % 3), 1 - 0.25 * (number % 2)
    )


def coset_plane(cosets: Cosets, orbits: Sequence[int]) -> Scene:
    """Draw each coset in the colour of its entry of ``orbits``, and large if that orbit is free."""
    datum, scene, places, sizes = cosets.datum, Scene(), _places(cosets), Counter(orbits)
    panels = 1 + max(panel for panel, _ in places)
    across = math.ceil(math.sqrt(panels))
    reach = HALF_WIDTH * min(1, 1.6 / across)
    scale = min(1, 0.9 * reach / (max(abs(point) for _, point in places) or 1))
    centres = [complex(k % across, -(k // across) * 1.1) * 2.3 * reach for k in range(panels)]
    for k, centre in enumerate(centres):
        for beta in datum.positive_roots:
            mirror = cmath.rect(reach, cmath.phase(1j * in_plane(datum, beta.exponents)))
            scene.strokes.append(Stroke([xy(centre - mirror), xy(centre + mirror)], 0.5, 0.75))
        if len(cosets.basis) > 2:
            scene.labels.append(Label(xy(centre + 1.1j * reach), rf"y_1 + y_2 + y_3 = {k}", 8))
    spacing = abs(_shortest_basis(*(in_plane(datum, x) for x in cosets.basis[:2]))[0])
    radius, numbers = min(0.2, 0.42 * scale * spacing), {x: k for k, x in enumerate(sizes)}
    for (panel, point), orbit in zip(places, orbits, strict=True):
        size = radius if sizes[orbit] == datum.weyl_order else radius / 2
        scene.dots.append(Dot(xy(centres[panel] + scale * point), size, _color(numbers[orbit])))
    free = list(sizes.values()).count(datum.weyl_order)
    key = rf"\mathrm{{orbits}}: {len(sizes)}, \quad \mathrm{{free\ (large)}}: {free}"
    scene.labels.append(
        Label((centres[across - 1].real / 2, centres[-1].imag - reach - 0.4), key, 9)
    )
    return scene
