"""Hand the value of a cell to the user: as an element of the Gauss-sum field, or as a number."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from sage.all import GF, QQ, ZZ, CyclotomicField, Parent, RingElement

from ..core.integral.resonant import PAdicField
from ..core.polynomials.flat import flat_ring
from ..core.polynomials.graded import accumulate, layers_by_degree
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..rings.field import GaussSumField, GaussSumFieldElement
from ..rings.real_gauss_sums import real_gauss_sums
from ..rings.scalars import field_element
from ..rings.substitution.subs import ScalarMap
from ..support.arguments import Vector, integer
from ..support.limits import Limit, require_size
from ..support.progress import track
from ..support.types import IntegerLike
from .gauss_values import gauss_sum_map


def next_prime(n: int, above: int = 1) -> int:
    """Return the least prime past ``above`` that is 1 modulo 2n."""
    p = ZZ(max(above, 1) + 1 + -max(above, 1) % (2 * n))
    while not p.is_prime():
        p += 2 * n
    return int(p)


def checked_prime(given: IntegerLike, n: int) -> int:
    """Return ``given`` if it is a prime that is 1 modulo 2n."""
    p = integer(given, "p")
    if p % (2 * n) != 1 or not ZZ(p).is_prime():
        raise ValueError(
            f"p must be a prime that is 1 modulo 2n = {2 * n}, got {p}; the next is {next_prime(n, p)}"
        )
    return p


class CellValues:
    """Values for the degree ``n``: symbolic or, with a prime, in a cyclotomic field."""

    def __init__(self, n: int, p: int | None, limit: Limit) -> None:
        self.n, self.p, self._limit = n, p, limit
        self._scalars, self._flat = GaussSumField(n), flat_ring(n, 1)
        self._known: dict[str, RingElement] = {}
        self._generators: dict[int, RingElement] = {}

    @cached_property
    def field(self) -> PAdicField | None:
        """Q_p, with the chi of ``GaussSumField.gauss_sums``."""
        if self.p is None:
            return None
        generator = GF(self.p).multiplicative_generator() if self.n > 1 else 1
        return PAdicField(self.p, int(generator), self.n, self._limit)

    @cached_property
    def _number(self) -> ScalarMap:
        if self.p is None:
            return self._scalars
        sums = real_gauss_sums(self.n, self.p, False, self._limit, "try a smaller prime p")
        return gauss_sum_map(self.n, **sums)

    @cached_property
    def parent(self) -> Parent:
        """The field of the values."""
        if self.p is None:
            return self._scalars
        return self._number(self._scalars.g(1)).parent() if self.n > 1 else QQ

    def scalar(self, c: GaussSumFieldElement) -> RingElement:
        """Put the prime's Gauss sums into a polynomial in v and the Gauss sums."""
        return self.parent(self._number(c))

    def require_order(self, order: int) -> None:
        """Refuse a cyclotomic field that is too large."""
        instead = "try a smaller prime or smaller poles"
        require_size(math.log10(order) + 3, self._limit, "this root of unity", "steps", instead)

    def root_of_unity(self, order: int, turns: Fraction) -> RingElement:
        """Return ``exp(2 pi i turns)``, in the cyclotomic field of this order."""
        self.require_order(order)
        # Sage forgets a field that nobody holds, and is slow to make it again.
        if order not in self._generators:
            self._generators[order] = CyclotomicField(order).gen()
        return self._generators[order] ** int(turns * order % order)

    def __call__(self, value: Poly) -> RingElement:
        """Return the value of a polynomial of ``Cells``, whose z is a root of unity."""
        if (key := str(value)) not in self._known:
            total = self.parent.zero()
            for k, c in layers_by_degree(value, 0):
                term = self.scalar(field_element(self._scalars, self._flat, Ratio(c)))
                if k % self.n:
                    term *= self.root_of_unity(int(self.parent._n()), Fraction(k, self.n))
                total += term
            self._known[key] = total
        return self._known[key]

    def totals(self, cells: Iterable[tuple[Vector, Poly]]) -> dict[Vector, RingElement]:
        """Add up the cells of each weight, and return the totals that are not 0."""
        sums: dict[Vector, Poly] = {}
        for weight, value in cells:
            accumulate(sums, weight, value)
        values = ((weight, self(total)) for weight, total in track(sums.items(), "weight"))
        return {weight: value for weight, value in values if value}
