"""
Large polynomials, cut into graded pieces by the degree in one variable.

A FLINT call cannot be interrupted. Working piece by piece keeps each call short.

EXAMPLES:

By its degree in `v`, the square `(z + v)^2` has the pieces `z^2`, `2zv` and `v^2`::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.polynomials.graded import GradedPieces
    sage: z, v = flat_ring(1r, 1r).variables
    sage: GradedPieces.of((z + v)**2r, 1r).by_degree == {0r: z*z, 1r: 2r*z*v, 2r: v*v}
    True
"""

from collections.abc import Callable, Iterator
from heapq import heapify, heappop, heapreplace
from typing import TypeAlias, TypeVar, overload

from ...support.progress import tick
from .products import Poly, Summand, plus, product, quotient, reserve

Key = TypeVar("Key")

# Up to this many terms, the care that times and plus take costs more than it saves.
LONG = 400


def layers_by_degree(poly: Poly, variable: int) -> Iterator[tuple[int, Poly]]:
    """Yield ``(k, c)`` for each nonzero coefficient ``c`` of ``x^k``, highest first."""
    x = poly.context().gen(variable)
    pending = [(0, poly)]
    while pending:
        tick()
        offset, piece = pending.pop()
        degree = int(piece.degrees()[variable])
        if degree == 0:
            yield offset, piece
        elif degree > 0:
            cut = degree if len(piece) == 1 else (degree + 1) // 2
            reserve(piece, len(piece))
            high, low = divmod(piece, x**cut)
            pending += [(offset, low), (offset + cut, high)]


def balanced_sum(terms: list[Summand]) -> Summand:
    """Add one or more polynomials in pairs, so that each term is copied few times."""
    if len(terms) == 2:
        return plus(*terms)
    while len(terms) > 1:
        paired = []
        for a, b in zip(terms[::2], terms[1::2], strict=False):
            tick()
            paired.append(plus(a, b))
        terms = paired + terms[2 * len(paired) :]
    return terms[0]


class GradedPieces:
    """A sum of polynomials, each of one degree in ``variable``. It stands in for their total."""

    __slots__ = ("by_degree", "variable")

    def __init__(self, variable: int, by_degree: dict[int, Poly]) -> None:
        self.variable = variable
        self.by_degree = {k: part for k, part in by_degree.items() if not part.is_zero()}

    @classmethod
    def of(cls, poly: Poly, variable: int) -> "GradedPieces":
        """Cut ``poly`` into graded pieces."""
        x = poly.context().gen(variable)
        return cls(variable, {k: c * x**k for k, c in layers_by_degree(poly, variable)})

    def is_zero(self) -> bool:
        """Say whether the total is 0."""
        return not self.by_degree

    def __len__(self) -> int:
        return sum(map(len, self.by_degree.values()))

    def __add__(self, other: "FlatPoly") -> "GradedPieces":
        if not isinstance(other, GradedPieces):
            other = GradedPieces.of(other, self.variable)
        total = dict(self.by_degree)
        for k, part in other.by_degree.items():
            accumulate(total, k, part)
            tick()
        return GradedPieces(self.variable, total)

    __radd__ = __add__

    def __mul__(self, factor: Poly) -> "GradedPieces":
        total: dict[int, Poly] = {}
        for j, piece in GradedPieces.of(factor, self.variable).by_degree.items():
            for k, part in self.by_degree.items():
                accumulate(total, j + k, product(part, piece))
                tick()
        return GradedPieces(self.variable, total)


# A polynomial of the flat form, whole or in graded pieces.
FlatPoly: TypeAlias = Poly | GradedPieces


def accumulate(sums: dict[Key, Summand], key: Key, value: Summand) -> None:
    """Add ``value`` to ``sums[key]``, which starts from nothing."""
    sums[key] = plus(sums[key], value) if key in sums else value


def shortest_first_sum(terms: list[FlatPoly]) -> FlatPoly:
    """Empty a list of one or more polynomials into their sum, copying the long ones least often."""
    if len(terms) == 2:
        return plus(terms.pop(), terms.pop())
    heap = [(len(term), k, term) for k, term in enumerate(terms)]
    terms.clear()
    heapify(heap)
    while len(heap) > 1:
        shortest, (size, k, total) = heappop(heap)[2], heap[0]
        if size > LONG:
            tick()
            total = plus(total, shortest)
        else:
            total = total + shortest
        heapreplace(heap, (len(total), k, total))
    return heap[0][2]


def pieces(value: FlatPoly) -> list[Poly]:
    """Return polynomials with no monomial in common whose sum is ``value``."""
    return list(value.by_degree.values()) if isinstance(value, GradedPieces) else [value]


@overload
def times(value: GradedPieces, factor: Poly) -> GradedPieces: ...
@overload
def times(value: Poly, factor: Poly) -> Poly: ...
def times(value: FlatPoly, factor: Poly) -> FlatPoly:
    """Return ``value * factor``."""
    return value * factor if isinstance(value, GradedPieces) else product(value, factor)


def divided(value: FlatPoly, divisor: Poly) -> FlatPoly:
    """Return ``value / divisor``, where that is known to be a polynomial."""
    if not isinstance(value, GradedPieces):
        return quotient(value, divisor)
    (low, lowest), *others = sorted(GradedPieces.of(divisor, value.variable).by_degree.items())
    rest, found = dict(value.by_degree), {}
    while rest:
        tick()
        if not (part := rest.pop(degree := min(rest))).is_zero():
            found[degree - low] = part = quotient(part, lowest)
            for k, piece in others:
                accumulate(rest, degree - low + k, product(part, -piece))
    return GradedPieces(value.variable, found)


@overload
def piecewise(operation: Callable[[Poly], Poly], value: GradedPieces) -> GradedPieces: ...
@overload
def piecewise(operation: Callable[[Poly], Poly], value: Poly) -> Poly: ...
def piecewise(operation: Callable[[Poly], Poly], value: FlatPoly) -> FlatPoly:
    """Apply a linear ``operation`` that leaves the variable of the grading alone."""
    if not isinstance(value, GradedPieces):
        reserve(value, len(value))
        return operation(value)
    result = {}
    for k, part in value.by_degree.items():
        result[k] = piecewise(operation, part)
        tick()
    return GradedPieces(value.variable, result)
