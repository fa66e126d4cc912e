"""The exponents of a Whittaker function of rank 2, in the plane in which the Weyl group reflects."""

import cmath
import math
from collections.abc import Iterable
from functools import partial

from ..core.roots.datum import RootDatum
from ..support.arguments import Vector
from .polygon import HALF_WIDTH, add_classes
from .scene import XY, Label, Scene, Stroke


def _simple_roots(datum: RootDatum) -> tuple[complex, complex]:
    """Return them with their true lengths and angle, and with rho to the upper right."""
    first, second = (math.sqrt(root.q / datum.form) for root in datum.simple_roots)
    bond = datum.cartan_matrix[0][1] * datum.cartan_matrix[1][0]
    angle = math.acos(-math.sqrt(bond) / 2)
    return cmath.rect(first, math.pi / 2 - angle), cmath.rect(second, math.pi / 2)


def in_plane(datum: RootDatum, exponents: Vector) -> complex:
    """Return the place of a weight, where a short root has length 1."""
    (a, b), (c, d) = datum.cartan_matrix
    (x, y), alpha = datum.pairings(exponents), _simple_roots(datum)
    return ((x * d - y * c) * alpha[0] + (y * a - x * b) * alpha[1]) / (a * d - b * c)


def xy(point: complex) -> XY:
    """Return the coordinates of a point."""
    return point.real, point.imag


def weight_plane(datum: RootDatum, n: int, top: Vector, support: Iterable[Vector]) -> Scene:
    """Draw each exponent vector in the colour of its coset, inside the orbit of ``-top``."""
    alpha, scene, unscaled = _simple_roots(datum), Scene(), partial(in_plane, datum)
    scale, corners = HALF_WIDTH / abs(unscaled(top)), [tuple(-x for x in top)]
    for step in range(datum.weyl_order):
        corners.append(datum.simple_roots[step % 2].reflect(corners[-1]))
    for beta in datum.positive_roots:
        mirror = cmath.rect(HALF_WIDTH + 0.3, cmath.phase(1j * unscaled(beta.exponents)))
        scene.strokes.append(Stroke([xy(-mirror), xy(mirror)], 0.5, 0.75))
    polygon = sorted((scale * unscaled(x) for x in set(corners)), key=cmath.phase)
    scene.strokes.append(Stroke([xy(x) for x in (*polygon, polygon[0])]))

    # The simple roots stand beside the polygon, at its scale if that can be seen.
    origin, length = complex(-HALF_WIDTH - 1.0, HALF_WIDTH - 0.8), min(max(scale, 0.5), 0.8)
    for label, root in zip(datum.labels, alpha, strict=True):
        tip, unit = origin + length * root, root / abs(root)
        barbs = [tip - 0.16 * unit * cmath.rect(1, side) for side in (0.4, -0.4)]
        scene.strokes += [Stroke([xy(end), xy(tip)], 0.9) for end in (origin, *barbs)]
        scene.labels.append(Label(xy(tip + 0.3 * unit), rf"\alpha_{{{label}}}", 9))
    lowest = scale * unscaled(corners[0])
    scene.labels.append(Label(xy(lowest - 0.25 - 0.3j), r"-(\lambda + \rho)", 9, "right"))

    def coset(exponents: Vector) -> Vector:
        return tuple(root.pairing(exponents) % root.period(n) for root in datum.simple_roots)

    classes = {xy(scale * unscaled(x)): coset(x) for x in support}
    add_classes(scene, classes, min(0.15, 0.45 * scale), "cosets")
    return scene
