"""A picture as strokes, dots and labels, which both Sage graphics and TikZ can render."""

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..core.boltzmann.labels import sign_and_charge
from .lettering import edge_latex

XY = tuple[float, float]
RGB = tuple[float, float, float]

# One unit of a scene, on paper. Labels are sized in points, so the scale must be fixed.
UNIT_POINTS = 32.0
SPIN_RADIUS = 0.17
SMALL = 7.5


class Stroke(NamedTuple):
    """A polygonal line, ``width`` points wide, in a ``color`` or a ``shade`` from 0, black, to 1."""

    points: list[XY]
    width: float = 0.7
    shade: float = 0.0
    color: RGB | None = None
    is_dashed: bool = False


class Dot(NamedTuple):
    """A disc with a black rim."""

    center: XY
    radius: float
    color: RGB


class Label(NamedTuple):
    """LaTeX mathematics, whose ``align`` side (left, center or right) is at ``point``."""

    point: XY
    tex: str
    size: float = 10
    align: str = "center"
    shade: float = 0.0


def label_width(tex: str, size: float) -> float:
    """Return a generous width of a label, in units."""
    if tex.startswith(r"\frac{") and tex.endswith("}") and tex.count("}{") == 1:
        return max(label_width(part, size) for part in tex.split("}{"))
    plain = re.sub(
        r"\\(left|right|frac|mathrm|mathtt|overline|bar|grave|acute|hat|tilde|breve|d?dot\b|check)|[{}^_ ]",
        "",
        tex,
    )
    plain = re.sub(r"\\[A-Za-z]+", "M", plain)
    operators = sum(map(plain.count, "+-="))
    return (0.62 * len(plain) + 0.6 * operators) * size / UNIT_POINTS


def spin_radius(spin: Hashable) -> float:
    """Return the radius of the disc that holds a spin."""
    if spin in ("+", "-") or sign_and_charge(spin):
        return SPIN_RADIUS
    return max(SPIN_RADIUS, 0.45 * label_width(edge_latex(spin), SMALL) + 0.04)


@dataclass
class Scene:
    """Strokes lie under dots, the marks on dots over them, and labels on top."""

    strokes: list[Stroke] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    marks: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add_spin(self, center: XY, spin: Hashable, side: int = 0) -> None:
        """
        Draw + as a black cross on white, - as a white bar on black, and write any other on white.

        A charge goes above its sign, or on the ``side`` -1 or 1.
        """
        if decorated := sign_and_charge(spin):
            (x, y), (spin, charge) = center, decorated
            point = (x + 0.24 * side, y + 0.32 * (not side))
            self.labels.append(Label(point, str(charge), SMALL, ("center", "left", "right")[side]))
        if spin == "+" or spin == "-":
            self._add_sign(center, spin)
        else:
            self.dots.append(Dot(center, spin_radius(spin), (1, 1, 1)))
            self.labels.append(Label(center, edge_latex(spin), SMALL))

    def add_reflection(self, center: XY) -> None:
        """Mark a bend that reflects, with a red diamond."""
        (x, y), r = center, 0.11
        corners = [(x + r, y), (x, y + r), (x - r, y), (x, y - r)]
        self.marks.append(Stroke([*corners, *corners[:2]], 2.0, color=(0.8, 0.1, 0.1)))

    def _add_sign(self, center: XY, sign: Hashable) -> None:
        (x, y), arm = center, 0.6 * SPIN_RADIUS
        shade = float(sign == "-")
        self.dots.append(Dot(center, SPIN_RADIUS, (1 - shade,) * 3))
        self.marks.append(Stroke([(x - arm, y), (x + arm, y)], 0.8 + 0.4 * shade, shade))
        if sign == "+":
            self.marks.append(Stroke([(x, y - arm), (x, y + arm)], 0.8))

    def bounds(self) -> tuple[float, float, float, float]:
        """Return the least and greatest x, then y, with a margin."""
        points = [point for stroke in self.strokes for point in stroke.points]
        points += [dot.center for dot in self.dots]
        for (x, y), tex, size, align, _ in self.labels:
            width = label_width(tex, size)
            left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
            points += [(left, y), (left + width, y)]
        xs, ys = zip(*points, strict=True)
        return min(xs) - 0.3, max(xs) + 0.3, min(ys) - 0.4, max(ys) + 0.4


def arc(center: XY, radius: float, start: float, stop: float, steps: int = 16) -> list[XY]:
    """Return points along a circle, between two angles in degrees."""
    angles = (math.radians(start + (stop - start) * k / steps) for k in range(steps + 1))
    return [(center[0] + radius * math.cos(a), center[1] + radius * math.sin(a)) for a in angles]
