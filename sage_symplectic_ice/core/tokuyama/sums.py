r"""
Sums of the weights `G(b)` over a crystal, which is never listed.

ALGORITHM:

The first block leaves a weight of the Levi subgroup, and the other blocks depend on nothing else. So
the data of one block are listed for each weight that reaches it, and those that leave the same weight
are merged. A block's data are built from the right, where each gap bounds the next entry. The first
factor `h` of an arm fixes the block's whole charge modulo `n`, and other entries then have few choices.

EXAMPLES:

At rank 1 with `\ell = 4` and `n = 3` the entries 0, 3 and 5 have nonzero weights::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: from sage_symplectic_ice.core.tokuyama.sums import nonzero_weights
    sage: from sage_symplectic_ice.core.tokuyama.closed_form import ClosedForm
    sage: form = ClosedForm(standard_datum('C', 1r), flat_ring(3r, 0r).gauss)
    sage: sorted(nonzero_weights(form, (4r,)))
    [(0,), (3,), (5,)]
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain
from operator import sub

from ...support.arguments import Vector
from ...support.progress import tick, track
from ..polynomials.flat import FlatRing
from ..polynomials.graded import FlatPoly, accumulate, balanced_sum, shortest_first_sum, times
from ..polynomials.products import Poly
from .blocks import Block
from .closed_form import ClosedForm, stray_datum

# The entries of a block from some place on, their orders, the pairings that those leave with the
# earlier coroots, their charge, and the residue that the whole charge must have, if it is known.
_Ending = tuple[Vector, Vector, list[int], int, int | None]


def _least_order(block: Block, k: int, later: Vector) -> int:
    """Return the least order that keeps the gap at place ``k`` from being below -1."""
    d = block.arm
    if not later or (block.centre == 2 and not d):
        return -1
    if d and block.centre == 1 and k in (d - 1, d):
        return 2 * later[0] - 1 if k == d else later[0] // 2
    if d and block.centre == 2 and k in (d - 1, d):
        return (later[1] if k == d else max(later[:2])) - 1
    return later[0] - 1


class _Lister:
    """Lists the data of one block that may have a nonzero weight, and perhaps fit within ``room``."""

    def __init__(self, block: Block, n: int, room: Vector | None) -> None:
        self.block, self.n, self.room = block, n, room
        d = block.arm
        # Where the gap is not -1, only these roots can have an entry without a factor h of their own.
        self._is_free = [d > 0 and d - 1 <= k < d + block.centre for k in range(len(block.roots))]
        if block.centre == 2 and not d:
            self._is_free = [True, True]

    def _fitting(self, k: int, m: Vector, most: int) -> range:
        """Return the entries at place ``k`` that keep the weight within the room."""
        if self.room is None:
            return range(most + 1)
        roots, least = self.block.roots, 0
        for i, x in enumerate(roots[k].k):
            if x:
                used = sum(
                    [
                        times * beta.k[i]
                        for times, beta in zip(m, roots[k + 1 :], strict=True)
                        if times
                    ]
                )
                most = min(most, (self.room[i] - used) // x)
                if i in self.block.own and (k == 0 or len(self.block.own) > 1):
                    least = -((used - self.room[i]) // x)
        return range(least, most + 1)

    def _extended(self, k: int, ending: _Ending) -> Iterator[_Ending]:
        m, orders, heights, charge, whole = ending
        block, n = self.block, self.n
        most = heights[k] - _least_order(block, k, orders)
        entries: Iterable[int] = self._fitting(k, m, most)
        is_free = self._is_free[k]
        if not (is_free or whole is None or (whole - charge) % n == 0):
            entries = [x for x in {0, most} if x in entries]
        for x in entries:
            wanted = whole if is_free or x in (0, most) else charge
            total = charge + block.steps[k] * x
            if k or wanted is None or (wanted - total) % n == 0:
                left = [h - x * c for h, c in zip(heights, block.crossings[k], strict=False)]
                yield (x, *m), (heights[k] - x, *orders), left, total, wanted

    def data(self, ell: Vector) -> Iterator[tuple[Vector, Vector]]:
        """Yield each datum with its orders."""
        block, whole = self.block, None
        if self.room is not None and len(block.own) == 1:
            whole = block.steps[-1] * self.room[block.own.start]
        stack: list[Iterator[_Ending]] = [iter([((), (), block.heights(ell), 0, whole)])]
        while stack:
            if (ending := next(stack[-1], None)) is None:
                stack.pop()
            elif len(stack) > len(block.roots):
                yield ending[:2]
            else:
                tick()
                stack.append(self._extended(len(block.roots) - len(stack), ending))


def _block_terms(
    form: ClosedForm, block: Block, ell: Vector, room: Vector | None = None
) -> Iterator[tuple[Vector, Vector, Poly]]:
    """Yield each datum of a block whose factor is not 0, the weight that it leaves, and that factor."""
    data = _Lister(block, form.gauss.n, room).data(ell)
    if block.family == "G" and block.arm:
        stray = stray_datum(ell)
        data = chain((x for x in data if x[0] != stray), [(stray, ())])
    for m, orders in data:
        if min(left := block.left(ell, m)) >= 0:
            factor = form.block_weight(block, ell, block.reading(ell, m, list(orders)))
            if not factor.is_zero():
                yield m, left, factor


def nonzero_weights(form: ClosedForm, ell: Vector) -> dict[Vector, Poly]:
    """Return G(b) by the Lusztig datum of b, where it is not 0."""
    found: list[tuple[Vector, Vector, Poly]] = [((), ell, form.gauss.one)]
    for block in form.blocks:
        terms = cache(lambda left, block=block: list(_block_terms(form, block, left)))
        found = [
            (m + later, below, weight * factor)
            for later, left, weight in track(found, "element")
            for m, below, factor in terms(left)
        ]
    return {m: weight for m, _, weight in found}


def coefficient(form: ClosedForm, ell: Vector, k: Vector) -> Poly:
    """Return the sum of G(b) over the b that are the sum of the ``k_i alpha_i`` below the highest."""
    sums = {(ell, k): form.gauss.one}
    for block in form.blocks:
        following: dict[tuple[Vector, Vector], Poly] = {}
        for (left, room), total in track(sums.items(), "weight"):
            for m, below, factor in _block_terms(form, block, left, room):
                rest = tuple(map(sub, room, block.weight(m)))
                if min(rest) >= 0 and not any(rest[: block.own.stop]):
                    accumulate(following, (below, rest), total * factor)
        sums = following
    return sum(sums.values(), form.gauss.zero)


# For each weight that reaches a block and each that leaves it, the factors by their weight.
_Level = dict[Vector, dict[Vector, dict[Vector, Poly]]]


def _levels(form: ClosedForm, ell: Vector) -> Iterator[_Level]:
    reaching = {ell}
    for block in form.blocks:
        level: _Level = {}
        for above in track(reaching, "weight"):
            level[above] = defaultdict(dict)
            for m, below, factor in _block_terms(form, block, above):
                accumulate(level[above][below], block.weight(m), factor)
        reaching = {below for ways in level.values() for below in ways}
        yield level


def whole_sum(
    form: ClosedForm,
    ell: Vector,
    ring: FlatRing,
    exponents: Callable[[Vector], Vector],
    one: FlatPoly,
) -> tuple[FlatPoly, Vector]:
    """
    Return the sum of ``G(b) z^mu`` times a monomial that makes it a polynomial, and that monomial.

    Here mu is the ``exponents`` of the k of b. The sum is of the same kind as ``one``.
    """
    sums: dict[Vector, FlatPoly] = defaultdict(lambda: one)
    shift = (0,) * ring.rank
    for level in track(list(_levels(form, ell))[::-1], "block"):
        powers = {k: exponents(k) for ways in level.values() for x in ways.values() for k in x}
        lowest = tuple(map(min, zip(*powers.values(), strict=True)))
        monomials = {k: ring.monomial(map(sub, e, lowest)) for k, e in powers.items()}
        shift, lower, sums = tuple(map(sub, shift, lowest)), sums, {}
        while level:
            above, ways = level.popitem()
            terms = []
            for below, factors in ways.items():
                tick()
                polynomial = balanced_sum([c * monomials[k] for k, c in factors.items()])
                terms.append(times(lower[below], polynomial))
            sums[above] = shortest_first_sum(terms)
    return sums[ell], shift
