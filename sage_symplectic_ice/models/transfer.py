"""The shape of a transfer matrix: its lists of spins, and the sweep that has a last node for each entry."""

import math
from collections.abc import Hashable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from sage.all import Parent, RingElement
from sage.structure.element import Matrix

from ..core.boltzmann.labels import Edges, any_spin, edge_text, listed_spins
from ..core.linear.contraction import label_order
from ..core.model_sums.rectangle import Edge, SweepPlan, Words, side_edges
from ..rings.substitution.matrices import matrix_of
from ..support.arguments import sequence
from ..support.limits import Limit, require_size
from ..support.memory import require_room
from ..support.progress import track
from ..tables.spin_reader import only_spin
from .specification import SIDES, Specification
from .weighing import sweep_of

# An entry of a sparse matrix costs as much as this many terms, and a spin of a state this many.
_ENTRY_COST, _SPIN_COST = 30, 1000
_ENTRY_BYTES = 400


class TransferSweep(NamedTuple):
    """A sweep whose last nodes are the entries of a square matrix of this ``size``."""

    sweep: SweepPlan
    size: int

    def matrix(
        self, ring: Parent, entries: Iterable[RingElement], sparse: bool | None, by_default: bool
    ) -> Matrix:
        """Return the matrix with these elements of ``ring``, one for each last node."""
        rows, columns = self.sweep.spelt
        require_room(_ENTRY_BYTES * len(rows))
        found = dict(zip(zip(rows, columns, strict=True), entries, strict=True))
        return matrix_of(ring, (self.size, self.size), found, sparse, by_default)


def _require_free_sides(specification: Specification) -> None:
    for side, spins in zip(SIDES[:2], specification.sides, strict=False):
        if any(spin is not None for spin in spins):
            raise ValueError(
                f"a transfer matrix needs a free top and bottom, but the {side} of this model is "
                f"fixed; build it with {side}=[None] * {specification.width}"
            )
    for ends, _ in specification.bends:
        for end in (end for end in ends if not end.is_of_row):
            raise ValueError(
                f"a transfer matrix needs a free top and bottom, but the end "
                f"{end.named(specification.columns)} is in a bend; leave that bend out"
            )


def _require_matrix(log_count: float, cost: int, limit: Limit) -> None:
    size = log_count + math.log10(cost)
    instead = "list some states, such as those with one number of particles"
    require_size(size, limit, "this transfer matrix", "terms", instead)


def _all_states(
    specification: Specification, columns: list[tuple[Edge, Edge]], limit: Limit
) -> Iterator[Edges]:
    spins = [
        sorted({x for edge in ends for x in specification.lines.spins(edge)}, key=label_order)
        for ends in columns
    ]
    log_count = sum(math.log10(max(1, len(x))) for x in spins)
    _require_matrix(log_count, _SPIN_COST * len(spins), limit)
    require_room(10 ** min(log_count, 30) * _ENTRY_BYTES)
    return product(*spins)


def _given_states(
    specification: Specification, columns: list[tuple[Edge, Edge]], states: object
) -> Iterator[Edges]:
    lines, numbers = specification.lines, dict[Edges, int]()
    strange: dict[str, tuple[Edge, object, str]] = {}

    def spin(ends: tuple[Edge, Edge], value: object, where: str) -> Hashable:
        if meant := lines.meant(ends[0], value) or lines.meant(ends[1], value):
            return only_spin(meant, value, where)
        # A spin that this model lacks may be one of the model above or below it.
        strange.setdefault(where, (ends[0], value, where))
        return any_spin(value)

    for k, state in enumerate(track(sequence(states, "states"), "state"), 1):
        where = f"entry {k} of states"
        is_one_spin = len(columns) == 1 and not isinstance(state, tuple | list)
        values = [state] if is_one_spin else listed_spins(state, where)
        pairs = zip(columns, sequence(values, where, len(columns)), strict=True)
        spins = tuple(spin(ends, value, where) for ends, value in pairs)
        if numbers.setdefault(spins, k) != k:
            raise ValueError(
                f"entries {numbers[spins]} and {k} of states are both "
                f"{' '.join(map(edge_text, spins))}; keep one"
            )
        yield spins
    if strange and len(strange) == len(numbers):
        # No tuple at all is this model's, which is more likely a slip.
        lines.required(*next(iter(strange.values())))


def transfer_sweep(specification: Specification, states: object, limit: Limit) -> TransferSweep:
    """Plan the transfer matrix on these tuples of spins, or on all of them if ``states`` is None."""
    _require_free_sides(specification)
    top, bottom = (
        tuple(side_edges(x, specification.height, specification.width)) for x in SIDES[:2]
    )
    columns = list(zip(top, bottom, strict=True))
    words = tuple(
        _all_states(specification, columns, limit)
        if states is None
        else _given_states(specification, columns, states)
    )
    sweep = sweep_of(specification, limit, Words(top, words), Words(bottom, words))
    _require_matrix(math.log10(1 + len(sweep.spelt[0])), _ENTRY_COST, limit)
    return TransferSweep(sweep, len(words))
