"""
The Gauss sums g and the functions h and delta, with values in any ring.

The function g has period n, with g(0) = -v and g(a) g(-a) = v for other a. So v and the values
g(1), ..., g(n // 2) fix it. They may be symbols, flat polynomials or numbers.

EXAMPLES::

    sage: from sage_symplectic_ice.core.polynomials.gauss import GaussSums
    sage: gauss = GaussSums(3, QQ(10), [QQ(2)])
    sage: [gauss.g(a) for a in range(4)], [gauss.h(a) for a in range(4)]
    ([-10, 2, 5, -10], [-9, 0, 0, -9])
"""

import math
from collections.abc import Sequence
from typing import Generic

from ...support.types import Value


class GaussSums(Generic[Value]):
    """
    The functions of degree ``n`` for given values of ``v`` and ``g1, g2, ...``.

    Division of ``v`` by each of the ``values`` must be exact. With ``twist=2``, each ``g(k)``
    is read as ``g(2k)``.
    """

    def __init__(self, n: int, v: Value, values: Sequence[Value], twist: int = 1) -> None:
        self.n = n
        self.v = v
        self.values = values
        self.twist = twist
        self.one = v**0
        self.zero = self.one * 0

    @property
    def generators(self) -> list[Value]:
        """The values of the generators of the Gauss-sum field. For even n, v is none of them."""
        return [self.v] * (self.n % 2) + list(self.values)

    def g(self, a: int) -> Value:
        """Return g(a): it has period n, g(0) = -v, and g(a) g(-a) = v otherwise."""
        a = self.twist * a % self.n
        if a == 0:
            return -self.v
        if 2 * a <= self.n:
            return self.values[a - 1]
        return self.v / self.values[self.n - a - 1]

    def delta(self, a: int) -> Value:
        """Return 1 if n divides ``a``, else 0."""
        return self.zero if a % self.n else self.one

    def h(self, a: int) -> Value:
        """Return (1 - v) delta(a)."""
        return (self.one - self.v) * self.delta(a)

    def power(self, k: int) -> "GaussSums[Value]":
        """Return the functions of the k-th power of the character, whose order may be less than n."""
        return self if k == 1 else _OfPower(self, k)

    def doubled(self) -> "GaussSums[Value]":
        """Return these functions with each g(k) read as g(2k)."""
        return GaussSums(self.n, self.v, self.values, 2 * self.twist)


class _OfPower(GaussSums[Value]):
    def __init__(self, base: GaussSums[Value], k: int) -> None:
        self.n, self._base, self._k = base.n // math.gcd(base.n, k), base, k
        self.v, self.twist, self.one, self.zero = base.v, 1, base.one, base.zero

    def g(self, a: int) -> Value:
        return self._base.g(self._k * a)
