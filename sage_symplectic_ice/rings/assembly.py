"""
Build a large polynomial of Sage's from the flat form.

Handing any number to Singular costs as much as twenty additions or products there, so only
generators and small integers are handed over, and the rest is put together by arithmetic.
"""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from operator import add, mul
from typing import Any

import numpy as np

from ..kernels.bands import Value, balanced_sum
from ..kernels.flat import FlatRing
from ..kernels.reading import Slab, Term, slabs
from ..support.arguments import Vector
from ..support.progress import tick


@contextmanager
def _collection_paused() -> Iterator[None]:
    """Many short-lived tuples would set off full collections, each a tenth of a second in Sage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Assembler:
    """Makes elements of ``ring``, the polynomial ring in the z's, and keeps its building blocks."""

    def __init__(self, flat: FlatRing, ring: Any) -> None:
        self._flat, self._ring = flat, ring
        self._integers = {0: ring.zero(), 1: ring.one(), -1: -ring.one()}
        self._scalars: dict[Vector, Any] = {}
        self._generator_powers: dict[tuple[int, int], Any] = {}
        self._monomials: dict[tuple[int, Vector], Any] = {}
        self._done = 0

    def _integer(self, c: int) -> Any:
        if c not in self._integers:
            if abs(c) >> 20:
                self._integers[c] = self._ring(c)
            else:
                self._integers[c] = self._integer(c // 2) + self._integer(c - c // 2)
        return self._integers[c]

    def _generator_power(self, k: int, e: int) -> Any:
        if (k, e) not in self._generator_powers:
            self._generator_powers[k, e] = self._ring(self._ring.base_ring().gen(k) ** e)
        return self._generator_powers[k, e]

    def _constant(self, term: Term) -> Any:
        exponents, c = term
        if exponents not in self._scalars:
            powers = (self._generator_power(k, e) for k, e in enumerate(exponents) if e)
            self._scalars[exponents] = reduce(mul, powers, self._integers[1])
        return self._scalars[exponents] * self._integer(c)

    def _monomial(self, start: int, exponents: Vector) -> Any:
        """Return the monomial with these exponents on the z's from ``start`` on."""
        monomial = self._monomials.get((start, exponents))
        if monomial is None:
            if len(exponents) > 1:
                half = len(exponents) // 2
                monomial = self._monomial(start, exponents[:half]) * self._monomial(
                    start + half, exponents[half:]
                )
            else:
                monomial = self._ring.gen(start) ** exponents[0] if exponents else self._integers[1]
            self._monomials[start, exponents] = monomial
        return monomial

    def _blocks(self, slab: Slab) -> Iterator[Any]:
        """Yield the sum of the terms for each monomial in the first half of the z's."""
        factored, split = slab.factored(), self._flat.rank // 2
        units = [self._constant(unit) for unit in factored.units]
        term = [self._constant(term) for term in factored.terms].__getitem__
        sums = {key: reduce(add, map(term, key)) for key in dict.fromkeys(factored.sums)}
        heads = slab.exponents[:, :split]
        starts = [0, *(np.flatnonzero((heads[1:] != heads[:-1]).any(axis=1)) + 1).tolist()]
        tails = list(zip(*slab.exponents[:, split:].T.tolist(), strict=True))
        monomials = {tail: self._monomial(split, tail) for tail in dict.fromkeys(tails)}
        for start, stop in zip(starts, [*starts[1:], len(tails)], strict=True):
            signed = map(
                mul,
                map(units.__getitem__, factored.unit_of[start:stop]),
                map(monomials.__getitem__, tails[start:stop]),
            )
            terms = list(map(mul, map(sums.__getitem__, factored.sums[start:stop]), signed))
            self._done += stop - start
            tick("term", self._done)
            yield balanced_sum(terms) * self._monomial(0, tuple(heads[start].tolist()))

    @_collection_paused()
    def total(self, values: Iterable[Value]) -> Any:
        """Return the sum of flat values."""
        blocks = (
            b for value in values for slab in slabs(self._flat, value) for b in self._blocks(slab)
        )
        # A balanced tree of additions, which holds only a logarithmic number of partial sums.
        stack: list[Any] = []
        for count, block in enumerate(blocks, 1):
            while count % 2 == 0:
                block, count = stack.pop() + block, count // 2
            stack.append(block)
        return reduce(add, reversed(stack)) if stack else self._ring.zero()
