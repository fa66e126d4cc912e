r"""
A root datum as a value: the simple roots and coroots, in the exponents of a ring's variables.

In types A and C the variables are Sage's ambient coordinates `z_1, z_2, \ldots`, which the ice has
too. In the other types those would need fractional exponents, so the variables stand for the
fundamental weights. `Q(\alpha)` is a nonzero integer on the short roots, by default 1, and grows as the
squared length does.

EXAMPLES:

In type `C_2` the reflection `s_1` swaps the exponents, and `s_2` negates the last::

    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: short, long = type_c(2).simple_roots
    sage: short.reflect((5, 3)), long.reflect((5, 3)), (short.q, long.q)
    ((3, 5), (5, -3), (1, 2))
    sage: sorted(beta.exponents for beta in type_c(2).positive_roots)
    [(0, 2), (1, -1), (1, 1), (2, 0)]
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...support.arguments import Vector, plus_staircase
from ...support.types import Value
from ..polynomials.flat import require_variables
from ..polynomials.flint_library import fmpq_mat, fmpz_mat

# The nonzero entries of a vector, as (place, entry), by increasing place.
Sparse = tuple[tuple[int, int], ...]
# Sends exponents to the one vector that stands for their coset.
CosetKey = Callable[[Vector], Vector]
AmbientRoot = tuple[tuple[int, int | Fraction], ...]


def period(q: int, n: int) -> int:
    """Return n_alpha, for a root on which the quadratic form is ``q``."""
    return n // math.gcd(n, q)


def inverse(rows: Sequence[Vector]) -> tuple[list[Vector], int]:
    """Return the numerators of the inverse of a matrix, and their denominator."""
    numerators, denominator = fmpq_mat(fmpz_mat(rows)).inv().numer_denom()
    return [tuple(map(int, row)) for row in numerators.tolist()], int(denominator)


@dataclass(frozen=True)
class SimpleRoot:
    """
    The simple root number ``i``, counted from 1.

    If the exponents that it meets are those of weights plus a fixed one, ``offset`` is that one's pairing.
    """

    i: int
    q: int
    is_long: bool
    exponents: Sparse
    coroot: Sparse
    # As in RootDatum, which has one tuple for all its roots.
    variable_q: Vector = field(compare=False, repr=False)
    offset: int = 0

    def period(self, n: int) -> int:
        """Return n_alpha."""
        return period(self.q, n)

    def pairing(self, exponents: Sequence[int]) -> int:
        """Return the pairing of ``exponents`` with the coroot."""
        return sum([c * exponents[k] for k, c in self.coroot], -self.offset)

    def fraction(self, z: Sequence[Value]) -> tuple[Value, Value]:
        """Return the numerator and denominator of ``t = z^alpha``."""
        top = bottom = z[0] ** 0
        for k, e in self.exponents:
            if e > 0:
                top = top * z[k] ** e
            else:
                bottom = bottom * z[k] ** -e
        return top, bottom

    def monomial(self, z: Sequence[Value]) -> Value:
        """Return ``t = z^alpha``."""
        numerator, denominator = self.fraction(z)
        return numerator / denominator

    def reflect(self, exponents: Vector) -> Vector:
        """Apply the reflection to an exponent vector."""
        image, m = list(exponents), self.pairing(exponents)
        for k, e in self.exponents:
            image[k] -= m * e
        return tuple(image)

    def reflect_coset(self, coset: Vector, n: int, key: CosetKey | None = None) -> Vector:
        """Apply the reflection to a :meth:`RootDatum.coset`, or to a finer one that has this ``key``."""
        if key is not None:
            return key(self.reflect(coset))
        image, m = list(coset), self.pairing(coset)
        for k, e in self.exponents:
            image[k] = (image[k] - m * e) % period(self.variable_q[k], n)
        return tuple(image)

    def reflect_point(self, z: Sequence[Value]) -> tuple[Value, ...]:
        """Apply the reflection to a point."""
        image = list(z)
        for k, c in self.coroot:
            powers = [z[j] ** e for j, a in self.exponents if (e := (j == k) - c * a)]
            image[k] = math.prod(powers[1:], start=powers[0])
        return tuple(image)


class Root(NamedTuple):
    """A root: by its exponents, in the simple roots, and its coroot in the simple coroots."""

    exponents: Vector
    k: Vector
    coroot: Vector
    q: int


def _inner(a: AmbientRoot, b: AmbientRoot) -> Fraction:
    entries = dict(b)
    return Fraction(sum(x * entries.get(place, 0) for place, x in a))


@dataclass(frozen=True)
class RootDatum:
    """
    The roots of Cartan type ``family``, from its simple roots in Sage's ambient space.

    There are ``size`` variables. ``labels`` are the names that a user has for the simple roots, and
    ``form`` is the value of Q on the short roots.
    """

    family: str
    size: int
    ambient_roots: tuple[AmbientRoot, ...]
    labels: tuple[Hashable, ...]
    form: int = 1

    @property
    def rank(self) -> int:
        """The number of simple roots."""
        return len(self.ambient_roots)

    @property
    def name(self) -> str:
        """The Cartan type, such as B3."""
        return f"{self.family}{self.rank}"

    @property
    def is_ambient(self) -> bool:
        """Whether the variables are the ambient coordinates."""
        return self.family in ("A", "C")

    @cached_property
    def _q(self) -> Vector:
        squares = [_inner(root, root) for root in self.ambient_roots]
        # C1 has no short root to measure by.
        short = 2 if self.is_ambient else min(squares)
        return tuple(self.form * int(square / short) for square in squares)

    @cached_property
    def variable_q(self) -> Vector:
        """For each variable, the Q that says modulo what its exponent matters to the operators."""
        return (self.form,) * self.size if self.is_ambient else self._q

    @cached_property
    def simple_roots(self) -> tuple[SimpleRoot, ...]:
        """The simple roots, in the order of ``labels``."""
        if self.is_ambient:
            return self.roots_in_z()
        return tuple(
            SimpleRoot(i + 1, q, q != self.form, self._weight(alpha), ((i, 1),), self.variable_q)
            for i, (alpha, q) in enumerate(zip(self.ambient_roots, self._q, strict=True))
        )

    @cached_property
    def _coroots_by_place(self) -> dict[int, list[tuple[int, Fraction]]]:
        found = defaultdict(list)
        for i, alpha in enumerate(self.ambient_roots):
            for place, x in alpha:
                found[place].append((i, 2 * x / _inner(alpha, alpha)))
        return found

    def ambient_pairings(self, coordinates: AmbientRoot) -> dict[int, Fraction]:
        """Return the nonzero pairings of a vector of the ambient space with the simple coroots."""
        sums: dict[int, Fraction] = defaultdict(Fraction)
        for place, x in coordinates:
            for i, c in self._coroots_by_place.get(place, ()):
                sums[i] += x * c
        return {i: sums[i] for i in sorted(sums) if sums[i]}

    def _weight(self, coordinates: AmbientRoot) -> Sparse:
        return tuple((i, int(x)) for i, x in self.ambient_pairings(coordinates).items())

    def roots_in_z(self, has_halves: bool = False) -> tuple[SimpleRoot, ...]:
        """
        Return the simple roots of a classical type in the ambient coordinates.

        With ``has_halves`` they are for weights in halves, whose exponents are larger by 1/2 each.
        """
        roots, every_q = [], (self.form * (1 + (self.family == "B")),) * self.size
        for i, (alpha, q) in enumerate(zip(self.ambient_roots, self._q, strict=True)):
            exponents = tuple((place, int(x)) for place, x in alpha)
            square = sum(x * x for _, x in exponents)
            coroot = tuple((place, 2 * x // square) for place, x in exponents)
            offset = has_halves * sum(c for _, c in coroot) // 2
            roots.append(SimpleRoot(i + 1, q, q != self.form, exponents, coroot, every_q, offset))
        return tuple(roots)

    def exponents(self, k: Sequence[int]) -> Vector:
        """Return the exponents of the sum of ``k_i alpha_i``."""
        total = [0] * self.size
        for times, root in zip(k, self.simple_roots, strict=True):
            for place, e in root.exponents:
                total[place] += times * e
        return tuple(total)

    @cached_property
    def rho(self) -> Vector:
        """The exponents of Sage's rho."""
        if self.is_ambient:
            return plus_staircase((0,) * self.size, lowest=int(self.family == "C"))
        return (1,) * self.size

    def pairings(self, exponents: Vector) -> Vector:
        """Return the pairings with the simple coroots."""
        return tuple(root.pairing(exponents) for root in self.simple_roots)

    @cached_property
    def cartan_matrix(self) -> tuple[Vector, ...]:
        """Row i holds the pairings of the simple root i with the simple coroots."""
        units = ([int(j == i) for j in range(self.rank)] for i in range(self.rank))
        return tuple(self.pairings(self.exponents(k)) for k in units)

    @cached_property
    def inverse_cartan(self) -> tuple[list[Vector], int]:
        """The numerators of the inverse of the :attr:`cartan_matrix`, and their denominator."""
        return inverse(self.cartan_matrix)

    def with_pairings(self, ell: Sequence[int]) -> Vector:
        """Return the exponents of the sum of ``ell_i`` times the fundamental weights."""
        if not self.is_ambient:
            return tuple(ell)
        by_place = {root.exponents[0][0]: x for root, x in zip(self.simple_roots, ell, strict=True)}
        return tuple(accumulate(by_place.get(k, 0) for k in reversed(range(self.size))))[::-1]

    def root(self, k: Vector, q: int) -> Root:
        """Return the root with these coordinates in the simple roots, on which Q is ``q``."""
        coroot = tuple(x * simple // q for x, simple in zip(k, self._q, strict=True))
        return Root(self.exponents(k), k, coroot, q)

    def as_root(self, simple: SimpleRoot) -> Root:
        """Return a simple root as a root like any other."""
        return self.root(tuple(int(j == simple.i - 1) for j in range(self.rank)), simple.q)

    def reflect_root(self, simple: SimpleRoot, beta: Root) -> Root:
        """Apply a simple reflection to a root."""
        k = list(beta.k)
        k[simple.i - 1] -= simple.pairing(beta.exponents)
        return self.root(tuple(k), beta.q)

    @cached_property
    def positive_roots(self) -> tuple[Root, ...]:
        """The positive roots, the simple ones first."""
        found = [self.as_root(simple) for simple in self.simple_roots]
        seen = set(found)
        for beta in found:
            for simple in self.simple_roots:
                if simple.pairing(beta.exponents) < 0:
                    higher = self.reflect_root(simple, beta)
                    if higher not in seen:
                        seen.add(higher)
                        found.append(higher)
        return tuple(found)

    @cached_property
    def weyl_order(self) -> int:
        """The order of the Weyl group: the product of ``(height + 1) / height`` over the roots."""
        heights = [sum(beta.k) for beta in self.positive_roots]
        return math.prod(height + 1 for height in heights) // math.prod(heights)

    def moduli(self, n: int) -> Vector:
        """Return for each variable the modulus of its exponent in a :meth:`coset`."""
        return tuple(period(q, n) for q in self.variable_q)

    def coset(self, exponents: Vector, n: int) -> Vector:
        """
        Return residues of ``exponents`` that tell each pairing modulo its ``n_alpha``.

        Adding ``n_beta beta`` does not change them, for any root beta. A user's parameters get 0.
        """
        residues = (e % modulus for e, modulus in zip(exponents, self.moduli(n), strict=False))
        return (*residues, *[0] * (len(exponents) - self.size))

    @cached_property
    def _highest_coroot(self) -> Vector:
        """Raise a long coroot until it is dominant, without listing the other roots."""
        beta = self.as_root(min(self.simple_roots, key=lambda simple: simple.is_long))
        while step := next((x for x in self.simple_roots if x.pairing(beta.exponents) < 0), None):
            beta = self.reflect_root(step, beta)
        return beta.coroot

    def reach(self, exponents: Sequence[int]) -> int:
        """Bound every exponent in the Weyl orbit of ``exponents``, or of any that are no larger."""
        if self.is_ambient:
            return max(map(abs, exponents))
        own = sum(c * abs(e) for c, e in zip(self._highest_coroot, exponents, strict=False))
        return max(own, *map(abs, exponents))


def _numbered(family: str, size: int, roots: Sequence[AmbientRoot], form: int = 1) -> RootDatum:
    return RootDatum(family, size, tuple(roots), tuple(range(1, len(roots) + 1)), form)


@lru_cache(maxsize=16)
def standard_datum(family: str, rank: int, form: int = 1) -> RootDatum:
    """Return a classical type or G2, in Sage's labelling."""
    require_variables(rank)
    if family == "G":
        return _numbered("G", 2, [((1, 1), (2, -1)), ((0, 1), (1, -2), (2, 1))], form)
    chain = [((i, 1), (i + 1, -1)) for i in range(rank)]
    if family == "A":
        return _numbered("A", rank + 1, chain, form)
    last: dict[str, AmbientRoot] = {
        "B": ((rank - 1, 1),),
        "C": ((rank - 1, 2),),
        "D": ((rank - 2, 1), (rank - 1, 1)),
    }
    return _numbered(family, rank, [*chain[:-1], last[family]], form)


def type_c(rank: int) -> RootDatum:
    """Return type C in Sage's labelling; the last simple root is long."""
    return standard_datum("C", rank)


def type_a(places: Sequence[int], sign: int = 1) -> RootDatum:
    """Return type A whose coordinates are the variables at ``places``, to the power ``sign``."""
    return _numbered(
        "A", len(places), [tuple(sorted([(i, sign), (j, -sign)])) for i, j in pairwise(places)]
    )
