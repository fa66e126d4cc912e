"""Run the operators of any root datum, and hand their results back as Laurent polynomials."""

import warnings
from operator import sub

from sage.all import RingElement

from ..core.operators import chinta_gunnells, hecke
from ..core.operators.sizes import log_piece_terms
from ..core.polynomials.flat import FlatLaurent, by_cosets, flat_ring
from ..core.polynomials.graded import balanced_sum
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum
from ..core.roots.words import is_reduced, labels_of, word_of
from ..rings.conversion import laurent_ratio
from ..rings.laurent import GaussSumLaurentRing, laurent_ring
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..rings.wrapping import laurent_polynomial, simplest
from ..support.arguments import Vector, choice
from ..support.limits import Limit
from ..support.progress import job
from ..support.types import WeylElementLike


def ring_of_datum(datum: RootDatum, n: int) -> GaussSumLaurentRing:
    """Return the Laurent ring in the ambient z's, or in x's for the fundamental weights."""
    size = datum.size
    return laurent_ring(n, size if datum.is_ambient else [f"x{i}" for i in range(1, size + 1)])


@job("Whittaker function")
def spherical(
    datum: RootDatum, top: Vector, n: int, algorithm: str, limit: Limit, coset: Vector | None = None
) -> GaussSumLaurentPolynomial:
    """Return the Whittaker function whose lambda + rho is ``top``, or its part on one coset."""
    if choice(algorithm, "algorithm", ["hecke", "averaging"]) == "hecke":
        total = hecke.spherical_sum(top, n, limit, datum)
        polys = [part for key, part in total.parts.items() if coset in (None, key)]
        return laurent_polynomial(ring_of_datum(datum, n), polys, total.denominator)
    parts = chinta_gunnells.average(datum, top, n, limit)
    ring, ratios = ring_of_datum(datum, n), [x for key, x in parts.items() if coset in (None, key)]
    return simplest(ring, balanced_sum([Ratio(ring._variables.flat.zero), *ratios]))


def iwahori(
    datum: RootDatum, top: Vector, n: int, w: WeylElementLike, limit: Limit
) -> GaussSumLaurentPolynomial:
    """Return ``T_w z^-top``."""
    word, lowest = word_of(w, datum), tuple(-x for x in top)
    if not is_reduced(word, top):
        warnings.warn(
            f"the word {labels_of(word, datum)} is not reduced, so this is the "
            "product of its operators, and not the Iwahori piece or the coloured ice of its "
            "element; pass a reduced word, or the element of the Weyl group",
            stacklevel=3,
        )
    size = log_piece_terms(datum, word, lowest, lowest, n)

    def start(log_size: float) -> FlatLaurent:
        return hecke.monomial(datum, flat_ring(n, datum.size), lowest, log_size)

    with job("Iwahori Whittaker function"):
        result = hecke.apply_within(word, start, size, datum, n, limit)
        return laurent_polynomial(
            ring_of_datum(datum, n), result.parts.values(), result.denominator
        )


@job("Demazure-Lusztig operator")
def demazure_lusztig(
    ring: GaussSumLaurentRing, datum: RootDatum, w: WeylElementLike, f: RingElement, limit: Limit
) -> GaussSumLaurentPolynomial:
    """Return ``T_w f``."""
    word, flat, ratio = word_of(w, datum), ring._variables.flat, laurent_ratio(ring, f)
    size = 0.0
    if ratio:
        below = flat.lowest_powers(ratio.denominator)
        low = tuple(map(sub, flat.lowest_powers(ratio.numerator), below))
        high = tuple(map(sub, map(int, ratio.numerator.degrees()), below))
        size = log_piece_terms(datum, word, low, high, flat.n)
    moduli = datum.moduli(flat.n)
    moved = {k: moduli[k] for root in word for k, _ in root.exponents}
    result = hecke.apply_within(
        word, lambda _: by_cosets(flat, ratio, moved, datum.reach), size, datum, flat.n, limit
    )
    return laurent_polynomial(ring, result.parts.values(), result.denominator)
