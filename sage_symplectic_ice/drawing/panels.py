"""Pictures of single vertices, R-vertices and bends, each with its weight."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from .scene import XY, Label, Scene, Stroke, arc, label_width, spin_radius

ARM = 0.55

# Where each edge ends, in the order in which the tables list the spins.
_ENDS: dict[str, list[XY]] = {
    "vertex": [(-ARM, 0), (0, ARM), (ARM, 0), (0, -ARM)],
    "crossing": [(-ARM, -0.4), (-ARM, 0.4), (ARM, 0.4), (ARM, -0.4)],
    "bend": [(-0.3, 0.4), (-0.3, -0.4)],
}


class Panel(NamedTuple):
    """A title, the spin on each edge, and a weight. A bend may have a line's spins first and last."""

    title: str
    spins: Sequence[Hashable]
    weight: str


def _add_panel(scene: Scene, shape: str, panel: Panel, center: XY, scale: float) -> None:
    x, y = center
    ends = [(x + scale * right, y + scale * up) for right, up in _ENDS[shape]]
    if shape == "bend":
        scene.strokes.append(Stroke([ends[0], *arc(center, 0.4 * scale, 90, -90), ends[1]]))
    else:
        scene.strokes += [Stroke(ends[0::2]), Stroke(ends[1::2])]
    if len(panel.spins) > len(ends):
        top, bottom = ((x + 0.4 * scale, y + up * scale) for up in (0.7, -0.7))
        scene.strokes.append(Stroke([top, bottom]))
        ends = [top, *ends, bottom]
    for end, spin in zip(ends, panel.spins, strict=True):
        scene.add_spin(end, spin, -1 if end[0] < x else 1)
    if panel.title:
        scene.labels.append(Label((x, y + scale), panel.title, 9))
    scene.labels.append(
        Label((x, y - (1.15 if len(ends) == len(_ENDS[shape]) else 1.3) * scale), panel.weight, 9)
    )


def panel_scene(shape: str, panels: Sequence[Panel], width: float = 15) -> Scene:
    """Draw panels of one ``shape`` (vertex, crossing or bend) in rows of about this width."""
    scale = max([1, *(spin_radius(spin) / 0.3 for panel in panels for spin in panel.spins)])
    step = max([2.4 * scale, *(label_width(panel.weight, 9) + 0.3 for panel in panels)])
    height = scale * (
        3.0 if any(x.title or len(x.spins) > len(_ENDS[shape]) for x in panels) else 2.4
    )
    per_row, scene = max(1, int(width // step)), Scene()
    for k, panel in enumerate(panels):
        row, column = divmod(k, per_row)
        _add_panel(scene, shape, panel, (column * step, -row * height), scale)
    if not panels:
        scene.labels.append(Label((0, 0), "0"))
    return scene
