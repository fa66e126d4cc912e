"""
Sum over a lattice one vertex at a time, with values in any ring.

Partial states with the same frontier are merged, so no state is visited by itself.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from ..support.arguments import Vector
from ..support.progress import tick
from .bands import accumulate
from .lattice import Lattice, Layer, Row, Spin

Frontier = dict[tuple[Vector, Spin], Any]


def _cross_row(lattice: Lattice, row: Row, entering: Frontier, may_end_idle: bool) -> Frontier:
    """Turn sums by (particles above, first spin) into sums by (particles below, last spin)."""
    columns = lattice.columns(row)
    step, end = columns.step, columns.stop
    order = 1 if row.rightward else -1
    idle, idle_weight, moves = row.idle, row.idle_weight(), row.moves
    idle_is_free = idle_weight == 1
    waiting: defaultdict[int, dict[Any, Any]] = defaultdict(dict)

    def queue(
        column: int, ahead: Vector, behind: Vector, spin: Spin, value: Any, weight: Any
    ) -> None:
        if spin == idle:
            # Nothing can happen to an idle edge before the next particle.
            if not ahead and not may_end_idle:
                return
            target = ahead[0] if ahead else end
            if not idle_is_free:
                weight = weight * idle_weight ** abs(target - column)
            column = target
        if weight != 1:
            value = value * weight
        accumulate(waiting[column], (ahead, behind, spin), value)

    while entering:
        (particles, spin), value = entering.popitem()
        queue(columns.start, particles[::order], (), spin, value, 1)
    for column in columns:
        bucket = waiting.pop(column, None)
        while bucket:
            tick()
            (ahead, behind, spin), value = bucket.popitem()
            above = bool(ahead) and ahead[0] == column
            rest = ahead[1:] if above else ahead
            for leaving, below, weight in moves(spin, above):
                placed = (*behind, column) if below else behind
                queue(column + step, rest, placed, leaving, value, weight)
    return {(behind[::order], spin): value for (_, behind, spin), value in waiting[end].items()}


def _cross_layer(lattice: Lattice, layer: Layer, sums: dict[Vector, Any]) -> Frontier:
    first, last = layer.rows[0], layer.rows[-1]
    frontier = {(particles, first.idle): value for particles, value in sums.items()}
    sums.clear()
    if layer.bend is not None:
        upper, frontier = _cross_row(lattice, first, frontier, True), {}
        while upper:
            (particles, spin), value = upper.popitem()
            for move in layer.bend(spin):
                turned = value if move.weight == 1 else value * move.weight
                accumulate(frontier, (particles, move.spin), turned)
    return _cross_row(lattice, last, frontier, False)


def transfer(
    lattice: Lattice,
    one: Any,
    by_charges: bool = False,
    prune: Callable[[int, Any], Any] | None = None,
) -> dict[Vector, Any]:
    """
    Return the sum over all states under the key ``()``, or the sums by final charges.

    An empty sum has no key. ``prune(k, value)`` replaces each value after layer ``k``.
    """
    groups: dict[Vector, dict[Vector, Any]] = {(): {lattice.top: one}}
    for k, layer in enumerate(lattice.layers):
        tick("layer", k + 1, len(lattice.layers))
        following: defaultdict[Vector, dict[Vector, Any]] = defaultdict(dict)
        while groups:
            charges, sums = groups.popitem()
            leaving = _cross_layer(lattice, layer, sums)
            while leaving:
                (particles, (_, charge)), value = leaving.popitem()
                weight = layer.boundary(charge)
                if weight == 0:
                    continue
                if weight != 1:
                    value = value * weight
                if prune is not None:
                    value = prune(k, value)
                    if value.is_zero():
                        continue
                accumulate(following[(*charges, charge) if by_charges else ()], particles, value)
        groups = following
    return {charges: sums[()] for charges, sums in groups.items()}


def _row_outcomes(
    lattice: Lattice, row: Row, above: Vector, spin: Spin
) -> Iterator[tuple[Vector, Spin]]:
    """Yield the particles below and the last spin, for each filling of nonzero weight."""
    columns = lattice.columns(row)
    order = 1 if row.rightward else -1
    stack: list[tuple[int, Vector, Vector, Spin]] = [(columns.start, above[::order], (), spin)]
    while stack:
        column, ahead, behind, spin = stack.pop()
        if spin == row.idle:
            column = ahead[0] if ahead else columns.stop
        if column == columns.stop:
            yield behind[::order], spin
            continue
        occupied = bool(ahead) and ahead[0] == column
        # Idle edges go on top of the stack: they finish a state soonest.
        for move in sorted(row.moves(spin, occupied), key=lambda move: move.spin == row.idle):
            placed = (*behind, column) if move.below else behind
            stack.append((column + columns.step, ahead[occupied:], placed, move.spin))


def _layer_outcomes(lattice: Lattice, layer: Layer, above: Vector) -> Iterator[tuple[Vector, ...]]:
    first, last = layer.rows[0], layer.rows[-1]
    for middle, spin in _row_outcomes(lattice, first, above, first.idle):
        if layer.bend is None:
            if spin != last.idle:
                yield (middle,)
            continue
        for move in layer.bend(spin):
            for below, final in _row_outcomes(lattice, last, middle, move.spin):
                if final != last.idle:
                    yield middle, below


def nonzero_fillings(lattice: Lattice) -> Iterator[tuple[Vector, ...]]:
    """Yield, for each state of nonzero weight, the particles above each row."""
    chosen: list[tuple[Vector, ...]] = []
    stack = [_layer_outcomes(lattice, lattice.layers[0], lattice.top)]
    while stack:
        outcome = next(stack[-1], None)
        del chosen[len(stack) - 1 :]
        if outcome is None:
            stack.pop()
            continue
        chosen.append(outcome)
        if len(stack) < len(lattice.layers):
            stack.append(_layer_outcomes(lattice, lattice.layers[len(stack)], outcome[-1]))
        else:
            yield (lattice.top, *(row for rows in chosen for row in rows))[:-1]
