"""The picture of a state of any lattice, with spins or as lattice paths."""

from collections.abc import Mapping, Sequence

from .diagram import Diagram, Link, Outline, Spins
from .layout import Grid
from .scene import SMALL, Dot, Label, Scene, Stroke, arc, label_width, spin_radius

PATH_WIDTH = 2.2
GRID_SHADE = 0.7

# LaTeX for each vertex of each row. In ice, that of a bend follows those of its upper row.
WeightLabels = Sequence[Sequence[str]]


def _add_spins(scene: Scene, grid: Grid, spins: Spins) -> None:
    for k, row in enumerate(spins.vertical):
        for j, spin in enumerate(row):
            if grid.ends["top", j] <= k - 0.5 <= grid.ends["bottom", j]:
                scene.add_spin(grid.at(k - 0.5, j), spin)
    for k, row in enumerate(spins.horizontal):
        for j, spin in enumerate(row):
            if grid.ends["left", k] <= j - 0.5 <= grid.ends["right", k]:
                scene.add_spin(grid.at(k, j - 0.5), spin)
    tips = (grid.routes[x].tip for x in grid.outline.bends if x.has_table and x in grid.routes)
    scene.dots += [Dot(tip, 0.04, (0, 0, 0)) for tip in tips]


def _add_weights(
    scene: Scene, grid: Grid, k: int, weights: Sequence[str], of_bends: Mapping[Link, str]
) -> None:
    """Write the weights of a row's vertices, and that of a bend that goes down from its right end."""
    for j, tex in enumerate(weights):
        if tex:
            scene.labels.append(Label(grid.near(k, j, 0.09, -0.39), tex, SMALL, "left"))
    for bend, tex in of_bends.items():
        if bend.side == "right" and bend.span[0] == k:
            scene.labels.append(grid.routes[bend].label(tex))


def _width_for(weights: WeightLabels | None) -> float:
    return 0.4 + max((label_width(tex, SMALL) for row in weights or () for tex in row), default=0)


def spin_scene(
    outline: Outline, spins: Spins, weights: WeightLabels = (), of_bends: Sequence[str] = ()
) -> Scene:
    """Draw any spins, and perhaps a weight south-east of each vertex and beside each bend."""
    radius = max(map(spin_radius, {spin for rows in spins for row in rows for spin in row}))
    spacing = max(1.2, 4 * radius)
    dx, dy = max(spacing, _width_for([*weights, of_bends])), spacing + 0.5 * bool(weights)
    grid = Grid(outline, dx, dy, radius - spin_radius("+"))
    by_bend = {bend: tex for bend, tex in zip(outline.bends, of_bends, strict=False) if tex}
    others = {bend: tex for bend, tex in by_bend.items() if bend.side != "right"}
    scene = grid.frame(0, 10, grid.gap, weights=others)
    _add_spins(scene, grid, spins)
    for k, row in enumerate(weights):
        _add_weights(scene, grid, k, row, by_bend)
    return scene


def _add_paths(scene: Scene, grid: Grid, diagram: Diagram) -> None:
    """
    Follow the - spins down and to the right. Corners are round, so paths touch but never cross.
    """
    radius = 0.35 * min(grid.dx, grid.dy)
    for start in (j for j, spin in enumerate(diagram.vertical[0]) if spin == "-"):
        k, j, falling = 0, start, True
        points = [grid.at(-0.5, j)]
        while j < len(diagram.columns):
            if falling and diagram.horizontal[k][j + 1] == "-":
                points += arc(grid.near(k, j, radius, radius), radius, 180, 270, 5)
                falling = False
            elif not falling and diagram.vertical[k + 1][j] == "-":
                points += arc(grid.near(k, j, -radius, -radius), radius, 90, 0, 5)
                falling = True
            k, j = (k + 1, j) if falling else (k, j + 1)
        points.append(grid.at(k, grid.right_edge))
        if diagram.bends:
            points += arc(
                grid.at(k // 2 * 2 + 0.5, grid.right_edge), grid.dy / 2, -90 if k % 2 else 90, 0, 8
            )
        scene.strokes.append(Stroke(points, PATH_WIDTH))
        scene.dots.append(Dot(points[-1], 0.06, (0, 0, 0)))


def _add_line(scene: Scene, grid: Grid, line: str, paths: bool) -> None:
    """Draw type D's line through the tips of the bends. Its 0 is a path in one more column."""
    heights = [-0.5, *(2 * k + 0.5 for k in range(len(line) - 1)), 2 * len(line) - 2.5]
    for k, spin in enumerate(line):
        start, stop, middle = (
            grid.near(y, grid.right_edge, grid.dy / 2, 0)
            for y in (*heights[k : k + 2], 2 * k - 0.5)
        )
        width, shade = (PATH_WIDTH, 0) if paths and spin == "0" else (0.7, GRID_SHADE * paths)
        scene.strokes.append(Stroke([start, stop], width, shade))
        if paths:
            scene.dots += [Dot(stop, 0.06, (0, 0, 0))] * (spin == "0")
            scene.labels.append(Label((middle[0] + 0.12, middle[1]), spin, SMALL, "left"))
        else:
            scene.add_spin(middle, spin)


def state_scene(
    diagram: Diagram,
    paths: bool = False,
    charges: bool = False,
    names: bool = False,
    weights: WeightLabels | None = None,
) -> Scene:
    """Draw ice. A charge stands above its edge, a name north-west of its vertex, a weight south-east."""
    dx = dy = 1.0
    if paths:
        dy = 0.5
        dx = max(0.5, label_width(str(diagram.columns[0]), 8) + 0.12)
    if charges or names or weights:
        dy = 1.7 if weights else 1.3
        dx = max(1.6 if names else 1.2, _width_for(weights))
    grid = Grid(diagram.outline, dx, dy)
    if paths:
        _add_paths(scene := grid.frame(GRID_SHADE, 8), grid, diagram)
    else:
        _add_spins(scene := grid.frame(0, 10), grid, diagram.spins)
    _add_line(scene, grid, diagram.line, paths)
    for bend, reflects in zip(grid.outline.bends, diagram.reflections, strict=False):
        if reflects:
            scene.add_reflection(grid.routes[bend].tip)
    for k in range(len(diagram.labels)):
        for j, charge in enumerate(diagram.charges[k] if charges else ()):
            scene.labels.append(Label(grid.near(k, j - 0.5, 0, 0.32), str(charge), SMALL))
        for j, name in enumerate(diagram.names[k] if names else ()):
            scene.labels.append(
                Label(grid.near(k, j, -0.08, 0.2), vertex_tex(name), SMALL, "right")
            )
        if weights:
            width = len(diagram.columns)
            of_bend = dict(zip(grid.outline.bends[k // 2 :], weights[k][width:], strict=False))
            _add_weights(scene, grid, k, weights[k][:width], of_bend)
    return scene


def vertex_tex(name: str) -> str:
    """Write a vertex name such as ``a1`` in LaTeX."""
    return rf"\mathtt{{{name[0]}}}_{name[1]}"
