"""
List the states of nonzero weight, following only vertices of nonzero weight.

This is a depth-first search over the stops of ``walks``. For n > 1 most states weigh 0, and it never
enters them. It keeps its own stack, since a lattice may have more stops than Python allows calls.

EXAMPLES:

Rank 1 with lambda = (4) has six states: the particle in column 5 goes down from the Delta row in one
of the columns 5 to 1, or round the bend. For n = 3 it can move only a multiple of 3 columns before it
goes down, which leaves three states::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.fillings import nonzero_fillings
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import with_support_weights
    sage: weighted = with_support_weights(SymplecticIce([4], n=3)._lattice)
    sage: [layer.rows[0] for (layer,) in nonzero_fillings(weighted)]
    [(5,), (2,), ()]
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...support.arguments import Vector
from ..boltzmann.reflecting_bends import PLUS
from .moves import EMPTY, WeightedLattice, WeightedLayer
from .walks import RowWalk, Stop, row_walks


def _row_fillings(
    walk: RowWalk[int], above: Vector, side: int, charge: int
) -> Iterator[tuple[Vector, int, int]]:
    """Yield the particles below, and the last side and charge, for each filling of nonzero weight."""
    first = walk.start(above, side, charge)
    stack: list[tuple[Stop, Vector]] = [(first, ())] if first else []
    while stack:
        (column, front), behind = stack.pop()
        if column == walk.end:
            _, side, charge, _ = front
            yield behind[walk.order], side, charge
        else:
            # Empty edges end up on top of the stack: they finish a state soonest.
            stack += [(stop, behind + left) for stop, left, _ in walk.onward(column, front)]


class Filling(NamedTuple):
    """The particles under each row of a layer, the line under it, and whether its bend reflects."""

    rows: tuple[Vector, ...]
    line: int = PLUS
    reflects: bool = False


def _layer_fillings(
    layer: WeightedLayer[int], walks: list[RowWalk[int]], above: Vector, line: int
) -> Iterator[Filling]:
    for start in range(len(layer.start)):
        for middle, side, charge in _row_fillings(walks[0], above, EMPTY, start):
            if len(layer.rows) == 1:
                yield Filling((middle,))
            for turn in layer.turns:
                if turn.above == line and turn.entering == side and turn.weights[charge]:
                    for below, _, _ in _row_fillings(
                        walks[1], middle, turn.leaving, turn.targets[charge]
                    ):
                        yield Filling((middle, below), turn.below, turn.reflects)


def nonzero_fillings(weighted: WeightedLattice[int]) -> Iterator[tuple[Filling, ...]]:
    """Yield the fillings of the layers, for each state of nonzero weight."""
    layers, chosen = weighted.layers, list[Filling]()
    walks = cache(lambda k, line: row_walks(layers[k], line))
    stack = [_layer_fillings(layers[0], walks(0, weighted.line), weighted.particles, weighted.line)]
    while stack:
        filling = next(stack[-1], None)
        del chosen[len(stack) - 1 :]
        if filling is None:
            stack.pop()
            continue
        chosen.append(filling)
        if (k := len(stack)) < len(layers):
            stack.append(
                _layer_fillings(layers[k], walks(k, filling.line), filling.rows[-1], filling.line)
            )
        else:
            yield tuple(chosen)
