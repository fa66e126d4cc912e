r"""
The cosets `Y / Y_n` of a cover, where `Y_n` has the `y` with `B(y, Y) \equiv 0` modulo `n`.

A weight is given by its exponents, and an element of `Y` also by its *coordinates* in a basis. In type A,
every group but GL knows a weight only by its pairings. The Smith form of the Gram matrix counts the cosets.
The Hermite form of `Y_n` is triangular, so the box on its diagonal holds one element of each, and
they are numbered in the order of a dictionary.

EXAMPLES:

For SL(2), `Y` is spanned by `\alpha` and `B(\alpha, \alpha) = 2`. So at `n = 6` there are three cosets::

    sage: from sage_symplectic_ice.core.roots.cosets import ROOTS, Cosets
    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: cosets = Cosets(standard_datum('A', 1r), 6r, ROOTS)
    sage: cosets.count, [cosets.element(k) for k in range(3)], cosets.index((4r, -4r))
    (3, [(0, 0), (1, -1), (2, -2)], 1)
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import add, mul, sub

from ...support.arguments import Vector
from ...support.progress import track
from ..polynomials.flint_library import fmpz_mat
from .datum import RootDatum, SimpleRoot, inverse

# The root lattice, the integer points of the ambient space, and the weight lattice.
ROOTS, INTEGERS, WEIGHTS = "roots", "integers", "weights"


def _dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(map(mul, a, b))


def _rows(matrix: fmpz_mat) -> list[Vector]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


@dataclass(frozen=True)
class Cosets:
    """The cosets of one ``lattice``. For GL, the form has ``b`` times the product of the sums added."""

    datum: RootDatum
    n: int
    lattice: str
    b: Fraction = Fraction(0)

    @property
    def _is_ambient(self) -> bool:
        """Whether the exponents themselves are the coordinates."""
        return self.lattice == INTEGERS and self.datum.is_ambient

    @property
    def _is_dot_product(self) -> bool:
        return self._is_ambient and not self.b

    @cached_property
    def basis(self) -> list[Vector]:
        """The exponents of a basis of Y."""
        datum, places = self.datum, range(self.datum.size)
        if self.lattice == ROOTS:
            return [datum.as_root(root).exponents for root in datum.simple_roots]
        if self.lattice == INTEGERS and not datum.is_ambient:
            pairings = (datum.ambient_pairings(((j, 1),)) for j in places)
            return [tuple(int(x.get(i, 0)) for i in places) for x in pairings]
        if self.lattice == WEIGHTS:
            return [
                datum.with_pairings([int(x is y) for y in datum.simple_roots])
                for x in datum.simple_roots
            ]
        return [tuple(int(j == i) for j in places) for i in places]

    @cached_property
    def _pairings(self) -> list[Vector]:
        return list(map(self.datum.pairings, self.basis))

    @cached_property
    def _from_pairings(self) -> tuple[list[Vector], int]:
        rows, denominator = inverse(self._pairings)
        return list(zip(*rows, strict=True)), denominator

    def coordinates(self, y: Vector) -> Vector | None:
        """Return the coordinates of a weight, or ``None`` if it is not in Y."""
        if self._is_ambient:
            return y
        (columns, denominator), pairings = self._from_pairings, self.datum.pairings(y)
        quotients, rests = zip(
            *(divmod(_dot(x, pairings), denominator) for x in columns), strict=True
        )
        return None if any(rests) else quotients

    def _of(self, y: Vector) -> Vector:
        if (coordinates := self.coordinates(y)) is None:
            raise ValueError(f"the weight with the exponents {y} is not in the lattice")
        return coordinates

    def _exponents(self, coordinates: Sequence[int]) -> Vector:
        if self._is_ambient:
            return tuple(coordinates)
        return tuple(_dot(coordinates, column) for column in zip(*self.basis, strict=True))

    @cached_property
    def gram(self) -> tuple[list[Vector], int]:
        """The numerators of the form on the basis, and their least common denominator."""
        datum, places = self.datum, range(len(self.basis))
        if self._is_ambient:
            b, denominator = self.b.as_integer_ratio()
            return [
                tuple(b + (i == j) * datum.form * denominator for j in places) for i in places
            ], denominator
        # B(alpha, y) is Q(alpha) times the pairing, so write one side in the simple roots.
        numerators, denominator = datum.inverse_cartan
        scaled = [
            [x.q * m for x, m in zip(datum.simple_roots, row, strict=True)]
            for row in self._pairings
        ]
        rows = _rows(fmpz_mat(self._pairings) * fmpz_mat(numerators) * fmpz_mat(scaled).transpose())
        common = math.gcd(denominator, *(x for row in rows for x in row))
        return [tuple(x // common for x in row) for row in rows], denominator // common

    def form(self, x: Vector, y: Vector) -> Fraction:
        """Return B(x, y)."""
        (rows, denominator), second = self.gram, self._of(y)
        return Fraction(_dot(self._of(x), (_dot(row, second) for row in rows)), denominator)

    @cached_property
    def invariants(self) -> Vector:
        """The orders of the cyclic factors of the group of cosets, each a multiple of the next."""
        if self._is_dot_product:
            return self.datum.moduli(self.n)
        smith = fmpz_mat(self.gram[0]).snf()
        return tuple(self.n // math.gcd(self.n, int(smith[i, i])) for i in range(smith.nrows()))

    @cached_property
    def count(self) -> int:
        """The number of cosets."""
        return math.prod(self.invariants)

    @cached_property
    def hermite(self) -> list[Vector]:
        """The coordinates of a basis of Y_n, as an upper triangular matrix."""
        size = len(self.basis)
        units = [tuple(int(j == i) for j in range(size)) for i in range(size)]
        if self._is_dot_product:
            return [tuple(self.invariants[0] * x for x in row) for row in units]
        # A combination of these rows that is 0 on the left has an element of Y_n on the right.
        rows = [
            *map(add, self.gram[0], units),
            *([self.n * x for x in row] + [0] * size for row in units),
        ]
        return [row[size:] for row in _rows(fmpz_mat(rows).hnf())[size:]]

    @property
    def sublattice(self) -> list[Vector]:
        """The exponents of a basis of Y_n."""
        return list(map(self._exponents, self.hermite))

    @cached_property
    def sides(self) -> Vector:
        """The sides of the box."""
        return tuple(row[i] for i, row in enumerate(self.hermite))

    def _in_box(self, y: Vector) -> Vector:
        coordinates = self._of(y)
        for i, row in enumerate(self.hermite):
            if times := coordinates[i] // row[i]:
                coordinates = tuple(c - times * x for c, x in zip(coordinates, row, strict=True))
        return coordinates

    def representative(self, y: Vector) -> Vector:
        """Return the element of the box in the coset of ``y``."""
        return self._exponents(self._in_box(y))

    def index(self, y: Vector) -> int:
        """Return the number of the coset of ``y``."""
        index = 0
        for c, side in zip(self._in_box(y), self.sides, strict=True):
            index = index * side + c
        return index

    def element(self, index: int) -> Vector:
        """Return the representative with this number."""
        coordinates = []
        for side in reversed(self.sides):
            index, c = divmod(index, side)
            coordinates.append(c)
        return self._exponents(coordinates[::-1])

    def less_rho(self, y: Vector) -> Vector:
        """Return ``y - rho``, on which the Weyl group acts linearly."""
        return tuple(map(sub, y, self.datum.rho))

    def plus_rho(self, exponents: Vector) -> Vector:
        """Undo :meth:`less_rho`."""
        return tuple(map(add, exponents, self.datum.rho))

    def key(self, exponents: Vector) -> Vector:
        """Return the one exponent vector of W that stands for the coset of ``exponents + rho``."""
        return self.less_rho(self.representative(self.plus_rho(exponents)))

    def orbit(self, y: Vector) -> list[Vector]:
        """Return in order the representatives in the orbit of the coset of ``y``."""
        found = [self.key(self.less_rho(y))]
        seen = set(found)
        for key in track(iter(found), "coset"):
            images = {self.key(root.reflect(key)) for root in self.datum.simple_roots} - seen
            seen |= images
            found += images
        return sorted(map(self.plus_rho, found), key=self.index)

    def in_basis(self, root: SimpleRoot) -> tuple[Vector, Vector]:
        """Return the coordinates of a simple root, and the pairings of the basis with its coroot."""
        return self._of(self.datum.as_root(root).exponents), tuple(
            x[root.i - 1] for x in self._pairings
        )

    def pairing_counts(self, root: SimpleRoot) -> dict[int, int]:
        """Return how many cosets have each pairing of ``y - rho`` with a coroot, modulo its n_alpha."""
        period = root.period(self.n)
        step = math.gcd(period, *self.in_basis(root)[1])
        return {(m - 1) % period: self.count * step // period for m in range(0, period, step)}

    def fixes(self, root: SimpleRoot, m: int) -> bool:
        """Say whether a reflection fixes the cosets with this pairing."""
        return not any(self._in_box(tuple(m * e for e in self.datum.as_root(root).exponents)))
