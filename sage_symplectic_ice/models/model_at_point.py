"""A vertex model with numbers for its weights."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from functools import cached_property, partial
from operator import methodcaller
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from sage.all import SR, ComplexField, Graphics, Parent, RingElement, SageObject, matrix
from sage.misc import randstate
from sage.structure.element import Matrix, Vector

from ..core.boltzmann.labels import AnySpin, Edges, edge_text
from ..core.model_sums.rectangle import Edge, SweepPlan, vertex_edges
from ..drawing.density import density_picture
from ..rings.substitution.floats import accurate_weight, field_for, narrowed
from ..rings.substitution.matrices import MOST_DENSE_ROWS
from ..rings.substitution.points import GivenValues, Unknowns, pole_of_a_weight, read_values
from ..support.arguments import choice, integer
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job
from ..support.types import IntegerLike
from .arithmetic import EncodedTrellis, FieldSums
from .model_state import VertexModelState, junction_name, place_of, spin_grid
from .sampling import as_real, drawn, is_algebraic
from .specification import Specification
from .transfer import transfer_sweep
from .weighing import Weights, sweep_of

if TYPE_CHECKING:
    from .vertex_model import VertexModel

Result = TypeVar("Result")
_AROUND = ("left", "top", "right", "bottom")
_NOT_REAL = "not a real number"
# Weights such as exp(-1) are rounded to this many bits for a sample.
_SAMPLING_BITS = 128


def _read_point(
    specification: Specification, z: object, v: object, g: object, parameters: object
) -> GivenValues:
    tables, rank = specification.tables, specification.rank
    has_gauss_sums = any(w.has_gauss_sums for table in tables for w in table._compiled.values())
    inverted = [-index - 1 for index in specification.z if index < 0]
    unknowns = Unknowns(
        specification.n, rank, specification.further_names, has_gauss_sums, inverted
    )
    is_one_number = not isinstance(z, Iterable | Vector) or isinstance(z, RingElement)
    return read_values(unknowns, [z] * rank if is_one_number else z, v, g, parameters, "model")


class VertexModelAtPoint(SageObject):
    r"""
    A vertex model with numbers for its weights, as :meth:`VertexModel.at` returns it.

    Results lie in the field of the numbers, and are exact if that is. With floats they are
    approximate, and do not overflow: a result that ``RDF`` or ``CDF`` cannot hold is in ``RR`` or ``CC``.
    Each method takes a ``limit``, which is the largest estimated size to attempt, or ``None``.

    EXAMPLES:

    The seven alternating sign matrices of size 3, where each `-1` counts twice::

        sage: from sage_symplectic_ice import VertexModel, VertexWeights
        sage: weights = {s: 1 for s in ['++++', '----', '+-+-', '-+-+', '+--+']}
        sage: table = VertexWeights(weights | {'-++-': lambda z: z})
        sage: point = VertexModel([table] * 3, '---', '+++', '+++', '---').at(2); point
        Vertex model with 3 rows and 3 columns, at a point over Rational Field
        sage: point.partition_function()
        8
    """

    def __init__(
        self, model: "VertexModel", z: object, v: object, g: object, parameters: object
    ) -> None:
        self._model, self._specification = model, model._specification
        self._given = given = _read_point(model._specification, z, v, g, parameters)
        self._working = given.gauss.v.parent()
        self._weights = Weights(
            model._specification, given.gauss, given.z, given.further, accurate_weight
        )
        self._last: tuple[SweepPlan, FieldSums[Edges]] | None = None
        self._shares: list[dict[Edges, RingElement]] | None = None
        self._can_sample = False

    @cached_property
    def _arguments(self) -> tuple[object, ...]:
        field, gauss, z, further = self._given
        kept = partial(narrowed, field)
        values = {name: kept(x) for name, x in further.items()}
        return list(map(kept, z)), kept(gauss.v), list(map(kept, gauss.values)), values

    def __reduce__(self) -> tuple[methodcaller, tuple["VertexModel"]]:
        return methodcaller("at", *self._arguments), (self._model,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, VertexModelAtPoint) or self._model != other._model:
            return False
        return self.base_ring() == other.base_ring() and self._arguments == other._arguments

    def __hash__(self) -> int:
        return hash(self._model)

    def _repr_(self) -> str:
        return f"{self._model}, at a point over {self.base_ring()}"

    def _run(self, sweep: SweepPlan, work: Callable[[EncodedTrellis[Edges]], Result]) -> Result:
        if self._last is None or self._last[0] is not sweep:
            placements, placed = self._specification.placements, self._weights.placed
            steps = list(map(placements.get, sweep.junctions))
            sums = FieldSums(sweep.trellis, lambda k, x: placed(steps[k], x), self._working)
            self._last = sweep, sums
        try:
            return self._last[1].run(work)
        except ZeroDivisionError:
            raise pole_of_a_weight() from None

    def _total(self, limit: Limit) -> RingElement:
        """Return Z in the field that cannot overflow."""
        return self._run(sweep_of(self._specification, limit), EncodedTrellis.total)

    def _require_nonzero(self, total: RingElement, sweep: SweepPlan, what: str) -> None:
        if not total:
            reason = "at this point" if sweep.trellis.has_paths else "since there is no state"
            raise ZeroPartitionFunction(f"{what} is a share of Z, but Z is 0 {reason}")

    def model(self) -> "VertexModel":
        r"""
        Return the model whose variables were given values.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: model = VertexModel([VertexWeights({'0000': lambda z: z})], '00', None, None)
            sage: model.at(3).model() is model
            True
        """
        return self._model

    def base_ring(self) -> Parent:
        r"""
        Return the field of the numbers. Integers count as rationals.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({'0000': 1})], '00', None, None).at(GF(7)(3)).base_ring()
            Finite Field of size 7
        """
        return self._given.field

    @job("value")
    def partition_function(self, limit: Limit = DEFAULT_LIMIT) -> RingElement:
        r"""
        Return the sum `Z` of the weights of the states.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: row = VertexModel([VertexWeights({'0000': lambda z: z})], '0' * 400, None, None)
            sage: row.at(1/3).partition_function() == 3^-400
            True
            sage: row.at(RDF(10)).partition_function()  # rel tol 1e-12
            1.00000000000000e400
        """
        total = self._total(limit)
        return narrowed(self._given.field, total)

    @job("transfer matrix")
    def transfer_matrix(
        self,
        states: Iterable[Sequence[AnySpin]] | None = None,
        limit: Limit = DEFAULT_LIMIT,
        sparse: bool | None = None,
    ) -> Matrix:
        r"""
        Return :meth:`VertexModel.transfer_matrix` at this point, without building it first.

        It is dense up to 4096 rows, unless ``sparse`` says otherwise. Sage's sparse matrices can have a
        wrong echelon form over ``QQ``, and wrong eigenvalues over ``RDF``.

        EXAMPLES:

        One particle on a ring of three sites::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: weights = {s: 1 for s in ['++++', '----', '+-+-', '-+-+']}
            sage: table = VertexWeights(weights | {s: lambda z: z for s in ['-++-', '+--+']})
            sage: ring = VertexModel([table], [None] * 3, None, None, bends={(('left', 1), ('right', 1)): None})
            sage: ring.at(3).transfer_matrix(['-++', '+-+', '++-'])
            [2 9 9]
            [9 2 9]
            [9 9 2]
        """
        transfer = transfer_sweep(self._specification, states, limit)

        def entries(sums: EncodedTrellis[Edges]) -> tuple[Parent, Iterable[RingElement]]:
            totals = sums.weighted.totals()
            if not totals.exponent and totals.values.dtype in (np.float64, np.complex128):
                return self._given.field, map(self._given.field, totals.values.tolist())
            values = sums.unscaled(totals)
            field = field_for(self._given.field, values)
            return field, map(field, values)

        field, values = self._run(transfer.sweep, entries)
        return transfer.matrix(field, values, sparse, transfer.size > MOST_DENSE_ROWS)

    def _wanted(self, spins: object) -> list[tuple[Edge, list[Hashable]]]:
        if not isinstance(spins, Mapping):
            raise TypeError(
                f"spins must be a dictionary such as {{(1, 0, 'bottom'): '-'}}, got {spins!r}"
            )
        wanted = []
        for key, spin in spins.items():
            if not isinstance(key, tuple) or len(key) != 3:
                raise ValueError(
                    f"an edge is (row, column, side), such as (1, 0, 'top'), got {key!r}"
                )
            edges = vertex_edges(*place_of(self._specification, *key[:2]))
            edge = edges[_AROUND.index(choice(key[2], "side", _AROUND))]
            wanted.append((edge, self._specification.lines.required(edge, spin, f"the edge {key}")))
        return wanted

    @job("probability")
    def probability(
        self,
        spins: Mapping[tuple[IntegerLike, IntegerLike, str], AnySpin],
        limit: Limit = DEFAULT_LIMIT,
    ) -> RingElement:
        r"""
        Return the share of `Z` that comes from the states with these spins.

        A key is ``(row, column, side)``, for the edge on the ``'left'``, ``'top'``, ``'right'`` or
        ``'bottom'`` of that place. Rows and columns are numbered as in the pictures.

        EXAMPLES:

        Three of the seven alternating sign matrices of size 3 have the first row `(0, 1, 0)`::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: plain = VertexWeights({s: 1 for s in ['++++', '----', '+-+-', '-+-+', '-++-', '+--+']})
            sage: VertexModel([plain] * 3, '---', '+++', '+++', '---').at(1).probability({(1, 1, 'bottom'): '+'})
            3/7
        """
        wanted, sweep = self._wanted(spins), sweep_of(self._specification, limit)
        conditions: dict[int, list[tuple[int, list[Hashable]]]] = {}
        for edge, allowed in wanted:
            k, at = sweep.find(edge)
            conditions.setdefault(k, []).append((at, allowed))

        def is_allowed(k: int, around: Edges) -> bool:
            return all(around[at] in allowed for at, allowed in conditions.get(k, ()))

        self._require_nonzero(total := self._total(limit), sweep, "a probability")
        share = self._run(sweep, lambda sums: sums.total(is_allowed)) / total
        return narrowed(self._given.field, share)

    def _shares_by_step(self, sweep: SweepPlan) -> list[dict[Edges, RingElement]]:
        """Return the share of Z that each choice of spins has, at each step of the sweep."""

        def parts(sums: EncodedTrellis[Edges]) -> list[dict[Edges, RingElement]]:
            pairs = zip(sums.trellis.stages, sums.weighted.parts(), strict=True)
            decoded = sums.encoding.decoded
            return [dict(zip(x.transitions, decoded(part), strict=True)) for x, part in pairs]

        if self._shares is None:
            shares = []
            for part in self._run(sweep, parts):
                self._require_nonzero(total := sum(part.values()), sweep, "a density")
                shares.append({around: x / total for around, x in part.items()})
            self._shares = shares
        return self._shares

    def _density_rows(self, spin: object, limit: Limit) -> list[list[RingElement]]:
        """Return the densities in rows, as a state has its spins."""
        specification, zero = self._specification, self._working.zero()
        sweep, edges = sweep_of(specification, limit), spin_grid(specification)
        meant = {edge: specification.lines.meant(edge, spin) for row in edges for edge in row}
        if not any(meant.values()):
            specification.lines.required(edges[0][0], spin, "the density")
        shares = self._shares_by_step(sweep)

        def density(edge: Edge) -> RingElement:
            k, at = sweep.find(edge)
            return sum((x for around, x in shares[k].items() if around[at] in meant[edge]), zero)

        return [list(map(density, row)) for row in edges]

    @job("densities")
    def densities(self, spin: AnySpin, limit: Limit = DEFAULT_LIMIT) -> tuple[Matrix, Matrix]:
        r"""
        Return the :meth:`probability` of ``spin`` on every edge, from one pass each way.

        The two matrices are shaped as a state's :meth:`~VertexModelState.horizontal_spins` and
        :meth:`~VertexModelState.vertical_spins` are.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: plain = VertexWeights({s: 1 for s in ['++++', '----', '+-+-', '-+-+', '-++-', '+--+']})
            sage: horizontal, vertical = VertexModel([plain] * 3, '---', '+++', '+++', '---').at(1).densities('+')
            sage: 7 * vertical
            [0 0 0]
            [2 3 2]
            [5 4 5]
            [7 7 7]
        """
        rows = self._density_rows(spin, limit)
        field = field_for(self._given.field, (x for row in rows for x in row))
        return matrix(field, rows[1::2]), matrix(field, rows[::2])

    @job("densities")
    def plot_density(
        self, spin: AnySpin, limit: Limit = DEFAULT_LIMIT, **options: object
    ) -> Graphics:
        r"""
        Return a picture of the :meth:`densities`, with a tile on each edge: white for 0, black for 1.

        The ``options`` are those of ``show``.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: plain = VertexWeights({s: 1 for s in ['++++', '----', '+-+-', '-+-+', '-++-', '+--+']})
            sage: VertexModel([plain] * 6, '-' * 6, '+' * 6, '+' * 6, '-' * 6).at(1.0).plot_density('-')
            Graphics object consisting of ... graphics primitives
        """

        def shade(density: RingElement) -> float:
            if (real := as_real(density)) is None:
                raise ValueError(f"a picture needs real densities, got {density}; use densities()")
            return float(real)

        point = self if self._rounded is None else self._rounded
        rows = [list(map(shade, row)) for row in point._density_rows(spin, limit)]
        return density_picture(rows[1::2], rows[::2], self._specification.columns, **options)

    @cached_property
    def _rounded(self) -> "VertexModelAtPoint | None":
        """The same point in floats, if it has a symbolic constant that is not algebraic."""
        field, gauss, z, further = self._given
        values = [*z, *gauss.generators, *further.values()]
        if field is not SR or any(x.variables() for x in values) or all(map(is_algebraic, values)):
            return None
        floats = ComplexField(_SAMPLING_BITS)
        named = {name: floats(x) for name, x in further.items()}
        sums = list(map(floats, gauss.values))
        return self._model.at(list(map(floats, z)), floats(gauss.v), sums, named)

    def _require_nonnegative(self, sweep: SweepPlan) -> None:
        """Only the weights that some state has count, but pruning is left until one is in doubt."""

        def faults(stages: Iterable[Sequence[Edges]]) -> Iterable[str]:
            for junction, transitions in zip(sweep.junctions, stages, strict=True):
                for around in transitions:
                    weight = self._weights.at(junction, around)
                    if (real := as_real(weight)) is None or real < 0:
                        yield (
                            f"{junction_name(self._specification, junction)} weighs {weight} on the "
                            f"spins {' '.join(map(edge_text, around))}, which is "
                            f"{_NOT_REAL if real is None else 'negative'}"
                        )

        weighed = self._run(sweep, lambda sums: sums.trellis)
        if any(faults(x.transitions for x in weighed.stages)):
            for fault in faults(x.transitions for x in weighed.pruned().stages):
                raise ValueError(
                    f"a sample needs real weights that are not negative, but {fault}; choose another "
                    "point, or call the model's own random_element() for a uniform sample"
                )

    @job("sampling")
    def random_element(
        self, seed: IntegerLike | None = None, limit: Limit = DEFAULT_LIMIT
    ) -> VertexModelState:
        r"""
        Return a state, drawn in proportion to its weight. No weight may be negative or complex.

        The draw is exact, with no Markov chain, up to rounding if the weights are floats, or numbers such
        as ``exp(-1)`` that are not algebraic. It obeys ``set_random_seed``, and a ``seed`` gives the same state each time.

        EXAMPLES:

        At `z = 0` only the permutation matrices are left::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: weights = {s: 1 for s in ['++++', '----', '+-+-', '-+-+', '+--+']}
            sage: table = VertexWeights(weights | {'-++-': lambda z: z})
            sage: point = VertexModel([table] * 3, '---', '+++', '+++', '---').at(0)
            sage: len({point.random_element(seed=k) for k in range(100)})
            6
        """
        sweep = sweep_of(self._specification, limit)
        if not sweep.trellis.has_paths:
            raise self._model._empty_error()
        if self._rounded is not None:
            return self._rounded.random_element(seed, limit)
        if not self._can_sample:
            self._require_nonnegative(sweep)
            self._require_nonzero(
                self._run(sweep, lambda x: x.weighted.has_weight), sweep, "a sample"
            )
            self._can_sample = True

        def sample(sums: EncodedTrellis[Edges]) -> tuple[Edges, ...]:
            decoded = sums.encoding.decoded
            return sums.weighted.sample(lambda x: drawn(list(map(as_real, decoded(x)))))

        with nullcontext() if seed is None else randstate.seed(integer(seed, "the seed")):
            return self._model._make(self._model._reader(limit)(self._run(sweep, sample)))


class ZeroPartitionFunction(ZeroDivisionError, ValueError):
    """A share of Z is asked for where Z is 0: a division by zero, and also bad input."""
