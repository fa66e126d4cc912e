r"""
Lay out a bend that can reflect as the turns that the sums take, and keep its poles out of them.

Its weights have the denominator `1 - x`, for `x = (v z^2)^{\bar n}`. Between given particles above and
below a layer, the sum over the edges in between has no pole. So a sum of polynomials takes the
numerators, and divides once at the end of each layer.

For numbers, that fails at `x = 1`. But a state's power of `z`, apart from its bend's, is fixed by the
particles above and below, and twice the sum of the columns of those in between. So expand the bend in
`z`, and drop the terms of the layer past a power that no term of its true sum reaches. What is dropped
adds up to 0. What is left is a bend with no pole, which depends on that sum of columns.

EXAMPLES:

In type B with `n = 1`, keeping and reflecting the charge lead to the same spins, so they become one turn::

    sage: from sage_symplectic_ice.core.ice_sums.turns import flat_turns
    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.boltzmann.reflecting_bends import BendShape
    sage: ring = flat_ring(1r, 1r); z, v = ring.variables
    sage: turns, divisor = flat_turns(BendShape('B', False, 1r), 1r, 1r, ring, 0r)
    sage: len(turns), divisor == v * z^2r - 1r
    (2, True)
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from ...support.types import Value
from ..boltzmann.reflecting_bends import REFLECT, BendRule, BendShape, BendValues, has_paths
from ..polynomials.flat import FlatRing, flat_ring
from ..polynomials.products import Poly
from ..polynomials.ratios import over_common_denominator
from .moves import Turn, Weight, factors, true_charge


def turns_of(
    shape: BendShape, modulus: int, width: int, weigh: Callable[[BendRule, int], Weight | int]
) -> list[Turn[Weight | int]]:
    """Return a turn for each rule. ``weigh`` takes the number in the lower edge's decorated spin."""
    turns = []
    for above, below, rule in shape.rules():
        entering, leaving = has_paths(rule.action)
        count = 1 if entering else modulus
        targets, weights = [0] * count, list[Weight | int]([0] * count)
        for upper in shape.upper_decorations(rule.action, modulus):
            lower = shape.lower_decoration(rule.action, true_charge(upper, modulus, width))
            targets[upper], weights[upper] = lower % modulus, weigh(rule, lower)
        turns.append(
            Turn(above, below, entering, leaving, targets, weights, rule.action == REFLECT)
        )
    return turns


def merged(turns: Sequence[Turn[Value | int]]) -> list[Turn[Value | int]]:
    """Add the weight of keeping a charge to that of reflecting it, where the two give the same spins."""
    weights = {(*x[:4], x.reflects): list(x.weights) for x in turns}
    by_key = dict(zip(weights, turns, strict=True))
    for key in (key for key in weights if key[-1]):
        other = (*key[:4], False)
        for c, target in enumerate(by_key[other].targets):
            if target == by_key[key].targets[c]:
                weights[key][c], weights[other][c] = weights[key][c] + weights[other][c], 0
    return [by_key[key]._replace(weights=x) for key, x in weights.items() if factors(x)]


def _z_of_the_levels(rule: BendRule) -> int:
    """The power of z that a bend of type C with these spins has, and that the rows account for."""
    return 1 - sum(has_paths(rule.action))


@lru_cache(maxsize=8)
def _numerators(
    shape: BendShape, modulus: int, width: int, rules: tuple[object, ...]
) -> tuple[list[Turn[Poly]], Poly]:
    ring = flat_ring(shape.n, 1)
    values = BendValues(shape, ring.ratio_gauss, z := ring.ratio_z[0])
    turns = merged(
        turns_of(
            shape,
            modulus,
            width,
            lambda x, lower: values.weight(x, lower) / z ** _z_of_the_levels(x),
        )
    )
    every = ((ring.ratio_gauss.one * w).reduced() for turn in turns for w in turn.weights)
    numerators, divisor = over_common_denominator(every)
    remaining = iter(numerators)
    return [x._replace(weights=[next(remaining) for _ in x.weights]) for x in turns], divisor  # type: ignore[misc]


def flat_turns(
    shape: BendShape, modulus: int, width: int, ring: FlatRing, k: int
) -> tuple[list[Turn[Poly]], Poly]:
    """Return the numerators of layer ``k``, less the z that its rows account for, and their divisor."""
    # The width matters only if the charges have a smaller modulus than their own.
    turns, divisor = _numerators(shape, modulus, min(width, modulus), tuple(shape.rules()))
    images = ring.z[k], *ring.variables[ring.rank :]

    def moved(poly: Poly) -> Poly:
        return poly.compose(*images, ctx=ring.context)

    return [x._replace(weights=list(map(moved, x.weights))) for x in turns], moved(divisor)


def turns_with_no_pole(
    values: BendValues[Value], modulus: int, width: int, highest: int, total: int
) -> list[Turn[Value | int]]:
    """Return the turns between particles whose columns add up to ``total``, of at most ``highest``."""

    def weigh(rule: BendRule, lower: int) -> Value:
        values.room = 2 * (highest - total + values.shape.period + 2) + _z_of_the_levels(rule)
        return values.weight(rule, lower)

    return merged(turns_of(values.shape, modulus, width, weigh))
