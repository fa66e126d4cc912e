"""Run the operators of any root datum, and hand their results back as Laurent polynomials."""

import re
import warnings
from operator import sub

from sage.all import Parent, RingElement, parent
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative

from ..core.operators import chinta_gunnells, hecke
from ..core.operators.sizes import log_piece_terms
from ..core.polynomials.flat import FlatLaurent, by_cosets, flat_ring
from ..core.polynomials.graded import balanced_sum
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum
from ..core.roots.words import is_reduced, labels_of, word_of
from ..rings.conversion import coerced_ratio, to_ratio
from ..rings.field import GaussSumField
from ..rings.laurent import GaussSumLaurentRing, is_polynomial_ring, laurent_ring
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..rings.wrapping import laurent_polynomial, rational_function, simplest
from ..support.arguments import Vector, choice
from ..support.limits import Limit
from ..support.progress import job
from ..support.types import WeylElementLike


def ring_of_datum(datum: RootDatum, n: int) -> GaussSumLaurentRing:
    """Return the Laurent ring in the ambient z's, or in x's for the fundamental weights."""
    size = datum.size
    return laurent_ring(n, size if datum.is_ambient else [f"x{i}" for i in range(1, size + 1)])


def variables_of(ring: Parent) -> tuple[str, ...]:
    """Return the variables of a ring and of those under it, down to the numbers or the Gauss sums."""
    if isinstance(ring, FractionField_generic) and not isinstance(ring, GaussSumField):
        return variables_of(ring.ring())
    if not (is_polynomial_ring(ring) or isinstance(ring, PolynomialRing_commutative)):
        return ()
    return (*ring.variable_names(), *variables_of(ring.base_ring()))


def with_parameters(ring: GaussSumLaurentRing, f: object) -> GaussSumLaurentRing:
    """Return ``ring`` with the other variables of ``f`` after its own, if ``f`` has all of those."""
    own, names = ring.variable_names(), variables_of(parent(f))
    taken = {*own, "v", *ring.base_ring().variable_names()}
    further = tuple(name for name in names if name not in taken)
    if (
        not further
        or not set(own) <= set(names)
        or any(re.fullmatch(r"[xz][0-9]+", x) for x in further)
    ):
        return ring
    return laurent_ring(ring._variables.n, own + further)


def operand_ratio(ring: GaussSumLaurentRing, datum: RootDatum, f: object) -> Ratio:
    """Read a user's function. With parameters its variables may come in any order."""
    return coerced_ratio(ring, f) if ring.ngens() == datum.size else to_ratio(ring._variables, f)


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
    if not is_reduced(word, datum.rho):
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
    """Return ``T_w f``. The variables of ``ring`` past those of ``datum`` are a user's parameters."""
    word, flat, ratio = word_of(w, datum), ring._variables.flat, operand_ratio(ring, datum, f)
    size, own = 0.0, slice(datum.size)
    below = flat.lowest_powers(ratio.denominator)
    if tuple(map(int, ratio.denominator.degrees()[own])) != below[own]:
        raise ValueError(f"expected a Laurent polynomial, got one divided by {f.denominator()}")
    if ratio:
        low = tuple(map(sub, flat.lowest_powers(ratio.numerator), below))
        high = tuple(map(sub, map(int, ratio.numerator.degrees()), below))
        size = log_piece_terms(datum, word, low[own], high[own], flat.n)
    moduli = datum.moduli(flat.n)
    moved = {k: moduli[k] for root in word for k, _ in root.exponents}
    result = hecke.apply_within(
        word, lambda _: by_cosets(flat, ratio, moved, datum.reach), size, datum, flat.n, limit
    )
    if flat.is_laurent(ratio):
        return laurent_polynomial(ring, result.parts.values(), result.denominator)
    return rational_function(ring, result.ratio())
