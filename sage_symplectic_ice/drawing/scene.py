"""A picture as strokes, dots and labels, which both Sage graphics and TikZ can render."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float]

# One unit of a scene, on paper. Labels are sized in points, so the scale must be fixed.
UNIT_POINTS = 32.0
SPIN_RADIUS = 0.17


class Stroke(NamedTuple):
    """A polygonal line, ``width`` points wide; its ``shade`` runs from 0, black, to 1, white."""

    points: list[Point]
    width: float = 0.7
    shade: float = 0.0


class Dot(NamedTuple):
    """A disc with a black rim."""

    center: Point
    radius: float
    color: tuple[float, float, float]


class Label(NamedTuple):
    """LaTeX mathematics, whose ``align`` side (left, center or right) is at ``point``."""

    point: Point
    tex: str
    size: float = 10
    align: str = "center"


def label_width(tex: str, size: float) -> float:
    """Return a generous width of a label, in units."""
    if tex.startswith(r"\frac{") and tex.endswith("}") and tex.count("}{") == 1:
        return max(label_width(part, size) for part in tex.split("}{"))
    plain = re.sub(r"\\(left|right|frac|mathrm|mathtt|overline|bar)|[{}^_ ]", "", tex)
    plain = re.sub(r"\\[A-Za-z]+", "M", plain)
    operators = sum(map(plain.count, "+-="))
    return (0.62 * len(plain) + 0.6 * operators) * size / UNIT_POINTS


@dataclass
class Scene:
    """Strokes lie under dots, the marks on dots over them, and labels on top."""

    strokes: list[Stroke] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    marks: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add_spin(self, center: Point, sign: str) -> None:
        """Draw + as a black cross on white, and - as a white bar on black."""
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
        for (x, y), tex, size, align in self.labels:
            width = label_width(tex, size)
            left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
            points += [(left, y), (left + width, y)]
        xs, ys = zip(*points, strict=True)
        return min(xs) - 0.3, max(xs) + 0.3, min(ys) - 0.4, max(ys) + 0.4


def arc(center: Point, radius: float, start: float, stop: float, steps: int = 16) -> list[Point]:
    """Return points along a circle, between two angles in degrees."""
    angles = (math.radians(start + (stop - start) * k / steps) for k in range(steps + 1))
    return [(center[0] + radius * math.cos(a), center[1] + radius * math.sin(a)) for a in angles]
