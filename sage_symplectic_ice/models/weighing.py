"""Give values to the weights of a vertex model, and sum it as a polynomial."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Generic

from ..core.boltzmann.labels import Edges
from ..core.model_sums.path_sums import polynomials_by_end, sum_of_polynomials
from ..core.model_sums.rectangle import Edge, Junction, SweepPlan, Words, plan
from ..core.model_sums.search import require_steps
from ..core.polynomials.compiled import Evaluator, plain_weight
from ..core.polynomials.flat import flat_ring, require_variables
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.products import Poly, power
from ..core.polynomials.ratios import Ratio, over_common_denominator
from ..support.limits import Limit
from ..support.types import Value
from .specification import Placement, Specification


@lru_cache(maxsize=2)
def sweep_of(specification: Specification, limit: Limit, *words: Words) -> SweepPlan:
    """Return the states of a model. The last few are kept, for the next point or the next sample."""
    require_steps(specification.height * specification.width, limit)
    return plan(specification.rectangle, limit, words)


class Weights(Generic[Value]):
    """The weights of a model at some values of its variables, each worked out once."""

    def __init__(
        self,
        specification: Specification,
        gauss: GaussSums[Value],
        z: Sequence[Value],
        further: Mapping[str, Value],
        evaluate: Evaluator = plain_weight,
    ) -> None:
        self._evaluate = evaluate
        self.specification, self.gauss, self.z, self.further = specification, gauss, z, further
        self._known: dict[tuple[Placement, Edges], Value] = {}

    def placed(self, placement: Placement | None, spins: Edges) -> Value:
        """Return the weight of allowed spins. A step that has no table only reads an edge."""
        if placement is None:
            return self.gauss.one
        if (placement, spins) not in self._known:
            table, index = placement.table, placement.index
            names = table._parameters.at(abs(index), placement.column)
            z = self.z[abs(index) - 1] if index else self.gauss.one
            values = (z, *map(self.further.__getitem__, names))
            formula = table._compiled[placement.keys[spins]]
            self._known[placement, spins] = self._evaluate(formula, self.gauss, index or 1, values)
        return self._known[placement, spins]

    def at(self, junction: Junction, spins: Edges) -> Value:
        """Return the weight of a vertex or a bend, whose spins must be allowed."""
        return self.placed(self.specification.placements.get(junction), spins)


def generic_weights(specification: Specification) -> Weights[Ratio]:
    """Return the weights as functions of the variables."""
    rank, names = specification.rank, specification.further_names
    require_variables(rank + len(names))
    ring = flat_ring(specification.n, rank + len(names))
    further = dict(zip(names, ring.ratio_z[rank:], strict=True))
    return Weights(specification, ring.ratio_gauss, ring.ratio_z[:rank], further)


class _Cleared:
    """The weights of each step of a sweep as polynomials, and what their products are divided by."""

    def __init__(self, specification: Specification, sweep: SweepPlan) -> None:
        generic, self.trellis = generic_weights(specification), sweep.trellis.pruned()
        self.one = generic.gauss.one.numerator
        self._kinds = [
            (specification.placements.get(junction), tuple(stage.transitions))
            for junction, stage in zip(sweep.junctions, self.trellis.stages, strict=True)
        ]

        @cache
        def cleared(
            placement: Placement | None, moves: tuple[Edges, ...]
        ) -> tuple[list[Poly], Poly]:
            return over_common_denominator(generic.placed(placement, x).reduced() for x in moves)

        self._cleared = cleared

    def weights(self, k: int) -> list[Poly]:
        return self._cleared(*self._kinds[k])[0]

    def denominator(self) -> Poly:
        counts = Counter(self._kinds if self.trellis.has_paths else ())
        powers = (power(self._cleared(*kind)[1], count) for kind, count in counts.items())
        return math.prod(powers, start=self.one)


def parts_by_spins(
    specification: Specification, edges: Sequence[Edge], limit: Limit
) -> tuple[dict[tuple[Hashable, ...], Poly], Poly]:
    """Return the nonzero parts of Z by the spins on ``edges``, as numerators and one denominator."""
    require_variables(specification.rank)
    sweep = sweep_of(specification, limit)
    cleared = _Cleared(specification, sweep)
    marked: dict[int, list[tuple[Edge, int]]] = {}
    for edge in dict.fromkeys(edges):
        k, at = sweep.find(edge)
        marked.setdefault(k, []).append((edge, at))
    marks = {
        k: [
            [(edge, x[at]) for edge, at in marked[k]] for x in cleared.trellis.stages[k].transitions
        ]
        for k in sorted(marked)
    }
    sums = sum_of_polynomials(cleared.trellis, cleared.weights, cleared.one, limit, marks)
    parts = {tuple(map(dict(found).__getitem__, edges)): poly for found, poly in sums}
    return parts, cleared.denominator()


def parts_by_end(
    specification: Specification, sweep: SweepPlan, limit: Limit
) -> tuple[dict[int, Poly], Poly]:
    """Return the nonzero parts of Z by the last node of a sweep, in the same form."""
    cleared = _Cleared(specification, sweep)
    if not cleared.trellis.has_paths:
        return {}, cleared.one
    parts = polynomials_by_end(cleared.trellis, cleared.weights, cleared.one, limit)
    return parts, cleared.denominator()
