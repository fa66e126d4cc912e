r"""
Sums of numbers over the paths of a trellis: the total, the part through each transition, a sample.

The weight of a path is the product of the weights of its transitions.

ALGORITHM:

A pass from the start gives at each node `s` the sum `F_s` over the ways to reach it, and a pass from
the end the sum `B_s` over the ways to finish. The paths through an arc of weight `w` from `s` to `t`
add up to `F_s w B_t`. A sample leaves `s` by that arc with the probability `w B_t / B_s`.

A vector of floats is kept near 1 by a power of 2, which rounds nothing. If its entries lie too far
apart even so, ``FloatingPointError`` is raised, and no entry is lost in silence.

EXAMPLES:

The words 00, 01 and 11, where the letter 0 weighs 2 and the letter 1 weighs 3::

    sage: from sage_symplectic_ice.core.model_sums.number_sums import WeightedTrellis
    sage: from sage_symplectic_ice.core.model_sums.search import Search, Step, race
    sage: from sage_symplectic_ice.core.model_sums.stages import NumberSystem
    sage: from sage_symplectic_ice.core.model_sums.trellis import Trellis
    sage: first = Step((), {'letter': int(2)}, lambda given: [((a,), a) for a in (0, 1)])
    sage: second = Step(('letter',), {}, lambda given: [((), b) for b in (0, 1) if b >= given[0]])
    sage: search, system = Search([first, second]), NumberSystem()
    sage: _ = race([search], limit=None)
    sage: weights = [system.array(2 + a for a in stage.transitions) for stage in search.stages]
    sage: words = WeightedTrellis(Trellis(search.stages), weights, system)
    sage: words.totals().values.tolist() == [2*2 + 2*3 + 3*3]
    True
    sage: words.parts()[0].tolist() == [2*2 + 2*3, 3*3]
    True
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Generic, Literal, NamedTuple

import numpy as np

from ...support.memory import require_room
from ...support.progress import track
from .stages import NumberSystem, Transition
from .trellis import Trellis

# A vector of floats is scaled once its largest entry is this many powers of 2 from 1.
_DRIFT = 100


class Scaled(NamedTuple):
    """It stands for ``values * 2**exponent``."""

    values: np.ndarray
    exponent: int


def strict_floats(system: NumberSystem) -> np.errstate:
    """Return a context in which an entry that leaves its range raises ``FloatingPointError``."""
    # NumPy would also answer for the floats that an object uses inside itself.
    reaction: Literal["ignore", "raise"] = "ignore" if system.dtype is object else "raise"
    return np.errstate(over=reaction, under=reaction, invalid=reaction)


def _rescaled(values: np.ndarray, exponent: int) -> Scaled:
    if values.dtype.kind not in "fc" or not len(values):
        return Scaled(values, exponent)
    reals = values.view(values.real.dtype)
    if not np.isfinite(largest := max(reals.max(), -reals.min())):
        raise FloatingPointError
    drift = int(np.frexp(largest)[1])
    if abs(drift) < _DRIFT:
        return Scaled(values, exponent)
    reals *= np.ldexp(reals.dtype.type(1), -drift)
    return Scaled(values, exponent + drift)


class WeightedTrellis(Generic[Transition]):
    """A trellis in which ``weights[k]`` is the array of the weights of the transitions of stage k."""

    def __init__(
        self, trellis: Trellis[Transition], weights: Sequence[np.ndarray], system: NumberSystem
    ) -> None:
        self.trellis, self.weights, self.system = trellis, weights, system

    def _pass(self, is_forward: bool) -> Iterator[Scaled]:
        """Yield the sums at each layer, from the first or from the last."""
        system, stages = self.system, self.trellis.stages
        width = stages[0].widths[0] if is_forward else stages[-1].widths[1]
        sums = Scaled(system.array([system.one] * width), 0)
        yield sums
        for k in track(range(len(stages))[:: 1 if is_forward else -1], "vertex"):
            carry = stages[k].forward if is_forward else stages[k].backward
            sums = _rescaled(carry(sums.values, self.weights[k], system), sums.exponent)
            yield sums

    def _kept_pass(self, is_forward: bool) -> list[np.ndarray]:
        """Return the sums at each layer, each up to a factor."""
        nodes = sum(stage.widths[1] for stage in self.trellis.stages)
        require_room(nodes * np.dtype(self.system.dtype).itemsize)
        return [sums.values for sums in self._pass(is_forward)]

    def totals(self) -> Scaled:
        """Return the sum of the paths to each node of the last layer."""
        with strict_floats(self.system):
            return deque(self._pass(True), maxlen=1).pop()

    def only(self, is_allowed: Callable[[int, Transition], bool]) -> "WeightedTrellis[Transition]":
        """Return this with the weight 0 for each transition of a stage k that is not allowed."""
        weights = [x.copy() for x in self.weights]
        for k, stage in enumerate(self.trellis.stages):
            barred = [c for c, x in enumerate(stage.transitions) if not is_allowed(k, x)]
            weights[k][barred] = self.system.zeros(len(barred))
        return WeightedTrellis(self.trellis, weights, self.system)

    def parts(self) -> list[np.ndarray]:
        """Return the sum of the paths through each transition, up to one factor for each stage."""
        stages, system, parts = self.trellis.stages, self.system, []
        with strict_floats(self.system):
            before = self._kept_pass(True)[:-1]
            for k, after in zip(reversed(range(len(stages))), self._pass(False), strict=False):
                paired = stages[k].paired(before.pop(), after.values, system)
                parts.append(system.reduced(paired * self.weights[k]))
        return parts[::-1]

    @cached_property
    def _finishes(self) -> list[np.ndarray]:
        with strict_floats(self.system):
            return self._kept_pass(False)[::-1]

    @property
    def has_weight(self) -> bool:
        """Whether the paths add up to anything but 0."""
        return any(x != 0 for x in self._finishes[0])

    def sample(self, pick: Callable[[np.ndarray], int]) -> tuple[Transition, ...]:
        """Return a random path, if ``pick`` draws a position in proportion to the entry there."""
        path, node = [], 0
        layers = zip(self.trellis.stages, self.weights, self._finishes[1:], strict=True)
        for stage, weights, after in layers:
            arcs = stage.arcs_from(node)
            targets, choices = map(list, zip(*arcs, strict=True))
            node, choice = arcs[pick(weights[choices] * after[targets]) if len(arcs) > 1 else 0]
            path.append(stage.transitions[choice])
        return tuple(path)
