r"""
The closed form `J(m)` of a cell of the default word, and the weight `G(b)` of an element of the crystal.

Both are products over the blocks. A root with the entry `m`, the gap `s` and the charge `c` has the factor
`F(m, s, c)`. That is `h(c)` for `s \ge 0`, `g(c)` for `s = -1` and 0 below, or if `m = 0` it is 1 for `s \ge 0`
and else 0. The centre and the root before it have one factor together. ``doc/tokuyama.rst`` has the
tables, and the proof.

EXAMPLES:

In `B_2` at `\lambda = 0` and `n = 1`, the cell of `(0, 1, 1, 1)` is resonant. Its centre gives
`g^3 / g = v^2`, and its last root `g = -v`::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: from sage_symplectic_ice.core.tokuyama.closed_form import ClosedForm
    sage: gauss = flat_ring(1r, 0r).gauss
    sage: form = ClosedForm(standard_datum('B', 2r), gauss)
    sage: form.weight((0r, 0r), (0r, 1r, 1r, 1r)) == -gauss.v^3r
    True
"""

from collections.abc import Callable, Sequence
from functools import cache

from ...support.arguments import Vector
from ..polynomials.gauss import GaussSums
from ..polynomials.products import Poly
from ..roots.datum import RootDatum
from .blocks import Block, Reading, blocks_of, by_block

# The terms of a centre's factor: a polynomial, and perhaps one that is to be divided by g of a charge.
_Centre = tuple[Poly, tuple[Poly, int] | None]


def stray_datum(ell: Vector) -> Vector:
    """Return the datum of the first block of G2 that takes a term which has no datum of its own."""
    return 1, ell[1], 1, ell[1], 1


class ClosedForm:
    """The formulas for a standard datum, with values in the flat ring of ``gauss``."""

    def __init__(self, datum: RootDatum, gauss: GaussSums[Poly]) -> None:
        self.blocks, self.gauss, self._form = blocks_of(datum), gauss, datum.form
        self._g, self._h = cache(gauss.g), cache(gauss.h)

    def _factor(self, m: int, gap: int, charge: int) -> Poly:
        if gap >= 0:
            return self._h(charge) if m else self.gauss.one
        return self._g(charge) if m and gap == -1 else self.gauss.zero

    def _product(self, x: Reading, *stretches: range) -> Poly:
        """Multiply the factors of the roots at some places."""
        total = self.gauss.one
        for places in stretches:
            for k in places:
                if x.m[k] or x.gaps[k] < 0:
                    total *= self._factor(x.m[k], x.gaps[k], x.charges[k])
        return total

    def _resonance(self, block: Block, x: Reading) -> tuple[int, Poly] | None:
        """Return the depth j and the factor tau, if the block is resonant."""
        d, gauss = block.arm, self.gauss
        last = d + block.centre - 1
        if (s := x.gaps[d - 1]) != x.gaps[last] or x.orders[d] != x.orders[last]:
            return None
        both = x.charges[d - 1] + x.charges[last]
        if block.centre == 2:
            return -1 - s, gauss.v * self._h(both)
        a = both // 2
        if s % 2 == 0:
            return -s // 2, self._h(a)
        return -s // 2, self._h(both) * self._g(a) if a % gauss.n else gauss.zero

    def _centre_of_one_root(self, block: Block, x: Reading) -> _Centre:
        d, g = block.arm, self._g
        (before, after), kappa = x.gaps[d - 1 : d + 1], x.m[d]
        (first, last), charge = x.charges[d - 1 : d + 1], self._form * kappa
        s = min(before, after)
        if s >= 0 or after < before:
            return self._factor(x.m[d - 1], 0, first) * self._factor(kappa, s, charge), None
        if (resonance := self._resonance(block, x)) is None:
            return self._h(last) * self._factor(kappa, s, -charge), None
        j, tau = resonance
        if s == -1 and x.m[d - 1]:
            return tau, (g(first) * g(last) * g(first + charge), first + last)
        return self.gauss.v**j * tau, None

    def _centre_of_two_roots(self, block: Block, x: Reading) -> _Centre:
        d, g = block.arm, self._g
        if min(x.gaps[d - 1], x.gaps[d + 1]) >= 0 or x.orders[d] > x.orders[d + 1]:
            return self._product(x, range(d - 1, d + 2)), None
        first, resonance = x.charges[d - 1], self._resonance(block, x)
        top = self._product(x, range(d - 1, d + 2, 2))
        top *= g(first + self._form * x.m[d]) * g(first + self._form * x.m[d + 1])
        added = self.gauss.v ** resonance[0] * resonance[1] if resonance else self.gauss.zero
        return added, (top, first + x.charges[d + 1])

    def block_cell(self, block: Block, _ell: Vector, x: Reading) -> Poly:
        """Return the factor of one block in J(m), if the weight that it leaves is dominant."""
        d, length = block.arm, len(block.roots)
        if not d:
            return self._product(x, range(length))
        if (arms := self._product(x, range(d - 1), range(length - d, length))).is_zero():
            return arms
        centre = self._centre_of_two_roots if block.centre == 2 else self._centre_of_one_root
        whole, quotient = centre(block, x)
        # The flat form has no inverses, but an arm always has the Gauss sum that is divided by.
        return arms * whole + (arms * quotient[0] / self._g(quotient[1]) if quotient else 0)

    def _gathered(self, block: Block, x: Reading) -> Poly:
        """Return what the cells outside the crystal add to a block."""
        d, length, total = block.arm, len(block.roots), self.gauss.zero
        if not d or (resonance := self._resonance(block, x)) is None or resonance[0]:
            return total
        scale = resonance[1]
        for i in range(d, 0, -1):
            # The roots xi_i and eta_i of the two arms are at the places i - 1 and -i.
            if not x.m[i - 1] == x.m[-i] > 0:
                break
            scale *= self.gauss.v
            closing = self._factor(x.m[i - 2], 0, x.charges[i - 2]) if i > 1 else self.gauss.one
            total += scale * closing * self._product(x, range(i - 2), range(length - i + 1, length))
            if i == 1 or not x.gaps[-i] == x.gaps[i - 2] == -1:
                break
        return total

    def block_weight(self, block: Block, ell: Vector, x: Reading) -> Poly:
        """Return the factor of one block in G(b), if the weight that it leaves is dominant."""
        total = self.block_cell(block, ell, x) + self._gathered(block, x)
        if block.family == "G" and tuple(x.m) == stray_datum(ell):
            total += self.gauss.v * self._h(self._form * (3 * ell[1] + 2))
        return total

    def _over_blocks(
        self, factor: Callable[[Block, Vector, Reading], Poly], ell: Vector, m: Sequence[int]
    ) -> Poly:
        total = self.gauss.one
        for block, own in by_block(self.blocks, m):
            if min(left := block.left(ell, own)) < 0:
                return self.gauss.zero
            total, ell = total * factor(block, ell, block.reading(ell, own)), left
        return total

    def cell(self, ell: Vector, m: Sequence[int]) -> Poly:
        """Return J(m), for any datum, where lambda has the pairings ``ell``."""
        return self._over_blocks(self.block_cell, ell, m)

    def weight(self, ell: Vector, m: Sequence[int]) -> Poly:
        """Return G(b), for the element of the crystal with the datum ``m``."""
        return self._over_blocks(self.block_weight, ell, m)

    def is_in_crystal(self, ell: Vector, m: Sequence[int]) -> bool:
        """Say whether every gap is at least -1."""
        for block, own in by_block(self.blocks, m):
            if min(block.reading(ell, own).gaps) < -1:
                return False
            ell = block.left(ell, own)
        return True
