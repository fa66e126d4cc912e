"""The identities that tie the coloured ice to the standard weights: forgetting colours, and the fish."""

from collections.abc import Iterator
from itertools import combinations, product

from ..core.boltzmann.colored_crossings import colored_r_weights
from ..core.boltzmann.colored_weights import (
    Carried,
    Colors,
    Row,
    column_sites,
    turn_move,
    wall_move,
    weight_of,
)
from ..core.boltzmann.spins import DELTA, GAMMA, IDLE_SIGN, Spin
from ..core.boltzmann.vertex_weights import BEND_WEIGHTS, VERTEX_SPINS, VERTEX_WEIGHTS, bend_spins
from ..core.linear.contraction import Labels, tensor
from ..core.polynomials.ratios import Ratio
from .comparison import Comparison, Terms
from .crossing_identities import COLORS, RANK, carried
from .setting import Setting, Unusable

# What stands for any path once its colour is forgotten.
_PATH = Carried(1)


def _forgotten(edge: Carried) -> Carried | str:
    return "a path" if edge.color else edge


def _before_wall(kind: str, spin: Spin, n: int) -> Carried:
    """Return a decorated spin as the edge just left of a wall, where Delta has its charge less 1."""
    sign, charge = spin
    return _PATH if sign == IDLE_SIGN[kind] else Carried(0, (charge - (kind == DELTA)) % n)


def _colorings(edge: Carried) -> list[Carried]:
    return carried(()) if edge.color else [edge]


def _subsets(colors: Colors) -> Iterator[Colors]:
    return (x for size in range(len(colors) + 1) for x in combinations(colors, size))


def _entering(setting: Setting, kind: str) -> list[Carried]:
    """Return what comes into a column that has the charges of the setting inside it."""
    return carried([(a + (kind == GAMMA)) % setting.n for a in setting.charges])


def _colored_column(setting: Setting, kind: str) -> Terms:
    row = Row(kind, setting.n)
    for coming, top in product(_entering(setting, kind), _subsets(COLORS)):
        for going, bottom, factors in row.column_moves(COLORS, coming, top):
            if len(bottom) < 2:
                weight = weight_of(factors, setting.gauss, setting.z[0])
                yield (coming, top, _forgotten(going), len(bottom)), weight


def _standard_column(setting: Setting, kind: str) -> Terms:
    """Yield each standard vertex at every charge, even one at which it must weigh 0."""
    for name, spins in VERTEX_SPINS.items():
        left, top, right, bottom = tuple(spins)
        for a in [0] if left == right == IDLE_SIGN[kind] else setting.charges:
            # The vertex has the charge of the edge from which its row counts on.
            sides = (left, a + (kind == GAMMA)), (right, a + (kind == DELTA))
            coming, going = (
                _before_wall(kind, x, setting.n) for x in sides[:: 1 if kind == GAMMA else -1]
            )
            weight = weight_of([(VERTEX_WEIGHTS[kind][name], a)], setting.gauss, setting.z[0])
            for edge, above in product(_colorings(coming), combinations(COLORS, int(top == "-"))):
                yield (edge, above, _forgotten(going), int(bottom == "-")), weight


def _colored_turn(setting: Setting) -> Terms:
    gauss, z, sites = setting.gauss, setting.z[0], column_sites(RANK, 0)
    upper, lower = Row(GAMMA, setting.n), Row(DELTA, setting.n)
    for coming, top in product(_entering(setting, GAMMA), _subsets(sites)):
        for edge, middle, first in upper.column_moves(sites, coming, top):
            edge, turn = turn_move(edge)
            for going, bottom, second in lower.column_moves(sites, edge, middle):
                if not bottom:
                    weight = weight_of((*first, turn), gauss, 1 / z) * weight_of(second, gauss, z)
                    yield (coming, top, _forgotten(going)), weight


def _standard_bend(
    setting: Setting, kinds: tuple[str, str]
) -> Iterator[tuple[dict[str, Spin], Ratio]]:
    """Yield the spins of a bend by the kinds of their rows, with Delta at z and Gamma at 1/z."""
    x = setting.z[0] ** (1 if kinds[0] == DELTA else -1)
    for line in BEND_WEIGHTS[kinds]:
        has_path = line.signs[0] == IDLE_SIGN[kinds[0]]
        for a in [0] if has_path else setting.charges:
            spins = dict(zip(kinds, bend_spins(line, setting.n, a), strict=True))
            if any(sign == IDLE_SIGN[kind] and charge for kind, (sign, charge) in spins.items()):
                raise Unusable(f"the bend {line.signs} has a charge on a path")
            yield spins, weight_of([(line.weight, a)], setting.gauss, x)


def _standard_turn(setting: Setting) -> Terms:
    for spins, weight in _standard_bend(setting, (GAMMA, DELTA)):
        coming, going = (_before_wall(kind, spins[kind], setting.n) for kind in (GAMMA, DELTA))
        for edge in _colorings(coming):
            yield (edge, (), _forgotten(going)), weight


def forgetting(comparison: Comparison, setting: Setting) -> None:
    """Sum over the colours that leave a column, with its wall, and compare with the standard weight."""
    for kind in (GAMMA, DELTA):
        sides = _colored_column(setting, kind), _standard_column(setting, kind)
        comparison.compare(setting, f"a column of a {kind} row", *sides)
    comparison.compare(setting, "column 0", _colored_turn(setting), _standard_turn(setting))


def _past_walls(setting: Setting, kinds: tuple[str, str]) -> dict[Labels, Ratio]:
    """Return what is left of a standard bend on the right of the last walls, by its upper and lower edge."""
    gauss, z, n, weights = setting.gauss, setting.z[0], setting.n, {}
    for spins, weight in _standard_bend(setting, kinds):
        gamma, first = wall_move(GAMMA, _before_wall(GAMMA, spins[GAMMA], n), n)
        delta = _PATH if spins[DELTA][0] == IDLE_SIGN[DELTA] else Carried(0, spins[DELTA][1])
        _, second = wall_move(DELTA, delta, n)
        walls = weight_of([first], gauss, 1 / z) * weight_of([second], gauss, z)
        edges: Labels = (gamma, delta) if kinds[0] == GAMMA else (delta, gamma)
        weights[edges] = (weight / walls).reduced()
    return weights


def fish(comparison: Comparison, setting: Setting) -> None:
    """With one colour, a Delta-Gamma vertex turns the bend of one order of rows into that of the other."""
    z, kinds = setting.z[0], (DELTA, GAMMA)
    r = colored_r_weights(
        kinds, setting.gauss, (z, 1 / z), {_PATH.color: False}, [setting.charges] * 2
    )
    lhs = [tensor("ne se", _past_walls(setting, kinds)), tensor("sw nw ne se", r)]
    at_left_edge = r.get((_PATH, Carried(0)) * 2, setting.gauss.zero)
    rhs = [tensor("nw sw", _past_walls(setting, (GAMMA, DELTA))), tensor("", {(): at_left_edge})]
    comparison.compare_networks(setting, "the bend of Delta over Gamma", [lhs, rhs], "sw nw")
