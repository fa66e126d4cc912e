r"""
Kazhdan-Patterson scattering on the flat form: the coefficients tau, and the relation.

If `W_e` is `z^\rho` times the part of a Whittaker function on the coset of the exponents `e`, then
`W_e(sz) = \tau^1 W_e(z) + \tau^2 W_{se}(z)`. A longer element acts on a sparse column of parts, one
letter at a time, so its matrix is never formed.

REFERENCES:

- Kazhdan and Patterson, *Metaplectic forms*, for type A.
- McNamara, arXiv:1103.4653, for any type.

EXAMPLES:

At rank 1 with `n = 1` there is one coset, and `W = 1 - vz^2`::

    sage: from sage_symplectic_ice.core.operators.kazhdan_patterson import taus
    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: ring = flat_ring(1r, 1r)
    sage: (z,), v = ring.ratio_z, ring.ratio_gauss.v
    sage: first, second = taus(ring, type_c(1r).simple_roots[0], 0r, [z])
    sage: (first + second) * (1r - v * z**2r) == 1r - v / z**2r
    True
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial

from ...support.arguments import Vector
from ...support.progress import tick, track
from ..polynomials.flat import FlatLaurent, FlatRing, flat_ring
from ..polynomials.graded import GradedPieces, accumulate, balanced_sum, pieces
from ..polynomials.ratios import Ratio
from ..roots.cosets import Cosets
from ..roots.datum import CosetKey, SimpleRoot
from .equations import first_failure, relation_factors
from .reflection import reflected_ratio

Taus = tuple[Ratio, Ratio]


def taus(ring: FlatRing, root: SimpleRoot, m: int, z: Sequence[Ratio]) -> Taus:
    """Return both coefficients, for exponents of W that pair to ``m`` with the coroot."""
    a, b, c = relation_factors(root, m, ring.ratio_gauss, t := root.monomial(z))
    # The reflection divides z^rho by t.
    return (a / (t * c)).reduced(), (b / (t * c)).reduced()


def _letters(
    ring: FlatRing, word: Sequence[SimpleRoot]
) -> Iterator[tuple[SimpleRoot, Callable[[int], Taus]]]:
    """Yield the factors of ``M_{s w'}(z) = M_s(w' z) M_w'(z)`` from the right, each with its taus by m."""
    z = ring.ratio_z
    for root in reversed(word):
        yield root, cache(partial(taus, ring, root, z=z))
        z = tuple(x.reduced() for x in root.reflect_point(z))


class Scattering:
    """The matrix of a word, as a map on sparse columns."""

    def __init__(self, ring: FlatRing, word: Sequence[SimpleRoot], key: CosetKey | None) -> None:
        self._n, self._letters, self._key = ring.n, list(_letters(ring, word)), key and cache(key)

    def __call__(self, vector: dict[Vector, Ratio]) -> dict[Vector, Ratio]:
        for root, by_m in self._letters:
            result: dict[Vector, Ratio] = {}
            for e, entry in vector.items():
                m, period = root.pairing(e), root.period(self._n)
                accumulate(result, e, by_m(m % period)[0] * entry)
                accumulate(
                    result, root.reflect_coset(e, self._n, self._key), by_m(-m % period)[1] * entry
                )
                tick()
            vector = {e: entry.reduced() for e, entry in result.items() if entry}
        return vector


def determinant_factors(
    cosets: Cosets, word: Sequence[SimpleRoot], counts: Mapping[SimpleRoot, Mapping[int, int]]
) -> list[tuple[Ratio, int]]:
    """
    Return the determinant of M_w on some orbits, as powers of those of each letter's blocks of size 1 and 2.

    ``counts`` says for each letter how many of the cosets have each m modulo its n_alpha.
    """
    powers = []
    for root, by_m in _letters(flat_ring(cosets.n, cosets.datum.size), word):
        paired = {m: count for m, count in counts[root].items() if not cosets.fixes(root, m)}
        for m in counts[root].keys() - paired.keys():
            first, second = by_m(m)
            powers.append(((first + second).reduced(), counts[root][m]))
        # Every pair has the same determinant.
        for m in list(paired)[:1]:
            (a, b), (d, c) = by_m(m), by_m(-m)
            powers.append(((a * d - b * c).reduced(), sum(paired.values()) // 2))
    return powers


def first_scattering_failure(
    f: FlatLaurent, word: Sequence[SimpleRoot], rho: Vector
) -> Vector | None:
    """
    Return a coset e with ``W_e(w z) != (M_w(z) W(z))_e``, where ``W = z^rho f``, if there is one.
    """
    ring = f.ring
    # M_w is the product of its letters' matrices, so their relations imply the one for w. For a
    # large f that saves divisions, which cannot be interrupted.
    is_large = any(isinstance(part, GradedPieces) for part in f.parts.values())
    if is_large and first_failure(f, list(set(word))) is None:
        return None
    scale = Ratio(ring.monomial(rho), f.denominator)
    vector = {e: scale * Ratio(balanced_sum(pieces(part))) for e, part in f.parts.items()}
    product = Scattering(ring, word, f.key)(vector)
    for e in track(sorted(vector.keys() | product.keys()), "coset"):
        moved = vector.get(e, Ratio(ring.zero))
        for root in word:
            moved = reflected_ratio(root, moved)
        if moved != product.get(e, 0):
            return e
    return None
