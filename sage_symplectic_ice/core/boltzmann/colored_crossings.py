r"""
The R-vertices of the coloured ice, one line of the table at a time.

An edge carries a colour or a charge, and A, B and m are as in :mod:`.crossing_weights`. An R-vertex
moves along a row one site at a time, so its weights depend on which sites it has passed. They were
found by computation, and the proof checks their Yang-Baxter equations; see ``doc/proof.rst``.

EXAMPLES:

Two Gamma strands, with one colour and no empty edge, have the one weight A - v B::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.boltzmann.colored_crossings import colored_r_weights
    sage: ring = flat_ring(int(1), int(2))
    sage: K, (z1, z2) = ring.ratio_gauss, ring.ratio_z
    sage: weights = colored_r_weights(('Gamma', 'Gamma'), K, (z1, z2), {1: False}, [(), ()])
    sage: [(corners, weight == z1 - K.v * z2) for corners, weight in weights.items()]
    [((colour 1, colour 1, colour 1, colour 1), True)]
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from ...support.progress import tick
from ..polynomials.gauss import GaussSums
from ..polynomials.ratios import Ratio
from .colored_weights import Carried, Color, color_order
from .crossing_weights import Symbols
from .spins import DELTA, GAMMA

Corners = tuple[Carried, ...]


class ColoredSymbols(Symbols):
    """
    Adds ``lc`` and ``ld``, which are 1 if the R-vertex is on the right of the site of that colour in
    its column and else 0, and ``k``, which is the residue of a with 0 taken as 0 or n.
    """

    lc = ld = k = 0


class ColoredLine(NamedTuple):
    """
    What is at sw, nw, ne and se, and its weight if ``when`` holds.

    The colours have c < d. The charges are a and b, and -a is the negative of a.
    """

    edges: str
    weight: Callable[[ColoredSymbols], Ratio]
    when: Callable[[ColoredSymbols], bool] = lambda s: True


def _differ(s: ColoredSymbols) -> bool:
    return s.a != s.b


def _sum_is_not_0(s: ColoredSymbols) -> bool:
    return s.low(s.a + s.b) != 0


def _e(s: ColoredSymbols) -> Ratio:
    return s.B - s.v**s.n * s.A


_ONE_TYPE = [
    ColoredLine("c c c c", lambda s: s.A - s.v * s.B),
    ColoredLine("c d c d", lambda s: s.v * (s.A - s.B)),
    ColoredLine("d c d c", lambda s: s.A - s.B),
    ColoredLine("c a a c", lambda s: s.m(s.k)),
    ColoredLine("a c c a", lambda s: s.m(s.n - s.k)),
    ColoredLine("a a a a", lambda s: s.B - s.v * s.A),
    ColoredLine("a b b a", lambda s: s.m(s.low(s.b - s.a)), _differ),
]
COLORED_R_WEIGHTS: dict[tuple[str, str], list[ColoredLine]] = {
    (GAMMA, GAMMA): [
        *_ONE_TYPE,
        ColoredLine("c d d c", lambda s: s.m(s.n)),
        ColoredLine("d c c d", lambda s: s.m(0)),
        ColoredLine("c a c a", lambda s: s.A - s.B),
        ColoredLine("a c a c", lambda s: s.v * (s.A - s.B)),
        ColoredLine("a b a b", lambda s: s.g(s.b - s.a) * (s.A - s.B), _differ),
    ],
    (DELTA, DELTA): [
        *_ONE_TYPE,
        ColoredLine("c d d c", lambda s: s.m(0)),
        ColoredLine("d c c d", lambda s: s.m(s.n)),
        ColoredLine("c a c a", lambda s: s.v * (s.A - s.B)),
        ColoredLine("a c a c", lambda s: s.A - s.B),
        ColoredLine("a b a b", lambda s: s.g(s.a - s.b) * (s.A - s.B), _differ),
    ],
    (DELTA, GAMMA): [
        ColoredLine("c c c c", lambda s: s.B - s.v ** (s.n + 1) * s.A),
        ColoredLine("c d c d", _e),
        ColoredLine("c a c a", _e),
        ColoredLine("a c a c", _e),
        ColoredLine("d c d c", lambda s: s.v * _e(s)),
        ColoredLine("a b a b", lambda s: _e(s) / s.g(s.a + s.b), _sum_is_not_0),
        ColoredLine("a -a a -a", lambda s: s.v ** (s.n - 1) * s.A - s.B),
        ColoredLine("c c d d", lambda s: s.v ** (s.lc - s.ld) * s.m(0)),
        ColoredLine("d d c c", lambda s: s.v ** (s.n + s.ld - s.lc) * s.m(s.n)),
        ColoredLine("c c a -a", lambda s: s.v ** (s.k - 1 + s.lc) * s.m(s.k)),
        ColoredLine("a -a c c", lambda s: s.v ** (s.n - s.k - s.lc) * s.m(s.n - s.k)),
        ColoredLine(
            "a -a b -b", lambda s: s.v ** (s.low(s.b - s.a) - 1) * s.m(s.low(s.b - s.a)), _differ
        ),
    ],
}


def _fillings(
    words: Sequence[str], colors: Sequence[Color], charges: Sequence[Collection[int]]
) -> Iterator[dict[str, int]]:
    """Yield the values of the letters of a line. A charge runs over those of its first strand."""
    color_letters, charge_letters = ([x for x in pair if x in words] for pair in ("cd", "ab"))
    ranges = [charges[words.index(letter) % 2] for letter in charge_letters]
    for chosen, residues in product(combinations(colors, len(color_letters)), product(*ranges)):
        yield dict(zip(color_letters + charge_letters, chosen + residues, strict=True))


def colored_r_weights(
    kinds: tuple[str, str],
    gauss: GaussSums[Ratio],
    z: Sequence[Ratio],
    passed: Mapping[Color, bool],
    charges: Sequence[Collection[int]],
) -> dict[Corners, Ratio]:
    """
    Return the weights of an R-vertex on the given ``charges`` of its two strands, and some colours.

    For each colour, ``passed`` says whether the R-vertex is on the right of its site.
    """
    s, n, weights = ColoredSymbols(gauss, *z), gauss.n, {}
    for line in COLORED_R_WEIGHTS[kinds]:
        words = line.edges.split()
        for letters in _fillings(words, sorted(passed, key=color_order), charges):
            tick()
            s.a, s.b = letters.get("a", 0), letters.get("b", 0)
            s.lc, s.ld = (int(passed.get(letters.get(x, 0), False)) for x in "cd")
            s.k = s.a or n * (s.lc if kinds == (GAMMA, GAMMA) else 1 - s.lc)
            if line.when(s):
                corners = tuple(
                    Carried(letters[x])
                    if x in "cd"
                    else Carried(0, letters[x[-1]] * (-1) ** (len(x) - 1) % n)
                    for x in words
                )
                weights[corners] = line.weight(s)
    return weights
