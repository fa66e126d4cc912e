"""Turn Sage's elements into the flat form."""

from collections import defaultdict
from typing import Any

from sage.all import lcm, parent

from ..kernels.bands import balanced_sum
from ..kernels.flat import FlatLaurent, FlatRing
from ..kernels.ratios import Poly, Ratio, over_common_denominator
from ..support.arguments import Vector
from ..support.progress import job, track
from ..support.public import public
from .laurent import as_fraction, is_polynomial_ring, is_rational_function, ring_of, terms_of
from .to_sage import as_laurent, flat_ring_of


def _scalar(flat: FlatRing, c: Any) -> Ratio:
    parts = [terms_of(c.numerator()), terms_of(c.denominator())]
    scale = lcm([x.denominator() for part in parts for x in part.values()])
    no_z = (0,) * flat.rank
    return Ratio(
        *(
            flat.context.from_dict(
                {no_z + flat.from_generator_exponents(e): int(x * scale) for e, x in part.items()}
            )
            for part in parts
        )
    )


def _parts(ring: Any, f: Any) -> tuple[FlatLaurent, Poly]:
    flat, terms = flat_ring_of(ring), terms_of(f)
    if not terms:
        return FlatLaurent(flat, 0, {}), flat.one
    shift = max(abs(e) for exponents in terms for e in exponents)
    numerators, denominator = over_common_denominator(
        _scalar(flat, c) for c in track(terms.values(), "term")
    )
    by_coset: defaultdict[Vector, list[Poly]] = defaultdict(list)
    for exponents, numerator in zip(terms, numerators, strict=True):
        term = numerator * flat.monomial(e + shift for e in exponents)
        by_coset[tuple(e % flat.n for e in exponents)].append(term)
    parts = {coset: balanced_sum(polys) for coset, polys in by_coset.items()}
    return FlatLaurent(flat, shift, parts), denominator


def to_parts(ring: Any, f: Any) -> tuple[FlatLaurent, Poly]:
    """Return a flat Laurent polynomial and a polynomial without z's, whose quotient is ``f``."""
    numerator, denominator = as_fraction(ring, f)
    if denominator != 1:
        numerator = as_laurent(ring, to_ratio(ring, f))
        if numerator is None:
            raise ValueError(f"expected a Laurent polynomial, got one divided by {denominator}")
    return _parts(ring, numerator)


def to_ratios(ring: Any, f: Any) -> dict[Vector, Ratio]:
    """Return the parts of a Laurent polynomial by its exponents modulo n, as ratios."""
    whole, denominator = to_parts(ring, f)
    denominator *= whole.ring.monomial([whole.shift] * whole.ring.rank)
    return {coset: Ratio(part, denominator) for coset, part in whole.parts.items()}


def to_ratio(ring: Any, f: Any) -> Ratio:
    """Return a Laurent polynomial or rational function as a ratio."""
    if parent(f) is ring.fraction_field():
        return f._ratio
    zero = Ratio(flat_ring_of(ring).zero)
    numerator, denominator = (
        balanced_sum([*to_ratios(ring, part).values()] or [zero]) for part in as_fraction(ring, f)
    )
    return (numerator / denominator).reduced()


@public
def exact_quotient(f: Any, d: Any) -> Any:
    r"""
    Return the Laurent polynomial `f/d`, or raise ``ValueError`` if `d` does not divide `f`.

    Use this in place of ``//``, which over this field can be silently wrong in Sage 9.5.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce, exact_quotient
        sage: ice = SymplecticIce([1])
        sage: v, (z1,) = ice.base_field().v(), ice.laurent_ring().gens()
        sage: exact_quotient(ice.partition_function(), 1/z1 - v*z1)
        z1 + z1^-1
        sage: exact_quotient(z1, 1 - v*z1)
        Traceback (most recent call last):
        ...
        ValueError: the quotient is not a Laurent polynomial; use / for a rational function
    """
    ring = ring_of(f if is_rational_function(f) or is_polynomial_ring(parent(f)) else d)
    with job("exact quotient"):
        quotient = as_laurent(ring, to_ratio(ring, f) / to_ratio(ring, d))
    if quotient is None:
        raise ValueError("the quotient is not a Laurent polynomial; use / for a rational function")
    return quotient
