"""The terms of a Laurent polynomial as Sage lists, prints and hashes them."""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TypeVar

import numpy as np
from sage.all import RingElement, latex
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.polydict import ETuple

from ..core.polynomials.flat import FlatRing
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..core.polynomials.reading import MAX_EXPONENT, Slab, slabs
from ..support.limits import exponent_error
from ..support.progress import job, tick, track
from .scalars import exponents_of, field_element

Result = TypeVar("Result")


@contextmanager
def reading() -> Iterator[None]:
    """So many new objects would set off full collections, each a tenth of a second in Sage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        with job("reading terms"):
            yield
    finally:
        if was_enabled:
            gc.enable()


def _rank_of_name(name: str) -> tuple[bool, str, int, str]:
    """Order names as z1, z2, ..., z10, with v and the z's before the rest."""
    stem, digits = re.fullmatch(r"(.*?)([0-9]*)", name).groups()  # type: ignore[union-attr]
    return stem not in ("z", "v"), stem, int(digits or 0), name


def term_hashes(hashes: np.ndarray, exponents: np.ndarray, names: Sequence[str]) -> np.ndarray:
    """
    Mix monomials into the hashes of their coefficients. These add up, modulo 2^64, to the hash
    that Sage gives to a polynomial or Laurent polynomial, so that equal elements hash alike.
    Sage's depends on the order of the ring's variables; here the names alone fix that order.
    """
    counts = hashes != 0
    used = np.flatnonzero(exponents.any(axis=0)).tolist()
    for k in sorted(used, key=lambda k: _rank_of_name(names[k])):
        column = exponents[:, k]
        mixed = (hashes * 1000003 ^ hash(names[k])) * np.where(column > 0, 1000003, 700005) ^ column
        hashes = np.where(column != 0, mixed, hashes)
    return hashes * counts


def _as_hashes(numbers: np.ndarray) -> np.ndarray:
    """No hash is -1, which Python keeps for errors."""
    return np.where(numbers == -1, -2, numbers)


class CoefficientReader:
    """Turns the terms of slabs, over ``divisor``, into field elements; each distinct one once."""

    def __init__(self, field: FractionField_generic, flat: FlatRing, divisor: Poly) -> None:
        self._field, self._flat, self._divisor = field, flat, divisor
        self._known: dict[tuple[object, ...], FractionFieldElement] = {}
        self._polynomials: dict[tuple[object, ...], RingElement] = {}
        self.is_monomial = len(divisor) == 1 and divisor.leading_coefficient() == 1
        exponents = flat.to_generator_exponents(divisor.monomial(0)[flat.rank :])
        self.offset = np.array([int(e) for e in exponents])

    def _over_monomials(
        self, slab: Slab, powers_of_v: np.ndarray | None
    ) -> list[FractionFieldElement]:
        scalars, lengths = (
            slab.scalars - self.offset,
            np.diff(slab.starts, append=len(slab.scalars)),
        )
        if powers_of_v is not None:
            place, times = (0, 1) if self._flat.n % 2 else (-1, 2)
            scalars[:, place] += np.repeat(times * powers_of_v, lengths)
        lowest = np.maximum(-np.minimum.reduceat(scalars, slab.starts), 0)
        scalars += np.repeat(lowest, lengths, axis=0)
        field, polynomials, known, found = self._field, self._field.ring(), self._known, []
        text, width, integers = scalars.tobytes(), scalars[0].nbytes, slab.integers.tolist()
        for (start, stop), below in zip(slab.spans(), map(tuple, lowest.tolist()), strict=True):
            above = text[start * width : stop * width], *integers[start:stop]
            if (c := known.get((above, below))) is None:
                if above not in self._polynomials:
                    tick()
                    terms = zip(map(tuple, scalars[start:stop].tolist()), above[1:], strict=True)
                    self._polynomials[above] = polynomials(dict(terms))
                if below not in self._polynomials:
                    self._polynomials[below] = polynomials({below: 1})
                parts = self._polynomials[above], self._polynomials[below]
                c = known[above, below] = field.element_class(field, *parts, False, False)
            found.append(c)
        return found

    def _over_divisor(self, scalars: np.ndarray, integers: list[int]) -> FractionFieldElement:
        flat = self._flat
        monomials = ((0,) * flat.rank + flat.from_generator_exponents(e) for e in scalars.tolist())
        numerator = flat.context.from_dict(dict(zip(monomials, integers, strict=True)))
        return field_element(self._field, flat, Ratio(numerator, self._divisor).reduced())

    def __call__(
        self, slab: Slab, powers_of_v: np.ndarray | None = None
    ) -> list[FractionFieldElement]:
        """Return the coefficients. Over a monomial, each may be multiplied by its own power of v."""
        with reading(), exponents_of(self._field.ring()):
            if self.is_monomial:
                return self._over_monomials(slab, powers_of_v)
            known, integers, found = self._known, slab.integers.tolist(), []
            for start, stop in slab.spans():
                scalars, own = slab.scalars[start:stop], integers[start:stop]
                key = scalars.tobytes(), *own
                if key not in known:
                    tick()
                    known[key] = self._over_divisor(scalars, own)
                found.append(known[key])
        return found


class Terms:
    """The terms of a Laurent polynomial in Sage's order: by degree, then reverse lexicographic."""

    def __init__(self, field: FractionField_generic, flat: FlatRing, ratio: Ratio) -> None:
        below = flat.lowest_powers(ratio.denominator)
        if max(below) > MAX_EXPONENT:
            raise exponent_error(MAX_EXPONENT)
        self._field = field
        self._reader = CoefficientReader(field, flat, ratio.denominator / flat.monomial(below))
        with reading():
            self._slabs = list(slabs(flat, ratio.numerator))
        empty = np.empty((0, flat.rank), dtype=np.int64)
        exponents = np.concatenate([empty, *(slab.exponents for slab in self._slabs)]) - below
        if exponents.max(initial=0) > MAX_EXPONENT:
            raise exponent_error(MAX_EXPONENT)
        self._order = np.lexsort((*exponents.T, -exponents.sum(axis=1)))
        self.exponents = exponents[self._order]

    @cached_property
    def keys(self) -> list[ETuple]:
        """The exponents, as Sage's tuples."""
        with reading():
            return list(map(ETuple, track(self.exponents.tolist(), "term")))

    @cached_property
    def coefficients(self) -> list[FractionFieldElement]:
        """The coefficients; equal ones are one object."""
        with reading():
            found = [c for slab in track(self._slabs, "slab") for c in self._reader(slab)]
            return [found[k] for k in self._order.tolist()]

    def items(self) -> Iterator[tuple[ETuple, FractionFieldElement]]:
        """Pair each key with its coefficient."""
        return zip(self.keys, self.coefficients, strict=True)

    def _each_distinct(self, function: Callable[[FractionFieldElement], Result]) -> list[Result]:
        distinct = {id(c): c for c in self.coefficients}
        results = {key: function(c) for key, c in track(distinct.items(), "coefficient")}
        return [results[id(c)] for c in self.coefficients]

    def _coefficient_hashes(self) -> np.ndarray:
        slabs, reader = self._slabs, self._reader
        # Python hashes an integer of this size as itself.
        is_small = all(s.integers.min() > -(2**60) and s.integers.max() < 2**60 for s in slabs)
        if not (slabs and reader.is_monomial and is_small):
            return np.array(self._each_distinct(hash), dtype=np.int64)
        sums = []
        for slab in slabs:
            hashes = _as_hashes(slab.integers)
            hashes = term_hashes(hashes, slab.scalars - reader.offset, self._field.variable_names())
            sums.append(np.add.reduceat(hashes, slab.starts))
        return _as_hashes(np.concatenate(sums))[self._order]

    def hash(self, names: Sequence[str]) -> int:
        """Return the hash that the polynomial has in Sage's stock ring."""
        return int(term_hashes(self._coefficient_hashes(), self.exponents, names).sum())

    def written(self, names: Sequence[str], in_latex: bool) -> str:
        """Return the text or LaTeX that Sage's stock ring gives."""
        times, power, bracketed = (
            (" ", "{}^{{{}}}", r"\left({}\right)") if in_latex else ("*", "{}^{}", "({})")
        )
        write = (lambda c: str(latex(c))) if in_latex else str

        def prefix(c: FractionFieldElement) -> str:
            text = write(c)
            if text in ("1", "-1"):
                return text[:-1]
            is_sum = "+" in text or "-" in text or " " in text
            return (bracketed.format(text) if is_sum else text) + times

        with reading():
            columns = []
            for name, column in zip(names, self.exponents.T.tolist(), strict=True):
                texts = {e: power.format(name, e) for e in set(column)} | {0: "", 1: name}
                columns.append(map(texts.__getitem__, column))
            monomials = (
                times.join(filter(None, factors)) for factors in zip(*columns, strict=True)
            )
            terms = zip(self._each_distinct(prefix), self.coefficients, monomials, strict=True)
            text = " + ".join(
                start + monomial if monomial else write(c) for start, c, monomial in terms
            )
        return text.replace("+ -", "- ") or "0"
