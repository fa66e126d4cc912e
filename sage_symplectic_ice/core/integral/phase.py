r"""
The phase: the argument of `\psi`, in the coordinates of the cells of a reduced word.

With `\beta_1, \dots, \beta_L` the roots of the word, factor

.. MATH::

    \prod_{j=1}^L x_{\beta_j}(-A_j) \, x_{-\beta_j}(Y_j) = u^+ u^-.

The coordinate `P_i` of `u^-` at the simple root `i` is an integer polynomial in the `Y` and `A`.

ALGORITHM:

Multiply in one factor at a time, and keep only `u^-`. Every pivot is 1, so clearing what lies above
the diagonal needs no division. A row is changed only by the rows below it, so only the last rows are
kept: as many as show every `P_i`. No closed form is used, in any type.

EXAMPLES:

In type `C_2`, `P_1 = Y_4` and `P_2 = Y_1 + Y_2 A_3 + Y_3 A_4`, up to signs. Here are the places of
the `Y` and of the `A` in each term, counted from 0::

    sage: from sage_symplectic_ice.core.integral.phase import phase_of
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: from sage_symplectic_ice.core.roots.words import long_word
    sage: phase = phase_of(type_c(2r), long_word(type_c(2r)), None)
    sage: [(y.nonzero()[0].tolist(), a.nonzero()[0].tolist()) for y, a in zip(phase.y, phase.a)]
    [([3], []), ([0], []), ([1], [2]), ([2], [3])]
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...support.arguments import Vector
from ...support.limits import Limit, require_size
from ...support.progress import tick, track
from ..polynomials.flint_library import fmpz_mpoly_ctx
from ..polynomials.products import Poly, plus, product
from ..roots.datum import Root, RootDatum, SimpleRoot
from ..roots.words import inversions
from .representation import Representation, half_square

# The nonzero entries of a row, by column.
Row = dict[int, Poly]

_INSTEAD = "the operators give the same function, as the cover's whittaker_function()"


class Phase(NamedTuple):
    """Term t is ``coefficients[t] Y^y[t] A^a[t]``, and belongs to the simple root ``letters[t]``."""

    roots: list[Root]
    letters: Vector
    coefficients: Vector
    y: np.ndarray
    a: np.ndarray
    # On the cell of m, the valuation of Y_j is minus entry j of m times this matrix.
    poles: np.ndarray


def _add(row: Row, column: int, value: Poly) -> None:
    row[column] = plus(row[column], value) if column in row else value
    if row[column].is_zero():
        del row[column]


def _multiply(rows: dict[int, Row], vector: np.ndarray, x: Poly) -> None:
    """Multiply on the right by the exponential of ``x`` times a root vector."""
    entries = [
        (source, target, int(matrix[source, target]) * power)
        for matrix, power in ((vector, x), (half_square(vector), x * x))
        for source, target in np.argwhere(matrix).tolist()
    ]
    for row in rows.values():
        tick()
        for target, value in [(t, product(row[s], c)) for s, t, c in entries if s in row]:
            _add(row, target, value)


def _clear_above_diagonal(rows: dict[int, Row]) -> None:
    for k in sorted(rows, reverse=True):
        row = rows[k]
        while (pivot := max(row)) > k:
            tick()
            factor = -row[pivot]
            for column, value in rows[pivot].items():
                _add(row, column, product(factor, value))


def require_phase(datum: RootDatum, limit: Limit) -> None:
    """Refuse a hopeless rank at once. The phase is short, but the rows grow tenfold with each rank."""
    log_terms = datum.rank * (0.9 if datum.is_ambient else 1.1)
    size = log_terms + 2 * math.log10(max(datum.rank, 1))
    require_size(size, limit, "the phase", "exponents", _INSTEAD)


@lru_cache(maxsize=4)
def phase_of(datum: RootDatum, word: tuple[SimpleRoot, ...], limit: Limit) -> Phase:
    """Return the phase of a reduced word of the longest element."""
    representation, length = Representation(datum), len(word)
    context = fmpz_mpoly_ctx.get(("x", 2 * length), "lex")
    places, size = representation.simple_places(), len(representation.weights)
    rows = {k: {k: context.constant(1)} for k in range(min(places)[0], size)}
    for j, (e, f) in enumerate(track(representation.root_vectors(word), "root", length)):
        _multiply(rows, e, -context.gen(length + j))
        _clear_above_diagonal(rows)
        _multiply(rows, f, context.gen(j))
        terms = sum(len(entry) for row in rows.values() for entry in row.values())
        require_size(math.log10(terms * length), limit, "the phase", "exponents", _INSTEAD)
    found = [
        (i, int(c), list(map(int, powers)))
        for i, (row, column) in enumerate(places)
        for powers, c in rows[row][column].terms()
    ]
    letters, coefficients, exponents = zip(*found, strict=True)
    y, a = np.hsplit(np.array(exponents, dtype=np.int64), 2)
    roots = inversions(word, datum)
    pairings = (
        np.array([datum.pairings(x.exponents) for x in roots])
        @ np.array([x.coroot for x in roots]).T
    )
    return Phase(
        roots, letters, coefficients, y, a, np.tril(pairings, -1) + np.identity(length, np.int64)
    )
