"""
A *weighted lattice*: a lattice with values for its weights, laid out as the sums cross it.

The ``-`` spins on vertical edges are *particles*. A layer is one row, or a row read rightward and
then, past a bend, a row read leftward. In the direction of reading, the horizontal edge starts
*empty*: it is ``+`` going right, and ``-`` going left. With the other spin it is *carrying* a path.

At a c2 vertex an empty edge takes up the particle above it, and from there on carries its path. At a
c1 vertex a carrying edge sets the particle down, and is empty again. At the other four vertices the
edge stays as it is: it *passes* a column that has no particle, or *crosses* a particle that goes
straight down. The edge must leave the layer carrying, so each layer has one particle fewer below it.

A layer that is read along the charge counts it up on carrying edges, and has 0 on empty ones. One
that is read against the charge counts it down on empty edges, and has 0 on carrying ones. Either
way a c1 vertex goes from charge 0 to charge 0.

A bend is a list of *turns*. In types B and D an edge may have several, and a turn may change the spin
of the *line* that runs through the bends. Where that is 0, it stands for a particle in a column 0.

The sums skip a weight only if it is the Python ``int`` 1, and drop a term only for the ``int`` 0.
They never ask a ring, since ``1 + O(5) == 1`` is true, and that factor still costs precision.

EXAMPLES:

A Delta row for n = 1 and v = 3, at z = 2. It is read rightward, so passing is a1 for an empty edge
and b2 for a carrying one, and crossing is b1 and a2. Then come c2 and c1, which is (1 - v) z::

    sage: from sage_symplectic_ice.core.ice_sums.moves import ALONG, EMPTY, Vertices, WeightedRow
    sage: one = int(1)
    sage: vertices = Vertices(passing=([one], [2]), crossing=([one], [-6]), c2=one, c1=-4)
    sage: (table,) = WeightedRow(range(2, 0, -1), ALONG, 1, [vertices]).outcomes

Under a particle, an empty edge of charge 0 either takes it up (and is then ``CARRYING``, which is 1)
or crosses it. Neither needs a product::

    sage: table[True][EMPTY][0]
    [(1, 0, False, None), (0, 0, True, None)]
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from ...support.arguments import Vector
from ..boltzmann.reflecting_bends import PLUS, ZERO
from ..polynomials.products import Poly

Weight = TypeVar("Weight")

# The two *sides* of a table of weights, by what the horizontal edge is.
EMPTY, CARRYING = 0, 1

# What each edge adds to the charge, if it is empty and if it is carrying.
Steps = tuple[int, int]
ALONG, AGAINST = (0, 1), (-1, 0)

# Weights for an empty and for a carrying edge, each by the charge of the entering edge.
BySide: TypeAlias = tuple[Sequence[Weight], Sequence[Weight]]


def charge_count(n: int, highest: int, reflects: bool = False) -> int:
    """
    Return a modulus that serves as n does: no run of charge is as long as ``2 highest + 3``.

    Before a bend that ``reflects``, a charge may also be as low as ``-highest - 1``.
    """
    return min(n, 2 * highest + 3 + reflects * (highest + 2))


def true_charge(residue: int, modulus: int, highest: int) -> int:
    """Return the charge that a residue modulo the :func:`charge_count` stands for."""
    return residue if residue < 2 * highest + 3 else residue - modulus


def is_one(weight: object) -> bool:
    """Say whether a weight is known to be exactly 1."""
    return type(weight) is int and weight == 1


def factors(weights: Sequence[Weight]) -> dict[int, Weight | None]:
    """Return the nonzero weights by their position, with ``None`` for 1, which needs no product."""
    return {
        k: None if is_one(weight) else weight
        for k, weight in enumerate(weights)
        if type(weight) is not int or weight
    }


# The side and charge of the leaving edge, whether a particle is below, and one of the factors.
Outcome: TypeAlias = tuple[int, int, bool, Weight | None]
# The outcomes of a vertex, by whether a particle is above, and the entering side and charge.
OutcomeTable: TypeAlias = list[list[list[list[Outcome[Weight]]]]]


class Vertices(NamedTuple, Generic[Weight]):
    """The weights at one column: of passing it, of crossing a particle in it, and of c2 and c1."""

    passing: BySide[Weight]
    crossing: BySide[Weight]
    c2: Weight
    c1: Weight


@dataclass(frozen=True)
class WeightedRow(Generic[Weight]):
    """A row's ``columns`` in the order of reading, and the ``vertices`` of each, or of all alike."""

    columns: range
    steps: Steps
    modulus: int
    vertices: Sequence[Vertices[Weight]]

    @property
    def is_uniform(self) -> bool:
        """Whether all columns have the same weights."""
        return len(self.vertices) == 1

    @property
    def c2_charges(self) -> tuple[int, int]:
        """The only charge at which an edge can enter a c2 vertex, and the charge after that."""
        return -self.steps[EMPTY] % self.modulus, self.steps[CARRYING] % self.modulus

    @cached_property
    def outcomes(self) -> list[OutcomeTable[Weight]]:
        """The outcomes of nonzero weight for each of the ``vertices``; an empty edge is last."""
        return [self._outcomes(vertices) for vertices in self.vertices]

    def _outcomes(self, vertices: Vertices[Weight]) -> OutcomeTable[Weight]:
        vacant, occupied = (
            [self._staying(side, weights[side], has_particle) for side in (EMPTY, CARRYING)]
            for weights, has_particle in ((vertices.passing, False), (vertices.crossing, True))
        )
        before, after = self.c2_charges
        for factor in factors([vertices.c2]).values():
            occupied[EMPTY][before].insert(0, (CARRYING, after, False, factor))
        for factor in factors([vertices.c1]).values():
            vacant[CARRYING][0].append((EMPTY, 0, True, factor))
        return [vacant, occupied]

    def _staying(
        self, side: int, weights: Sequence[Weight], has_particle: bool
    ) -> list[list[Outcome[Weight]]]:
        outcomes: list[list[Outcome[Weight]]] = [[] for _ in weights]
        for charge, factor in factors(weights).items():
            following = (charge + self.steps[side]) % self.modulus
            outcomes[charge].append((side, following, has_particle, factor))
        return outcomes


class Turn(NamedTuple, Generic[Weight]):
    """
    One way through a bend: the line above and below it, and the sides of its upper and lower edge.

    The lower edge's charge and the weight are listed by the charge of the upper edge.
    """

    above: int
    below: int
    entering: int
    leaving: int
    targets: Sequence[int]
    weights: Sequence[Weight]
    reflects: bool = False


@dataclass(frozen=True)
class WeightedLayer(Generic[Weight]):
    """
    A layer's rows from the top down, its turns, and the weights of its first and last charge.

    Each sum under the layer is still to be divided by any ``divisor``. If the weights of the turns depend
    on the sum of the columns of the particles between the rows, ``turns_at`` gives them.
    """

    rows: tuple[WeightedRow[Weight], ...]
    turns: Sequence[Turn[Weight]]
    start: Sequence[Weight]
    end: Sequence[Weight]
    divisor: Poly | None = None
    turns_at: Callable[[int], Sequence[Turn[Weight]]] | None = None


@dataclass(frozen=True)
class WeightedLattice(Generic[Weight]):
    """
    Layers under the particles ``top``, which can be in the columns ``top[0]`` down to ``lowest``.

    The line has the spin ``line`` on top, and ``+`` at the bottom. For the transfer only, the particles
    under j rows, whose columns add up to s, also have the factor ``level_factor(j, s)``.
    """

    top: Vector
    lowest: int
    layers: tuple[WeightedLayer[Weight], ...]
    level_factor: Callable[[int, int], Weight | None]
    line: int = PLUS

    @property
    def particles(self) -> Vector:
        """Those of the top that stand in the rows, and not on the line."""
        return self.top[:-1] if self.line == ZERO else self.top
