r"""
The integral `J(m)` over the cell of a Lusztig datum `m`.

Where `m_j > 0` the variable `j` is a unit `u_j`, with the character `\chi^{Q(\beta_j) m_j}`. Elsewhere it
is any integer `y_j`. The basic integral is `G(s, a) = \int \chi(t)^a \psi(\varpi^s t) \, dt` over the
units, which is `h(a)` for `s \ge 0`, `g(a)` for `s = -1`, and 0 below.

ALGORITHM:

1. Drop the terms of the phase with `s \ge 0`.
2. Cut each `y_j` that is left by its valuation, so that only units remain.
3. Change the variables by the Hermite form of the matrix of exponents. The terms then fall into
   groups with no variable in common.
4. A variable in no term gives `h`, and a group of one term gives `G`. Any other group is *resonant*:
   it depends on the field, and ``resonant.py`` integrates it over `\QQ_p`.

REFERENCES:

- The cells, and their integrals in type A, are McNamara's; see Naprienko, arXiv:2110.10377.

EXAMPLES:

At rank 1 with `\ell = 4` and `n = 3`, `J(m) = G(4 - m, 2m)`::

    sage: from sage_symplectic_ice.core.integral.cells import Cells
    sage: from sage_symplectic_ice.core.integral.phase import phase_of
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: cells = Cells(phase_of(type_c(1r), type_c(1r).simple_roots, None), (4r,), 3r)
    sage: gauss = cells.ring.gauss
    sage: [cells.integral((m,)) for m in range(7)] == [1r, 0r, 0r, gauss.h(6r), 0r, gauss.g(10r), 0r]
    True
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from operator import mul

import numpy as np

from ...support.arguments import Vector
from ...support.progress import tick
from ..polynomials.flat import flat_ring
from ..polynomials.flint_library import fmpz_mat
from ..polynomials.products import Poly
from .phase import Phase
from .resonant import Group, PAdicField, Term
from .sieve import Sieve, is_power_of_two, require_small


class ResonantError(ValueError):
    """The cell of ``datum`` can be integrated only over a given field, and none was given."""

    datum: Vector = ()


def _groups(terms: list[Term], characters: dict[int, int]) -> tuple[list[int], list[Group]]:
    """Return the characters of the variables that stand in no term, and the groups of terms."""
    if not terms:
        return list(characters.values()), []
    matrix = [[*(term.exponents[j] for term in terms), a] for j, a in characters.items()]
    free: list[int] = []
    blocks: list[tuple[set[int], list[list[int]]]] = []
    for entries in fmpz_mat(matrix).hnf().tolist():
        row = list(map(int, entries))
        columns, rows = {t for t, e in enumerate(row[:-1]) if e}, [row]
        if not columns:
            free.append(row[-1])
            continue
        for block in [block for block in blocks if block[0] & columns]:
            blocks.remove(block)
            columns, rows = columns | block[0], block[1] + rows
        blocks.append((columns, rows))
    return free, [
        Group(
            tuple(
                terms[t]._replace(exponents=tuple(row[t] for row in rows)) for t in sorted(columns)
            ),
            tuple(row[-1] for row in rows),
        )
        for columns, rows in blocks
    ]


class Cells:
    """
    The cells of one phase and one lambda, given by its pairings ``ell``.

    Values are in the flat ring of rank 1, whose z stands for the root of unity that is chi of the
    primitive root. Without a ``field`` no value holds it, and a resonant cell is left to ``resonant``.
    """

    def __init__(
        self,
        phase: Phase,
        ell: Vector,
        n: int,
        field: PAdicField | None = None,
        resonant: Callable[[Vector], Poly] | None = None,
    ) -> None:
        self._resonant = resonant
        self.phase, self.sieve, self.ring, self._field = (
            phase,
            Sieve(phase, ell),
            flat_ring(n, 1),
            field,
        )
        self._degrees = [tuple(row) for row in self.sieve.degrees.tolist()]

    def _terms(self, m: Vector) -> list[Term]:
        """Return the terms with ``s < 0``. Since ``Y_j A_j = 1``, some of them may be alike."""
        valuations = self.sieve.valuations(np.array([m], dtype=np.int64))[0]
        alike: Counter[tuple[int, Vector]] = Counter()
        for t in np.flatnonzero(valuations < 0).tolist():
            alike[int(valuations[t]), self._degrees[t]] += self.phase.coefficients[t]
        return [Term(c, s, exponents) for (s, exponents), c in alike.items() if c]

    def _for_every_field(self, group: Group) -> Poly | None:
        """Return the integral of a group, unless it depends on the field."""
        if len(group.terms) > 1 or not is_power_of_two(group.terms[0].coefficient):
            return None
        ((coefficient, s, _),), (a,) = group
        if s < -1:
            return self.ring.zero
        # A coefficient 2 would give chi(2)^-a. That of -1 is 1, since q is 1 modulo 2n.
        return self.ring.gauss.g(a) if abs(coefficient) == 1 or a % self.ring.n == 0 else None

    def _over_units(self, terms: list[Term], characters: dict[int, int]) -> Poly:
        free, groups = _groups(terms, characters)
        if any(a % self.ring.n for a in free):
            return self.ring.zero
        values = [self._for_every_field(group) for group in groups]
        known = (value for value in values if value is not None)
        total = math.prod(known, start=self.ring.gauss.h(0) ** len(free))
        for group, value in zip(groups, values, strict=True):
            if value is None and not total.is_zero():
                if self._field is None:
                    raise ResonantError
                total *= self._field.integral(group)
        return total

    def _over_integers(self, terms: list[Term], characters: dict[int, int]) -> Poly:
        """Integrate over the units that have ``characters``, and over all integers in the others."""
        tick()
        standing = (j for term in terms for j, e in enumerate(term.exponents) if e)
        j = next((j for j in standing if j not in characters), None)
        if j is None:
            return self._over_units(terms, characters)
        total, weight = self.ring.zero, self.ring.one
        while any(term.exponents[j] for term in terms):
            total += weight * self._over_integers(terms, {**characters, j: 0})
            deeper = (term._replace(s=term.s + term.exponents[j]) for term in terms)
            terms, weight = [term for term in deeper if term.s < 0], weight * self.ring.gauss.v
        return total + weight * self._over_integers(terms, characters)

    def _sifted_integral(self, m: Vector, terms: list[Term]) -> Poly:
        roots, n = self.phase.roots, self.ring.n
        try:
            return self._over_integers(terms, {j: roots[j].q * x % n for j, x in enumerate(m) if x})
        except ResonantError as error:
            if self._resonant is not None:
                return self._resonant(m)
            error.datum = m
            raise

    def integral(self, m: Vector) -> Poly:
        """Return ``J(m)``."""
        require_small(m, "the Lusztig datum")
        terms = self._terms(m)
        # The sieve can object only to a term that is deep, or that holds more than units.
        is_plain = all(
            term.s == -1 and all(x or not e for x, e in zip(m, term.exponents, strict=True))
            for term in terms
        )
        if not is_plain and self.sieve.vanishes(m):
            return self.ring.zero
        return self._sifted_integral(m, terms)

    def weight(self, m: Vector) -> Vector:
        """Return the sum of the ``m_j beta_j``, in the simple roots."""
        columns = zip(*(beta.k for beta in self.phase.roots), strict=True)
        return tuple(sum(map(mul, m, column)) for column in columns)

    def nonzero(self, bound: Vector, is_exact: bool) -> Iterator[tuple[Vector, Poly]]:
        """Yield ``m`` and ``J(m)``, where that is not the zero polynomial, as :meth:`Sieve.data` does."""
        for done, m in enumerate(self.sieve.data(bound, is_exact), 1):
            tick("cell", done)
            if not (value := self._sifted_integral(m, self._terms(m))).is_zero():
                yield m, value
