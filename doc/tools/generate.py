"""Make the manual's pictures, and write them out with its tables."""

from pathlib import Path

from crystal_picture import g2_crystal
from lattice_pictures import lattice_pictures
from sage.all import Graphics, graphics_array
from sage.plot.multigraphics import GraphicsArray
from sketches import sketches
from tables import TABLES

import sage_symplectic_ice as api


def factorial_weights() -> api.BoltzmannWeights:
    return api.BoltzmannWeights("Gamma", 1).replace(
        a2=lambda a, z, t, w: z - t * w,
        b1=lambda a, z, t: t,
        b2=lambda a, z, w: z + w,
        c1=lambda a, z, t: (1 + t) * z,
        row_parameters=["t"],
        column_parameters=["w"],
    )


def bosons() -> api.VertexModel:
    weights = {}
    for m in range(4):
        weights[0, m, 0, m], weights[1, m, 1, m] = 1, lambda z: z
    for m in range(3):
        weights[0, m + 1, 1, m] = 1
        weights[1, m, 0, m + 1] = lambda z, t, m=m: z * (1 - t ** (m + 1))
    table = api.VertexWeights(weights, parameters=["t"])
    return api.VertexModel([table] * 3, [1, 0, 2, 0], [0] * 4, [0] * 3, [1] * 3)


def half_turn() -> api.VertexModel:
    plain = api.VertexWeights(dict.fromkeys(["++++", "----", "+-+-", "-+-+", "-++-", "+--+"], 1))
    bends = {(i, 7 - i): api.BendWeights({"+-": 1, "-+": 1}) for i in (1, 2, 3)}
    return api.VertexModel([plain] * 6, "---", "+++", "++++++", bends=bends)


def eight_pieces() -> GraphicsArray:
    """One state for each element at rank 2, shortest first."""
    panels = []
    for w in api.ColoredSymplecticIce([1, 0]).partition_functions():
        ice, word = api.ColoredSymplecticIce([1, 0], w), w.reduced_word()
        name = " ".join(f"s_{i}" for i in word) or "1"
        count = ice.cardinality()
        title = f"$w = {name}$: {count} state{'s' * (count > 1)}"
        panels.append(ice[count // 2].plot(title=title))
    return graphics_array(panels, 4, 2)


def state_and_polytope() -> GraphicsArray:
    state = api.SymplecticIce([2, 1], n=5, upper="Gamma")([[4, 2], [4, 1], [1], [1]])
    polytope = state.mv_polytope().plot()
    polytope.axes(False)
    return graphics_array([state.plot(), polytope])


def pictures() -> dict[str, Graphics]:
    state = api.SymplecticIce([2, 1, 1], n=3)([[5, 3, 2], [5, 3, 0], [4, 3], [4, 0], [4], [4]])
    type_b = api.TypeBIce([1, 0])([[2.5, 0.5], [1.5, 0.5], [1.5], [0]], [True, False])
    type_d = api.TypeDIce([1, 1, -1])([[3, 2, -1], [3, 2, 1], [2, 1], [2, 0], [0], [0]], [1, 0, 0])
    return (
        sketches()
        | lattice_pictures()
        | {
            "gamma": api.SymplecticIce([2, 1], n=2)([[4, 2], [3, 0], [1], [1]]).plot(charges=True),
            "charges": state.plot(charges=True, names=True),
            "support": api.SymplecticIce([7, 3], n=3).plot_support(),
            "g2": api.MetaplecticCover("G2", 3).plot_support([5, -1, -4]),
            "g2_crystal": g2_crystal(),
            "type_b": type_b.plot(),
            "type_d": type_d.plot(),
            "cosets": api.MetaplecticCover("Sp(4)", 7).principal_series().plot(),
            "weights": factorial_weights().plot(),
            "bosons": bosons()[3].plot(weights=True),
            "half_turn": half_turn()[70].plot(),
        }
    )


def write_all(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name, table in TABLES.items():
        (folder / f"{name}.rst").write_text(table())
    for name, picture in pictures().items():
        picture.save(str(folder / f"{name}.png"))
    state_and_polytope().save(str(folder / "polytope.png"), figsize=(8, 4))
    eight_pieces().save(str(folder / "pieces.png"), figsize=(7.5, 13))
