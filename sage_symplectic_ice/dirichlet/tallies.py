"""
Add up H(c; m) over all monic c of given degrees, by counting in integers.

The polynomials of the largest degree, the *inner* ones, are held in arrays. For each choice of the
others, NumPy finds the phase of every tuple and a code for its values. Only the few distinct
products of values are ever multiplied out.

A code is a number with mixed radices. Its lowest digit says which signature the inner polynomial
has, and each further digit how often one of the outer primes divides it.
"""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import sage.all  # noqa: F401  Sage must be loaded whole before any part of it.
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ..support.arguments import Vector
from ..support.limits import Limit, require_size
from ..support.progress import track
from .multiplicativity import Coefficients, PrimeKind, by_prime

# Primes by their position in a list, with their exponents.
Factors = tuple[tuple[int, int], ...]
# The kinds of the primes of one polynomial, with their exponents, in order.
Signature = tuple[tuple[PrimeKind, int], ...]
# The same for several polynomials, with each prime's exponents in all of them.
Outline = tuple[tuple[PrimeKind, Vector], ...]

_CODES_AT_ONCE = 2 * 10**6
# A polynomial that is handled by itself costs about as much as 10**this tuples in an array.
_LOG_POLYNOMIAL_COST = 1.5


def require_sum(q: int, total: int, largest: int, limit: Limit, log_sums: float = 0) -> None:
    """Refuse ``10**log_sums`` sums with this total and largest degree."""
    whole, inner, outer = (min(d, 10**9) * math.log10(q) for d in (total, largest, total - largest))
    size = max(whole + log_sums, max(inner, outer) + _LOG_POLYNOMIAL_COST)
    require_size(
        size, limit, "this sum of coefficients", "tuples", "try lower degrees or a smaller q"
    )


def _factorizations(degrees: list[int], total: int, start: int = 0) -> Iterator[Factors]:
    """Yield the monic polynomials of degree ``total``, from primes of these increasing degrees."""
    if total == 0:
        yield ()
        return
    for k in range(start, len(degrees)):
        if degrees[k] > total:
            return
        for e in range(1, total // degrees[k] + 1):
            rest = total - e * degrees[k]
            if rest == 0 or rest >= degrees[k]:
                yield from (((k, e), *more) for more in _factorizations(degrees, rest, k + 1))


class _Inner:
    """
    All monic polynomials of one degree, standing at position ``place`` of the tuple.

    If the others are all 1, polynomial ``j`` has the phase ``phases[j]``, and the values of
    ``signatures[codes[j]]``.
    """

    def __init__(self, h: Coefficients, primes: list[Polynomial], degree: int, place: int) -> None:
        self.h, self.primes, self.degree, self.place = h, primes, degree, place
        self.kinds = kinds = list(map(h.kind, primes))
        self.own_phase = cache(lambda k, e: h.prime_phase(primes[k], self.vector(e)))
        self.symbols, self.multiples = cache(self._symbols), cache(self._multiples)
        self._self_pairing = h.pairing(self.vector(1), self.vector(1))
        signatures: dict[Signature, int] = {}
        # A table with a line for each factor: the polynomial that it divides, its prime, its power.
        owners, members, powers = array("q"), array("q"), array("q")
        phases, codes = array("q"), array("q")
        every = _factorizations([kind.degree for kind in kinds], degree)
        for owner, factors in enumerate(track(every, "polynomial", h.functions.q**degree)):
            for k, e in factors:
                owners.append(owner)
                members.append(k)
                powers.append(e)
            phases.append(self._phase(factors))
            signature = tuple(sorted([(kinds[k], e) for k, e in factors]))
            codes.append(signatures.setdefault(signature, len(signatures)))
        self._owners, self._members, self._powers, self.phases, self.codes = (
            np.array(x, dtype=np.int64) for x in (owners, members, powers, phases, codes)
        )
        self.signatures = list(signatures)

    def _phase(self, factors: Factors) -> int:
        """Add the phases of the prime powers, and of each pair of them."""
        phase, primes, symbol = 0, self.primes, self.h.functions.symbol
        for j, (k, e) in enumerate(factors):
            phase += self.own_phase(k, e)
            for earlier, f in factors[:j]:
                phase += self._self_pairing * e * f * symbol(primes[k], primes[earlier])
        return phase % self.h.n

    def vector(self, e: int, outer: Vector | None = None) -> Vector:
        """Return the exponents of a prime that divides the inner polynomial ``e`` times."""
        outer = outer or (0,) * len(self.h.m)
        return (*outer[: self.place], e, *outer[self.place + 1 :])

    def _symbols(self, k: int) -> np.ndarray:
        """Return the phase of (c/p) for each polynomial c, with its factors p left out."""
        p, symbol = self.primes[k], self.h.functions.symbol
        row = np.array([symbol(other, p) for other in self.primes])
        sums = np.bincount(self._owners, row[self._members] * self._powers, len(self.phases))
        return (sums.astype(np.int64) % self.h.n).astype(np.min_scalar_type(self.h.n))

    def _multiples(self, k: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the polynomials that a prime divides, and how often."""
        where = np.flatnonzero(self._members == k)
        return self._owners[where], self._powers[where]


class _OuterPrime(NamedTuple):
    """A prime of the outer polynomials, with its exponents in them and its position in the list."""

    kind: PrimeKind
    exponents: Vector
    position: int


class _Tally:
    """How many tuples have each product of values and each phase."""

    def __init__(self, inner: _Inner) -> None:
        self.inner, self.h = inner, inner.h
        self._pending: defaultdict[Outline, list[np.ndarray]] = defaultdict(list)
        self._size = 0
        self.counts: defaultdict[Outline, list[int]] = defaultdict(lambda: [0] * self.h.n)
        self._added_phases = cache(self._find_added_phases)

    def _radix(self, kind: PrimeKind) -> int:
        """Count the exponents that such a prime can have in an inner polynomial."""
        return self.inner.degree // kind.degree + 1

    def _find_added_phases(self, prime: _OuterPrime) -> np.ndarray:
        """
        Return what an outer prime adds to the phase, by its exponent in the inner polynomial.

        The array is empty if H is 0 for every exponent.
        """
        inner, h, k = self.inner, self.h, prime.position
        vectors = [inner.vector(e, prime.exponents) for e in range(self._radix(prime.kind))]
        if not any(h.occurs(prime.kind, vector) for vector in vectors):
            return np.array([])
        p = inner.primes[k]
        return np.array(
            [h.prime_phase(p, x) - inner.own_phase(k, e) for e, x in enumerate(vectors)]
        )

    def _phases(self, outer: list[_OuterPrime]) -> np.ndarray:
        """Return the phase of the whole tuple, for each inner polynomial."""
        inner, h = self.inner, self.h
        among_outer = h.mutual_phase({inner.primes[x.position]: x.exponents for x in outer})
        phases = inner.phases + among_outer
        for prime in outer:
            # Its symbol with the inner polynomial's other primes.
            if power := h.pairing(prime.exponents, inner.vector(1)) % h.n:
                phases += inner.symbols(prime.position).astype(np.int64) * power
            # Its own phase, which differs only in the few inner polynomials that it divides.
            added, (multiples, powers) = self._added_phases(prime), inner.multiples(prime.position)
            phases += added[0]
            phases[multiples] += added[powers] - added[0]
        return phases % h.n

    def _codes(self, outer: list[_OuterPrime]) -> np.ndarray:
        """Return the code of the whole tuple's values, for each inner polynomial."""
        codes, place_value = self.inner.codes.copy(), len(self.inner.signatures)
        for prime in outer:
            multiples, powers = self.inner.multiples(prime.position)
            codes[multiples] += powers * place_value
            place_value *= self._radix(prime.kind)
        return codes

    def add(self, exponents: dict[int, Vector]) -> None:
        """Count all the tuples in which the outer polynomials have these prime factors."""
        outer = sorted([_OuterPrime(self.inner.kinds[k], x, k) for k, x in exponents.items()])
        if not all(len(self._added_phases(prime)) for prime in outer):
            return
        outline = tuple([(prime.kind, prime.exponents) for prime in outer])
        self._pending[outline].append(self._codes(outer) * self.h.n + self._phases(outer))
        self._size += len(self.inner.codes)
        if self._size > _CODES_AT_ONCE:
            self.flush()

    def _decoded(self, outline: Outline, code: int) -> Outline:
        """Return the outline of the whole tuple, from the outer one and a code."""
        code, number = divmod(code, len(self.inner.signatures))
        alone, factors = list(self.inner.signatures[number]), []
        for kind, vector in outline:
            code, e = divmod(code, self._radix(kind))
            factors.append((kind, self.inner.vector(e, vector)))
            if e:
                alone.remove((kind, e))
        return tuple(sorted(factors + [(kind, self.inner.vector(e)) for kind, e in alone]))

    def flush(self) -> None:
        """Turn the codes that are waiting into counts."""
        for outline, arrays in self._pending.items():
            keys, counts = np.unique(np.concatenate(arrays), return_counts=True)
            by_phase: dict[int, list[int]] = {}
            for key, count in zip(keys.tolist(), counts.tolist(), strict=True):
                code, phase = divmod(key, self.h.n)
                if code not in by_phase:
                    by_phase[code] = self.counts[self._decoded(outline, code)]
                by_phase[code][phase] += count
        self._pending.clear()
        self._size = 0


def degree_sum(h: Coefficients, degrees: Vector) -> RingElement:
    """Return the sum of H(c; m) over the monic c of these degrees."""
    largest, place = max(degrees), degrees.index(max(degrees))
    primes = [p for degree in range(1, largest + 1) for p in h.functions.primes(degree)]
    tally, sizes = _Tally(_Inner(h, primes, largest, place)), [int(p.degree()) for p in primes]
    choices = [_factorizations(sizes, degree * (i != place)) for i, degree in enumerate(degrees)]
    for outer in track(product(*choices), "block", h.functions.q ** (sum(degrees) - largest)):
        tally.add(by_prime(outer))
    tally.flush()
    total = h.field.zero()
    for factors, counts in track(tally.counts.items(), "value"):
        if all(h.occurs(*factor) for factor in factors):
            phases = sum(count * root for count, root in zip(counts, h.roots, strict=True))
            total += math.prod((h.value(*factor) for factor in factors), start=phases)
    return total
