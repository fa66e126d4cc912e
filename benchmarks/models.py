"""The general kernel: any vertex model, the coloured ice, and the proof."""

from functools import partial
from statistics import geometric_mean

from sage.all import RingElement, SixVertexModel, WeylGroup

import sage_symplectic_ice as api

from .reporting import SHAPES, checksum, name, report, report_figure
from .timing import measure, slow

TYPE_A_SHAPES = [((4, 3, 2, 1, 0), 1), ((9, 6, 3, 0), 3)]


def _domain_walls(size: int) -> int:
    plain = api.VertexWeights(dict.fromkeys(["++++", "----", "+-+-", "-+-+", "-++-", "+--+"], 1))
    minus, plus = "-" * size, "+" * size
    return api.VertexModel([plain] * size, minus, plus, plus, minus).cardinality()


def _far_moves() -> RingElement:
    """Three particles start a third of the 300 columns apart, and each moves that far."""
    top, bottom = (
        ["-" if column in particles else "+" for column in reversed(range(300))]
        for particles in ((299, 199, 99), (200, 100, 0))
    )
    rows = [api.BoltzmannWeights("Delta", 3)] * 2
    return api.VertexModel(rows, top, bottom, "++", "++").partition_function()


def vertex_models() -> None:
    """Any vertex model. Z of ice.vertex_model() is beside the ice's own sum"""
    shapes = [(api.SymplecticIce, "", x) for group in SHAPES.values() for x in group]
    shapes += [(api.TypeAIce, "type A ", x) for x in TYPE_A_SHAPES]
    costs = []
    for kind, prefix, (lam, n) in shapes:
        ice = kind(lam, n=n)
        tuned = measure(ice.partition_function, checksum)
        general = report(
            prefix + name(lam, n),
            lambda ice=ice: ice.vertex_model().partition_function(),
            tuned,
            digest=checksum,
        )
        costs.append(general.seconds / tuned.seconds)
    report_figure("cost over the ice's sum, geometric mean", geometric_mean(costs))
    listed = slow(lambda: SixVertexModel(7, boundary_conditions="ice").cardinality(), int)
    report(
        "7 x 7 domain walls, beside SixVertexModel", partial(_domain_walls, 7), listed, digest=int
    )
    report("14 x 14 domain walls", partial(_domain_walls, 14))
    report("three particles across 300 columns, n=3", _far_moves)


def colors() -> None:
    """The coloured ice, beside iwahori_whittaker_function() for each w"""
    lam, elements = (0,) * 4, list(WeylGroup(["C", 4]))
    words = {w: w.reduced_word() for w in elements}

    def checksums(pieces: dict[object, RingElement]) -> list[RingElement]:
        return [checksum(pieces[w]) for w in elements]

    operators = measure(
        lambda: {w: api.iwahori_whittaker_function(lam, words[w]) for w in elements}, checksums
    )
    ice = api.ColoredSymplecticIce(lam)
    report(f"all 384 pieces, {name(lam, 1)}", ice.partition_functions, operators, digest=checksums)
    lam, longest = (0,) * 5, WeylGroup(["C", 5]).long_element().reduced_word()
    report(
        f"the longest element, {name(lam, 3)}",
        api.ColoredSymplecticIce(lam, longest, n=3).partition_function,
        measure(partial(api.iwahori_whittaker_function, lam, longest, n=3), checksum),
        digest=checksum,
    )


def proof() -> None:
    """prove_whittaker_conjecture()"""
    report("every n", api.prove_whittaker_conjecture)
    report("n=30", partial(api.prove_whittaker_conjecture, 30))
