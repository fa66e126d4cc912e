r"""
The blocks of the default word, and the orders, gaps and charges of a Lusztig datum on one of them.

Block `i` has the roots whose first nonzero coordinate is the `i`-th. In type D the last two simple
roots make one block. In types B, D and G a block is a left *arm*, a *centre* and a right arm, in the
order of the word. The centre is one root, or in type D two that commute.

With `\ell` the pairings of what the later blocks leave of `\lambda`, the root at place `k` has the *order*
`o_k = \langle \ell - \sum_{l > k} m_l \beta_l, \beta_k^\vee \rangle - m_k`. Its *gap* is `o_k - o_{k+1}`,
except beside the centre, and its *charge* is the sum of `Q m` up to it.

EXAMPLES:

The first block of `B_2` is `e_1 + e_2, e_1, e_1 - e_2`. At `\lambda = 0`::

    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: from sage_symplectic_ice.core.tokuyama.blocks import blocks_of
    sage: first, _ = blocks_of(standard_datum('B', 2r))
    sage: first.orders((0, 0), (1, 1, 1)), first.reading((0, 0), (1, 1, 1)).gaps
    ([-2, -3, -1], [-1, -1, -1])
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, groupby
from operator import mul, sub
from typing import NamedTuple

from ...support.arguments import Vector
from ..roots.datum import Root, RootDatum
from ..roots.words import inversions, long_word

FAMILIES = ("A", "B", "C", "D", "G")


class Reading(NamedTuple):
    """A datum on one block. Of two roots in a centre, that of the higher order comes first."""

    m: Sequence[int]
    orders: list[int]
    gaps: list[int]
    charges: list[int]


class Block:
    """
    The ``roots`` of one block, which removes the simple roots at the places ``own``.

    ``arm`` is the length of each arm. It is 0 if there is no centre between arms.
    """

    def __init__(self, datum: RootDatum, own: range, roots: Sequence[Root]) -> None:
        self.family, self.own, self.roots = datum.family, own, roots
        self.centre = 2 if self.family == "D" else 1
        self.arm = 0 if datum.is_ambient else (len(roots) - self.centre) // 2
        self._pairings = [datum.pairings(beta.exponents) for beta in roots]
        # The Q of each root, in which the one root of a centre counts twice.
        self.steps = [beta.q for beta in roots]
        if self.arm and self.centre == 1:
            self.steps[self.arm] *= 2

    @cached_property
    def crossings(self) -> list[list[int]]:
        """Row l has the pairings of the root l with the coroots before it."""
        return [
            [sum(map(mul, row, beta.coroot)) for beta in self.roots[:place]]
            for place, row in enumerate(self._pairings)
        ]

    def heights(self, ell: Vector) -> list[int]:
        """Return the pairings of a weight with the coroots of the block."""
        return [sum(map(mul, ell, beta.coroot)) for beta in self.roots]

    def orders(self, ell: Vector, m: Sequence[int]) -> list[int]:
        """Return the order of each root."""
        orders = list(map(sub, self.heights(ell), m))
        for times, row in zip(m, self.crossings, strict=True):
            for k, pairing in enumerate(row if times else ()):
                orders[k] -= times * pairing
        return orders

    def slack(self, numbers: Sequence[int]) -> list[int]:
        """
        Return by how much each number is above the bound that those after it set.

        For string parameters these are Littelmann's inequalities.
        """
        if self.centre == 2 and not self.arm:
            return list(numbers)
        slack, d = list(map(sub, numbers, (*numbers[1:], 0))), self.arm
        if d and self.centre == 1:
            slack[d - 1] += numbers[d - 1]
            slack[d] -= numbers[d + 1]
        elif d:
            slack[d - 1] = numbers[d - 1] - max(numbers[d : d + 2])
            slack[d] = numbers[d] - numbers[d + 2]
        return slack

    def reading(self, ell: Vector, m: Sequence[int], orders: list[int] | None = None) -> Reading:
        """Return the gaps and charges. The ``orders`` may be given, if they are known."""
        d, orders = self.arm, orders or self.orders(ell, m)
        if self.centre == 2 and not d:
            return Reading(m, orders, orders, list(map(mul, self.steps, m)))
        if self.centre == 2 and orders[d] < orders[d + 1]:
            m, orders = ([*x[:d], x[d + 1], x[d], *x[d + 2 :]] for x in (m, orders))
        gaps = self.slack(orders)
        if self.centre == 2:
            gaps[d] = 0
        return Reading(m, orders, gaps, list(accumulate(map(mul, self.steps, m))))

    def left(self, ell: Vector, m: Sequence[int]) -> Vector:
        """Return the pairings that are left for the next block, with 0 for the roots that are gone."""
        stop = self.own.stop
        left = list(ell[stop:])
        for times, row in zip(m, self._pairings, strict=True):
            if times:
                left = [x - times * y for x, y in zip(left, row[stop:], strict=True)]
        return (0,) * stop + tuple(left)

    def weight(self, m: Sequence[int]) -> Vector:
        """Return the sum of the ``m_k beta_k``, in the simple roots."""
        columns = zip(*(beta.k for beta in self.roots), strict=True)
        return tuple([sum(map(mul, m, column)) for column in columns])


@lru_cache(maxsize=8)
def blocks_of(datum: RootDatum) -> list[Block]:
    """Return the blocks of a standard datum from the first on. The word lists them from the last."""
    last = datum.rank - 1 - (datum.family == "D")

    def first_place(beta: Root) -> int:
        return min(last, next(i for i, x in enumerate(beta.k) if x))

    groups = groupby(inversions(long_word(datum), datum), first_place)
    return [
        Block(datum, range(i, i + 1 if i < last else datum.rank), list(roots))
        for i, roots in groups
    ][::-1]


def by_block(blocks: Sequence[Block], numbers: Sequence[int]) -> Iterator[tuple[Block, Vector]]:
    """Pair each block with its share of a list that has one number for each letter of the word."""
    stop = len(numbers)
    for block in blocks:
        yield block, tuple(numbers[stop - len(block.roots) : stop])
        stop -= len(block.roots)
