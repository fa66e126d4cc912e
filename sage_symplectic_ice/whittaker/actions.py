"""The plain and the metaplectic action of the Weyl group, on Sage's elements."""

from operator import sub

from sage.all import RingElement

from ..core.operators import chinta_gunnells
from ..core.polynomials.composition import substituted_ratio
from ..core.polynomials.flat import FlatRing, by_cosets
from ..core.polynomials.graded import balanced_sum, pieces
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum, type_c
from ..core.roots.words import act, word_of
from ..rings.conversion import coerced_ratio
from ..rings.functions import GaussSumFunction
from ..rings.laurent import GaussSumLaurentRing
from ..rings.wrapping import rational_function, simplest
from ..support.arguments import Vector
from ..support.progress import job
from ..support.types import NumberLike, WeylElementLike
from .operators import operand_ratio


@job("Weyl group action")
def weyl_action(
    ring: GaussSumLaurentRing, rank: int, w: WeylElementLike, f: NumberLike
) -> RingElement:
    """Return what ``z^mu -> z^(w mu)`` makes of ``f``. The z's are the first ``rank`` variables."""
    word, flat = word_of(w, type_c(rank)), ring._variables.flat
    images = [Ratio(x) for x in flat.variables]
    for k in range(rank):
        exponents = act(word, tuple(int(j == k) for j in range(rank)))
        images[k] = flat.laurent_monomial(exponents + (0,) * (flat.rank - rank))
    return simplest(ring, substituted_ratio(coerced_ratio(ring, f), images))


def _by_coset(flat: FlatRing, moduli: Vector, poly: Poly) -> chinta_gunnells.ByCoset:
    whole = by_cosets(flat, Ratio(poly), dict(enumerate(moduli)))
    return {
        coset: Ratio(balanced_sum(pieces(part)), whole.denominator)
        for coset, part in whole.parts.items()
    }


@job("metaplectic action")
def metaplectic_action(
    ring: GaussSumLaurentRing, datum: RootDatum, w: WeylElementLike, f: NumberLike
) -> GaussSumFunction:
    """Return ``sigma_w f``."""
    word, flat, ratio = word_of(w, datum), ring._variables.flat, operand_ratio(ring, datum, f)
    moduli = datum.moduli(flat.n)
    numerator, denominator = (
        _by_coset(flat, moduli, poly) for poly in (ratio.numerator, ratio.denominator)
    )
    if len(denominator) != 1:
        powers = ", ".join(f"{x}^{k}" for x, k in zip(ring.variable_names(), moduli, strict=False))
        raise ValueError(
            "the action needs a denominator that is a monomial times a polynomial in "
            + (f"the z_j^{moduli[0]}" if datum.is_ambient else powers)
        )
    ((offset, divisor),) = denominator.items()
    by_coset = {
        datum.coset(tuple(map(sub, coset, offset)), flat.n): part / divisor
        for coset, part in numerator.items()
    }
    parts = chinta_gunnells.apply_word(flat, word, by_coset).values()
    return rational_function(ring, balanced_sum([Ratio(flat.zero), *parts]))
