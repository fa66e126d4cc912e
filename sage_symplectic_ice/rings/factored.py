"""Rational functions that are known as products, such as the determinant of a scattering matrix."""

from collections import Counter
from collections.abc import Sequence

from ..core.polynomials.flat import FlatRing
from ..core.polynomials.products import power, product
from ..core.polynomials.ratios import Ratio
from ..support.progress import track
from .factoring import irreducible_factors

# Nonzero ratios in lowest terms, each with its exponent.
Powers = Sequence[tuple[Ratio, int]]


def irreducible_powers(flat: FlatRing, powers: Powers) -> tuple[Ratio, Powers]:
    """Return a product as a scalar, and powers of distinct irreducible polynomials."""
    unit, factors, exponents = Ratio(flat.one), dict[str, Ratio](), Counter[str]()
    for ratio, times in track(powers, "factor"):
        found = irreducible_factors(flat, ratio.numerator)
        found += [(p, -e) for p, e in irreducible_factors(flat, ratio.denominator)]
        for p, e in found:
            key, ratio = f"{p.numerator}/{p.denominator}", (ratio / p**e).reduced()
            factors[key] = p
            exponents[key] += e * times
        unit = (unit * ratio**times).reduced()
    return unit, [(factors[key], e) for key, e in exponents.items() if e]


def multiplied_out(flat: FlatRing, powers: Powers) -> Ratio:
    """Return a product in lowest terms, with no gcd of anything long."""
    (short, factors), sides = irreducible_powers(flat, powers), [flat.one, flat.one]
    for p, e in track(factors, "factor"):
        content = p.numerator.term_content() * (1 if p.numerator.leading_coefficient() > 0 else -1)
        short = (short * Ratio(content, p.denominator) ** e).reduced()
        sides[e < 0] = product(sides[e < 0], power(p.numerator / content, abs(e)))
    return Ratio(*sides) * short
