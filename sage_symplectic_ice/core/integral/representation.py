r"""
Integer matrices for the root subgroups of the group that is covered, in any type.

A root of that group is a coroot `\beta^\vee` of the datum, and it is short when `\beta` is long. The
representation has a vector `v_\delta` for each short root `\delta`, and a vector `w_i` of weight 0
for each short simple root `\delta_i`, in order of decreasing height. The generator `e_i` sends

- `v_\delta` to `v_{\delta + \delta_i}`, if that is a short root, and `v_{-\delta_i}` to `w_i`;
- `w_j` to `|\langle \delta_j, \delta_i^\vee \rangle| v_{\delta_i}`, if `\delta_i` is short,

and `f_i` does the same with `-\delta_i`. The other roots come by conjugating along a reduced word.

EXAMPLES:

Type `C_1` belongs to `SO(3)`, on `v_\delta`, `w_1` and `v_{-\delta}`::

    sage: from sage_symplectic_ice.core.integral.representation import Representation
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: three = Representation(type_c(1r))
    sage: three.generator(0r, 1r).tolist(), three.generator(0r, -1r).tolist()
    ([[0, 2, 0], [0, 0, 1], [0, 0, 0]], [[0, 0, 0], [1, 0, 0], [0, 2, 0]])
"""

from collections.abc import Iterator
from operator import mul

import numpy as np

from ...support.arguments import Vector
from ...support.progress import tick
from ..roots.datum import Root, RootDatum
from ..roots.words import Word

Place = tuple[int, int]


def _product(*matrices: np.ndarray) -> np.ndarray:
    """Multiply in floating point, which is fast, and exact for these entries of one digit."""
    return np.linalg.multi_dot([x.astype(float) for x in matrices]).astype(np.int64)


def half_square(nilpotent: np.ndarray) -> np.ndarray:
    """Return the last term of the exponential of a root vector, whose cube is 0."""
    return _product(nilpotent, nilpotent) // 2


def _exponential(nilpotent: np.ndarray) -> np.ndarray:
    return np.identity(len(nilpotent), dtype=np.int64) + nilpotent + half_square(nilpotent)


def _moved(weight: Vector, i: int, step: int) -> Vector:
    return (*weight[:i], weight[i] + step, *weight[i + 1 :])


class Representation:
    """The ``weights`` of the basis are in the simple coroots of the datum."""

    def __init__(self, datum: RootDatum) -> None:
        self.datum = datum
        longest = max((root.q for root in datum.simple_roots), key=abs)
        short = sorted((x.coroot for x in datum.positive_roots if x.q == longest), key=sum)
        letters = [root.i - 1 for root in datum.simple_roots if root.q == longest]
        self._zero = (0,) * datum.rank
        negative = [tuple(-x for x in delta) for delta in short]
        self.weights = [*reversed(short), *[self._zero] * len(letters), *negative]
        self._v = {delta: k for k, delta in enumerate(self.weights) if any(delta)}
        self._w = {i: len(short) + k for k, i in enumerate(letters)}

    def generator(self, i: int, sign: int) -> np.ndarray:
        """Return ``e`` or, with the sign -1, ``f``, of the simple root at place ``i``."""
        matrix = np.zeros((len(self.weights),) * 2, dtype=np.int64)
        for delta, column in self._v.items():
            target = _moved(delta, i, sign)
            if target in self._v or target == self._zero:
                matrix[self._v[target] if any(target) else self._w[i], column] = 1
        if i in self._w:
            for j, column in self._w.items():
                matrix[self._v[_moved(self._zero, i, sign)], column] = abs(
                    self.datum.cartan_matrix[i][j]
                )
        return matrix

    def root_vectors(self, word: Word) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield ``e`` and ``f`` for each of the word's roots ``beta_j``."""
        forward = back = np.identity(len(self.weights), dtype=np.int64)
        for root in word:
            tick()
            e, f = (self.generator(root.i - 1, sign) for sign in (1, -1))
            yield _product(forward, e, back), _product(forward, f, back)
            forward = _product(forward, *map(_exponential, (e, -f, e)))
            back = _product(*map(_exponential, (-e, f, -e)), back)

    def place(self, lowering: np.ndarray) -> Place:
        """Return the lowest place at which an ``f`` sends some ``v`` to plus or minus a basis vector."""
        rows, columns = np.nonzero(abs(lowering) == 1)
        places = zip(rows.tolist(), columns.tolist(), strict=True)
        return max(place for place in places if any(self.weights[place[1]]))

    def simple_places(self) -> list[Place]:
        """Return where a lower triangular matrix shows its coordinate at each simple root."""
        return [self.place(self.generator(i, -1)) for i in range(self.datum.rank)]

    def torus_exponents(self, beta: Root) -> list[int]:
        """Return the power of ``t`` by which ``h_beta(t)`` multiplies each basis vector."""
        pairings = self.datum.pairings(beta.exponents)
        return [sum(map(mul, pairings, delta)) for delta in self.weights]
