"""The picture of coloured paths, in text and as a scene."""

import colorsys
from collections import defaultdict
from collections.abc import Sequence

from ..core.boltzmann.colored_weights import Color
from ..core.model_sums.colored_paths import PathRows, Position, Run, left_to_right
from .diagram import Outline, Spins, paired_rows
from .grid import GRID_SHADE, PATH_WIDTH
from .layout import Grid
from .lettering import barred_latex, barred_text
from .scene import RGB, SMALL, XY, Label, Scene, Stroke, arc
from .text import lattice_lines

Runs = Sequence[Sequence[Run]]

# Okabe and Ito's colours, which stay apart under colour blindness, with dark and light in turn.
_PALETTE = [
    (0, 114, 178),
    (230, 159, 0),
    (0, 0, 0),
    (86, 180, 233),
    (213, 94, 0),
    (0, 158, 115),
    (204, 121, 167),
]
_LANE = 0.15
_CORNER = 0.16


def _paint(path: int) -> RGB:
    if path > len(_PALETTE):
        return colorsys.hsv_to_rgb(path * 0.382 % 1, 0.8, 0.45 + 0.35 * (path % 2))
    red, green, blue = _PALETTE[path - 1]
    return red / 255, green / 255, blue / 255


def _outline(rows: PathRows) -> Outline:
    labels = [sign * i for i in range(1, len(rows[0]) + 1) for sign in (-1, 1)]
    return Outline(range(rows[0][0][0], -1, -1), labels, paired_rows(len(labels)))


def _by_column(row: Sequence[Position]) -> defaultdict[int, list[Color]]:
    colors = defaultdict(list)
    for column, color in row:
        colors[column].append(color)
    return colors


def colored_lines(rows: PathRows, runs: Runs) -> list[str]:
    """Return the colours on a grid, with ``~`` for a bar and ``.`` for an empty edge."""
    outline = _outline(rows)
    columns, walls = list(map(int, outline.columns)), len(outline.columns)
    vertical = [
        [",".join(map(barred_text, colors[column])) or "." for column in columns]
        for colors in map(_by_column, (*rows, ()))
    ]
    horizontal = [["."] * (walls + 1) for _ in runs]
    for k, row in enumerate(runs):
        for color, start, end in row:
            # The turn is past column 0, and the exit before the first column.
            ends = start[0] if start else -1, end[0] if end else walls if k % 2 else -1
            for column in range(min(ends), max(ends)):
                horizontal[k][walls - 1 - column] = barred_text(color)
    return lattice_lines(outline, Spins(vertical, horizontal))


def _rounded(points: Sequence[XY]) -> list[XY]:
    """Round the right angles, so that two paths that touch are not taken to cross."""
    result = [points[0]]
    for before, (x, y), after in zip(points, points[1:], points[2:], strict=False):
        (ax, ay), (bx, by) = ((p[0] - x, p[1] - y) for p in (before, after))
        first, second = abs(ax) + abs(ay), abs(bx) + abs(by)
        if not first or not second or abs(ax * bx + ay * by) > 1e-9:
            result.append((x, y))
            continue
        radius = min(_CORNER, first / 2, second / 2)
        for c, s in arc((1, 1), 1, 270, 180, 5):
            a, b = radius * c / first, radius * s / second
            result.append((x + a * ax + b * bx, y + a * ay + b * by))
    return [*result, points[-1]]


class _Paths:
    """Gives each colour that ever uses a column a lane of its own there, in the order of the sites."""

    def __init__(self, rows: PathRows) -> None:
        outline = _outline(rows)
        self.lanes = _by_column(sorted({x for row in rows for x in row}, key=left_to_right))
        widest = max(map(len, self.lanes.values()))
        self.grid = Grid(outline, max(0.7, 0.45 + _LANE * widest), 0.7)

    def at(self, k: float, position: Position) -> XY:
        column, color = position
        lanes = self.lanes[column]
        offset = _LANE * (lanes.index(color) - (len(lanes) - 1) / 2)
        return self.grid.near(k, int(self.grid.outline.columns[0]) - column, offset, 0)

    def pieces(self, top: Position, runs: Runs) -> list[tuple[Color, list[XY]]]:
        """Follow one path from the top to its exit, in one piece for each colour that it has."""
        pieces = [(top[1], [self.at(-0.5, top)])]
        for k, (color, start, end) in (
            (k, run) for k, row in enumerate(runs) for run in row if abs(run.color) == abs(top[1])
        ):
            points = pieces[-1][1]
            points += [self.at(k, x) for x in (start, end) if x]
            if end is None and k % 2:
                points.append(self.grid.at(k, -0.5))
            elif end is None:
                turn = self.grid.bend((k, k + 1))
                points += turn[: len(turn) // 2 + 1]
                pieces.append((-color, turn[len(turn) // 2 :]))
        return pieces


def colored_scene(rows: PathRows, runs: Runs) -> Scene:
    """Draw each path in its colour, dashed where it has a bar, and name it at both ends."""
    paths = _Paths(rows)
    scene = paths.grid.frame(GRID_SHADE, SMALL, gap=0.25, number_shade=0.45)
    for top in rows[0]:
        pieces = paths.pieces(top, runs)
        for color, points in pieces:
            paint = _paint(abs(color))
            scene.strokes.append(Stroke(_rounded(points), PATH_WIDTH, 0, paint, color < 0))
        (x, y), (left, height) = pieces[0][1][0], pieces[-1][1][-1]
        scene.labels += [
            Label((x, y + 0.22), barred_latex(top[1]), 9),
            Label((left - 0.1, height), barred_latex(pieces[-1][0]), 9, "right"),
        ]
    return scene
