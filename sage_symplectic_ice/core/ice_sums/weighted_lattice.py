"""
Give values to the weights of a lattice, and lay them out as the weighted lattice of ``moves``.

``_Reading`` knows which entries of a table the sums need, and in which order. Each subclass of
``_Weighing`` is one way to give them values: 1 for each nonzero weight, to list or count states;
numbers of a field; or polynomials. It may take a factor out of all the weights at a vertex, to make
them cheaper, and then says how the sum is turned back into Z.

EXAMPLES:

At rank 1, lambda = (1) and n = 1, Z is ``z^-2 + (1 - v) - v z^2``. Take z = 2 and v = 3. The bend and
the two vertices of the Gamma row are each multiplied by z, so that an empty edge passes them with
weight 1. The sum is then ``z^3 Z``::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.lattice import Assignment
    sage: from sage_symplectic_ice.core.ice_sums.transfer import transfer
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import any_charges, with_field_weights
    sage: from sage_symplectic_ice.core.polynomials.gauss import GaussSums
    sage: point = Assignment(GaussSums(1, QQ(3), []), [QQ(2)])
    sage: weighted, unscaled = with_field_weights(SymplecticIce([1])._lattice, point, any_charges)
    sage: total = transfer(weighted, QQ(1))[()]
    sage: total, unscaled(total), 2^-2 + (1 - 3) - 3*2^2
    (-110, -55/4, -55/4)
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, reduce
from operator import mul
from typing import Generic, NamedTuple, TypeAlias

from ...support.arguments import Vector
from ...support.progress import tick
from ...support.types import Value
from ..boltzmann.reflecting_bends import PLUS, BendRule, BendShape, BendValues
from ..boltzmann.spins import DELTA
from ..boltzmann.vertex_weights import VERTEX_NAMES
from ..polynomials.products import Poly, power, product
from ..polynomials.ratios import over_common_denominator
from .lattice import Assignment, Lattice, Layer, PlacedTable, symplectic_lattice, type_a_lattice
from .moves import (
    AGAINST,
    ALONG,
    EMPTY,
    BySide,
    Turn,
    Vertices,
    Weight,
    WeightedLattice,
    WeightedLayer,
    WeightedRow,
    charge_count,
    true_charge,
)
from .turns import flat_turns, merged, turns_of, turns_with_no_pole

# The name of a vertex or bend, and its charge.
Entry = tuple[str, int]


def any_charges(layer: int, charge: int) -> int:
    """Weigh all left charges alike."""
    return 1


def only_charges(charges: Vector | None) -> Callable[[int, int], int]:
    """Keep the states with these left charges, or all of them."""
    return any_charges if charges is None else lambda k, charge: int(charge == charges[k])


class _Reading:
    """How the sums read a layer: in which directions, and which entries of its tables they need."""

    def __init__(self, lattice: Lattice, layer: Layer) -> None:
        is_delta = layer.rows[0].kind == DELTA
        # A row by itself is read along its charge.
        self.rightward = (True, False) if layer.bend is not None else (is_delta,)
        self.steps = ALONG if self.rightward[0] == is_delta else AGAINST
        width = self.width = lattice.top[0]
        self.modulus = charge_count(lattice.period, width, lattice.reflecting is not None)
        # A table lists a vertex under the charge from which its row counts on. For a row
        # that is read against the charge, that is the charge of the leaving edge.
        charges = [true_charge(residue, self.modulus, width) for residue in range(self.modulus)]
        self._charges = [
            [(charge + min(step, 0)) % lattice.period for charge in (charges if step else [0])]
            for step in self.steps
        ]

    def entries(self, names: Iterable[str]) -> list[Entry]:
        """Pair one name with each charge of an empty edge, and one with those of a carrying edge."""
        sides = zip(names, self._charges, strict=True)
        return [(name, charge) for name, charges in sides for charge in charges]

    def by_side(self, weights: Sequence[Weight]) -> BySide[Weight]:
        """Split the weights of :meth:`entries`."""
        count = len(self._charges[EMPTY])
        return weights[:count], weights[count:]

    def turns(self, weights: Sequence[Weight]) -> list[Turn[Weight]]:
        """Return the turns of a bend that keeps the charge, from the weights of its :meth:`entries`."""
        return [
            Turn(PLUS, PLUS, side, side, [(c + step) % self.modulus for c in range(len(own))], own)
            for side, (step, own) in enumerate(zip(self.steps, self.by_side(weights), strict=True))
        ]

    def vertex_entries(self, rightward: bool) -> list[Entry]:
        """Return the entries for passing, crossing, c2 and c1."""
        empty, carrying = ("+", "-") if rightward else ("-", "+")

        def name(entering: str, top: str, leaving: str, bottom: str) -> str:
            left, right = (entering, leaving) if rightward else (leaving, entering)
            return VERTEX_NAMES[left + top + right + bottom]

        return [
            *self.entries(name(spin, "+", spin, "+") for spin in (empty, carrying)),
            *self.entries(name(spin, "-", spin, "-") for spin in (empty, carrying)),
            (name(empty, "-", carrying, "+"), 0),
            (name(carrying, "+", empty, "-"), 0),
        ]

    def vertices(self, weights: Sequence[Weight]) -> Vertices[Weight]:
        """Split the weights of :meth:`vertex_entries`."""
        *staying, c2, c1 = weights
        half = len(staying) // 2
        return Vertices(self.by_side(staying[:half]), self.by_side(staying[half:]), c2, c1)


class _Weighing(Generic[Weight]):
    """One way to give values to the tables of a lattice. A subclass says which, in ``weigh``."""

    # Whether the weights depend on the layer, as they do if they hold its z.
    depends_on_layer = True

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice

    def weigh(
        self, placed: PlacedTable, k: int, column: int, entries: list[Entry]
    ) -> Sequence[Weight | int]:
        """Return the weights of a row or bend in layer ``k``, first that of an empty edge passing."""
        raise NotImplementedError

    def marked(self, weights: Sequence[Weight | int]) -> Sequence[Weight | int]:
        """Write each 0 and 1 as an ``int``, which tells the sums that they may skip it."""
        return [1 if weight == 1 else weight or 0 for weight in weights]

    def level_factor(self, j: int, total: int) -> Weight | None:
        """Return what ``weigh`` leaves to the particles under j rows, by the sum of their columns."""
        return None

    def repeats(self, placed: PlacedTable) -> int:
        """Return for how many vertices or bends one call of ``weigh`` stands."""
        is_uniform_row = len(placed.table.kinds) == 1 and not placed.table.parameters.columns
        return self.lattice.top[0] + 1 - self.lattice.lowest if is_uniform_row else 1

    def weighted(
        self, boundary: Callable[[int, int], Weight | int]
    ) -> WeightedLattice[Weight | int]:
        """Return the weighted lattice on which ``boundary(k, c)`` weighs the left charge c of layer k."""
        lattice, layers = self.lattice, list[WeightedLayer[Weight | int]]()
        for k, layer in enumerate(lattice.layers):
            if self.depends_on_layer or not k or layer is not lattice.layers[k - 1]:
                reading = _Reading(lattice, layer)
                turns = self._turns(reading, layer.bend, k)
                directions = zip(layer.rows, reading.rightward, strict=True)
                rows = tuple(self._row(reading, row, k, rightward) for row, rightward in directions)
            left = [boundary(k, charge) for charge in range(reading.modulus)]
            start, end = ([1], left) if reading.steps == ALONG else (left, [1])
            layers.append(WeightedLayer(rows, turns, start, end))
            if isinstance(layer.bend, BendShape):
                layers[-1] = self.with_reflecting(layers[-1], layer.bend, reading, k)
        top, lowest, _ = lattice.outline
        return WeightedLattice(top, lowest, tuple(layers), cache(self.level_factor), lattice.line)

    def _turns(
        self, reading: _Reading, bend: PlacedTable | BendShape | None, k: int
    ) -> list[Turn[Weight | int]]:
        if not isinstance(bend, PlacedTable):
            return []
        return reading.turns(self.marked(self.weigh(bend, k, 0, reading.entries("+-"))))

    def with_reflecting(
        self, layer: WeightedLayer[Weight | int], shape: BendShape, reading: _Reading, k: int
    ) -> WeightedLayer[Weight | int]:
        """Return layer ``k`` with the turns of a bend that can reflect."""
        raise NotImplementedError

    def kept(self, turns: Iterable[Turn], k: int) -> list[Turn[Weight | int]]:
        """Mark the weights of some turns, and drop those that cannot end the line with ``+``."""
        is_last = k == self.lattice.rank - 1
        wanted = (turn for turn in turns if turn.below == PLUS or not is_last)
        return [turn._replace(weights=self.marked(turn.weights)) for turn in wanted]

    def _row(
        self, reading: _Reading, row: PlacedTable, k: int, rightward: bool
    ) -> WeightedRow[Weight | int]:
        columns, entries = self.lattice.columns, reading.vertex_entries(rightward)
        vertices = []
        for column in columns if row.table.parameters.columns else columns[:1]:
            tick()
            vertices.append(reading.vertices(self.marked(self.weigh(row, k, column, entries))))
        order = 1 if rightward else -1
        return WeightedRow(columns[::order], reading.steps, reading.modulus, vertices[::order])


class _Support(_Weighing[int]):
    """1 for each nonzero weight or, with ``counts_all``, for each rule of a bend that can reflect."""

    depends_on_layer = False

    def __init__(self, lattice: Lattice, counts_all: bool = False) -> None:
        super().__init__(lattice)
        self._counts_all = counts_all

    def with_reflecting(
        self, layer: WeightedLayer[int], shape: BendShape, reading: _Reading, k: int
    ) -> WeightedLayer[int]:
        def weigh(rule: BendRule, lower: int) -> int:
            return int(self._counts_all or shape.is_nonzero(rule, lower))

        return replace(
            layer, turns=self.kept(turns_of(shape, reading.modulus, reading.width, weigh), k)
        )

    def weigh(self, placed: PlacedTable, k: int, column: int, entries: list[Entry]) -> list[int]:
        return [int(placed.table.is_nonzero(*entry)) for entry in entries]


class BendPoint(NamedTuple, Generic[Value]):
    """The values of one layer's bend, whether they are near a pole, and how a weight becomes a sum's."""

    values: BendValues[Value]
    is_near_pole: bool
    rounded: Callable[[Value], Value] = lambda weight: weight


def exact_bend_point(shape: BendShape, at: Assignment[Value], k: int) -> BendPoint[Value]:
    """Return the point of a bend in an exact field."""
    values = BendValues(shape, at.gauss, at.z[k])
    return BendPoint(values, values.ratio == 1)


BendPoints: TypeAlias = Callable[[BendShape, Assignment[Value], int], BendPoint[Value]]


class _AtPoint(_Weighing[Value]):
    """Values in a field."""

    def __init__(
        self, lattice: Lattice, values: Assignment[Value], bends: BendPoints[Value]
    ) -> None:
        super().__init__(lattice)
        self._values, self._bends = values, bends

    def with_reflecting(
        self, layer: WeightedLayer[Value | int], shape: BendShape, reading: _Reading, k: int
    ) -> WeightedLayer[Value | int]:
        values, is_near_pole, rounded = self._bends(shape, self._values, k)
        sizes = reading.modulus, reading.width
        highest = sum(self.lattice.top[: self.lattice.rank - k])

        def finish(weight: Value | int) -> Value | int:
            return weight if isinstance(weight, int) else rounded(weight)

        def finished(turns: Sequence[Turn[Value | int]]) -> list[Turn[Value | int]]:
            return self.kept((x._replace(weights=list(map(finish, x.weights))) for x in turns), k)

        if not is_near_pole:
            return replace(layer, turns=finished(merged(turns_of(shape, *sizes, values.weight))))
        at_total = cache(lambda total: finished(turns_with_no_pole(values, *sizes, highest, total)))
        # The walks need to know only which turns there can be.
        every = self.kept(merged(turns_of(shape, *sizes, lambda *_: 1)), k)
        return replace(layer, turns=every, turns_at=at_total)


class _InField(_AtPoint[Value]):
    """Values, scaled so that an empty edge passes a column with weight 1, where that can be."""

    def __init__(
        self, lattice: Lattice, values: Assignment[Value], bends: BendPoints[Value]
    ) -> None:
        super().__init__(lattice, values, bends)
        self._scales: list[Value] = []
        self._z_powers = [0] * lattice.rank

    def weigh(
        self, placed: PlacedTable, k: int, column: int, entries: list[Entry]
    ) -> list[Value | int]:
        values, z = self._values, self._values.z[k]
        weights = [placed.weight(values, k, column, *entry) for entry in entries]
        if (scale := values.gauss.one * weights[0]) == 1 or not scale:
            return weights
        if self.lattice.is_standard and self.lattice.has_bends and scale == 1 / z:
            # Multiplying by z rounds less than dividing by its inverse.
            self._z_powers[k] += self.repeats(placed)
            return [weight * z for weight in weights]
        self._scales.append(scale ** self.repeats(placed))
        return [weight / scale for weight in weights]

    def unscaled(self, total: Value) -> Value:
        """Turn the sum over the weighted lattice into Z."""
        for exponent in set(self._z_powers) - {0}:
            alike = (
                z for z, e in zip(self._values.z, self._z_powers, strict=True) if e == exponent
            )
            total /= math.prod(alike, start=self._values.gauss.one) ** exponent
        return math.prod(self._scales, start=total)


class _WithPrecision(_AtPoint[Value]):
    """
    Values that carry their own precision, as p-adic numbers, series and intervals do.

    Such a value may equal 0 or 1 and still be unknown, and dividing a row by one would widen the
    error of every weight. So they are left as they are.
    """

    def weigh(
        self, placed: PlacedTable, k: int, column: int, entries: list[Entry]
    ) -> list[Value | int]:
        return [
            placed.weight(self._values, k, column, *entry) if placed.table.is_nonzero(*entry) else 0
            for entry in entries
        ]

    def marked(self, weights: Sequence[Value | int]) -> Sequence[Value | int]:
        return weights


class _Numerators(_Weighing[Poly]):
    """Polynomials: the weights at each vertex, times their common denominator."""

    def __init__(self, lattice: Lattice) -> None:
        super().__init__(lattice)
        self._variables = lattice.variables
        self.denominator = lattice.ring.one

    def weigh(self, placed: PlacedTable, k: int, column: int, entries: list[Entry]) -> list[Poly]:
        variables = self._variables
        weights = (variables.gauss.one * placed.weight(variables, k, column, *x) for x in entries)
        numerators, denominator = over_common_denominator(w.reduced() for w in weights)
        self.denominator = product(self.denominator, power(denominator, self.repeats(placed)))
        return numerators


class _ZByLevels(_Weighing[Poly]):
    """
    The standard weights at z = 1, so that no vertex has to copy a polynomial for its z.

    A vertex has a z exactly if its left edge is ``-``, and a bend has z or 1/z by its upper edge.
    So a row at z has, in all, the exponent ``above - below``: the columns of the particles on those
    two levels, added up. Each level gets one monomial, for the rows on both sides of it.
    """

    depends_on_layer = False

    def __init__(self, lattice: Lattice) -> None:
        super().__init__(lattice)
        self._ring, (top, _, rows) = lattice.ring, lattice.outline
        # For each level from the top down: by the index of a z, its exponent for each column.
        self._slopes: list[Counter[int]] = [Counter()]
        for k, row in lattice.rows:
            self._slopes[-1][k] += row.sign
            self._slopes.append(Counter({k: -row.sign}))
        # There are no negative exponents, so a negative slope counts down from the highest sum.
        self._highest = [sum(top[: len(top) - j // rows]) for j in range(len(self._slopes))]
        shifts = [0] * lattice.rank
        for slopes, highest in zip(self._slopes, self._highest, strict=True):
            for k, slope in slopes.items():
                shifts[k] += max(0, -slope) * highest
        self.denominator = self._ring.monomial(shifts)

    def weigh(self, placed: PlacedTable, k: int, column: int, entries: list[Entry]) -> list[Poly]:
        ring = self._ring
        return [ring.one * placed.table.standard(*entry, ring.gauss, ring.one) for entry in entries]

    def with_reflecting(
        self, layer: WeightedLayer[Poly | int], shape: BendShape, reading: _Reading, k: int
    ) -> WeightedLayer[Poly | int]:
        turns, divisor = flat_turns(shape, reading.modulus, reading.width, self._ring, k)
        return replace(
            layer, turns=self.kept(turns, k), divisor=None if divisor.is_one() else divisor
        )

    def level_factor(self, j: int, total: int) -> Poly | None:
        powers = []
        for k, slope in self._slopes[j].items():
            if exponent := slope * (total if slope > 0 else total - self._highest[j]):
                powers.append(self._ring.z[k] ** exponent)
        return reduce(mul, powers) if powers else None


def with_field_weights(
    lattice: Lattice,
    values: Assignment[Value],
    boundary: Callable[[int, int], Value | int],
    tracks_precision: bool = False,
    bends: BendPoints[Value] = exact_bend_point,
) -> tuple[WeightedLattice[Value | int], Callable[[Value], Value]]:
    """Return the weighted lattice at values in any field, and the function that turns its sum into Z."""
    if tracks_precision:
        return _WithPrecision(lattice, values, bends).weighted(boundary), lambda total: total
    weighing = _InField(lattice, values, bends)
    return weighing.weighted(boundary), weighing.unscaled


def with_flat_weights(
    lattice: Lattice, charges: Vector | None = None
) -> tuple[WeightedLattice[Poly | int], Poly]:
    """Return the weighted lattice with polynomials as weights, and the denominator of its sum."""
    if lattice.is_standard:
        weighing: _ZByLevels | _Numerators = _ZByLevels(lattice)
    else:
        weighing = _Numerators(lattice)
    return weighing.weighted(only_charges(charges)), weighing.denominator


def with_support_weights(lattice: Lattice) -> WeightedLattice[int]:
    """Return the weighted lattice on which each nonzero weight is 1."""
    return _Support(lattice).weighted(any_charges)


def with_every_state(lattice: Lattice) -> WeightedLattice[int]:
    """Return the weighted lattice on which every state weighs 1, for a lattice with n = 1."""
    return _Support(lattice, counts_all=True).weighted(any_charges)


def with_unit_weights(top: Vector, has_bends: bool) -> WeightedLattice[int]:
    """Return the symplectic or type A lattice on which every state weighs 1."""
    if has_bends:
        return with_support_weights(symplectic_lattice(top, 1, DELTA))
    return with_support_weights(type_a_lattice(top, 1, (DELTA,) * len(top)))
