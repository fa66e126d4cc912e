"""What the argument reads off the R-vertices that it attaches to the left edge of the lattice."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from ..core.boltzmann.colored_crossings import Corners, colored_r_weights
from ..core.boltzmann.colored_weights import Carried
from ..core.boltzmann.spins import DELTA, GAMMA
from ..core.linear.contraction import Labels
from ..core.polynomials.ratios import Ratio
from .comparison import Comparison, Terms
from .crossing_identities import COLORS
from .operators import SHORT, applied
from .setting import Setting


def _at_left_edge(setting: Setting, kinds: tuple[str, str], *z: Ratio) -> dict[Corners, Ratio]:
    """The left edge is just left of a wall, and so on the right of every site."""
    passed = dict.fromkeys(COLORS, True)
    return colored_r_weights(kinds, setting.gauss, z, passed, [setting.charges] * 2)


def cancelled_weights(comparison: Comparison, setting: Setting) -> None:
    """
    The argument divides by two weights, which must be the nonzero ones that it names.

    Every other identity is linear in each R-vertex, and would hold for R = 0.
    """
    a, b = (z**setting.n for z in setting.z)
    mixed = _at_left_edge(setting, (DELTA, GAMMA), *setting.z)
    found: Terms = [(x, w) for x, w in mixed.items() if x[0].color and not x[1].color]
    stated: Terms = [
        ((Carried(c), Carried(0, charge)) * 2, b - setting.gauss.v**setting.n * a)
        for c, charge in product(COLORS, setting.charges)
    ]
    comparison.compare(setting, "Delta-Gamma with a colour and a charge on its left", found, stated)

    deltas = _at_left_edge(setting, (DELTA, DELTA), *setting.z)
    crossed = [(Carried(d), Carried(c)) * 2 for c, d in combinations(COLORS, 2)]
    found = [(x, deltas[x]) for x in crossed if x in deltas]
    comparison.compare(setting, "d c d c of Delta-Delta", found, [(x, a - b) for x in crossed])


def short_root(comparison: Comparison, setting: Setting) -> None:
    """
    The equation that the train of R-vertices gives for a short root is solved by its operator.

    It is linear, so put a monomial f for the sum with the colours c < d in this order, and ``T f``
    for that with them exchanged. A term's left charges are its exponents modulo n.
    """
    n, (zi, zj) = setting.n, setting.z
    # By the left edges of Delta-Delta, and by the right edges of Gamma-Gamma.
    deltas, gammas = defaultdict(list), defaultdict(list)
    for (sw, nw, ne, _), weight in _at_left_edge(setting, (DELTA, DELTA), zi, zj).items():
        deltas[nw, sw].append((ne == sw, weight))
    for (sw, nw, ne, se), weight in _at_left_edge(setting, (GAMMA, GAMMA), 1 / zj, 1 / zi).items():
        # The two Delta-Gamma vertices and the reflection leave this power of the z's.
        gammas[ne, se].append(((nw.charge, sw.charge), weight * (zi * zj) ** n))

    # Colours with equal weights give one equation.
    pairs: list[tuple[Carried, Carried]] = []
    for pair in combinations(map(Carried, COLORS), 2):
        if all(deltas[pair] != deltas[other] for other in pairs):
            pairs.append(pair)
    smallest = [a if 2 * a <= n else a - n for a in setting.charges]
    cases = list(product(pairs, product(smallest, smallest)))

    def lhs() -> Iterator[tuple[Labels, Ratio]]:
        for pair, exponents in cases:
            for is_exchanged, weight in deltas[pair]:
                f = {exponents: setting.gauss.one}
                for (p, q), c in (applied(setting, SHORT, f) if is_exchanged else f).items():
                    yield (pair, exponents, (p % n, q % n)), weight * c * zi**p * zj**q

    def rhs() -> Iterator[tuple[Labels, Ratio]]:
        for pair, (p, q) in cases:
            for charges, weight in gammas[Carried(0, p % n), Carried(0, q % n)]:
                yield (pair, (p, q), charges), weight * zj**p * zi**q

    comparison.compare(setting, "two colours, exponents and left charges", lhs(), rhs())
