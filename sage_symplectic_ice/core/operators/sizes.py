"""
Rough sizes of Whittaker functions and of their Iwahori pieces, as decimal logarithms.

The exponents of a Whittaker function lie in the Weyl polytope of `\\lambda + \\rho`, which is nearly
a ball. Those of a piece lie in the box that the letters of its word can reach.

EXAMPLES:

At `\\lambda = 0` and `n = 1` the function of type `C_2` has 16 terms::

    sage: from sage_symplectic_ice.core.operators.sizes import log_whittaker_terms
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: datum = type_c(2)
    sage: 8 < 10^log_whittaker_terms(datum, (2, 1), 1) < 32
    True
"""

import math
from fractions import Fraction

from ...support.arguments import Vector
from ..polynomials.estimates import FINE_RANK, log_terms, log_terms_in_cosets, log_weyl_order
from ..polynomials.flint_library import fmpz_mat
from ..roots.datum import RootDatum, period
from ..roots.words import Word, depth

# A job of fewer than 10**this many terms takes less time than a finer estimate.
_LOG_TRIFLE = 4
_LONGEST_ORBIT = 10**4


def log_group_order(datum: RootDatum) -> float:
    """The order of the Weyl group. At a high rank, where only A to D are left, it is rough."""
    if datum.rank > FINE_RANK:
        return log_weyl_order(datum.size, datum.family != "A")
    return math.log10(datum.weyl_order)


def _log_ball(datum: RootDatum, top: Vector) -> float:
    """The points of the root lattice in the ball whose radius is the length of ``top``."""
    roots, rank = datum.simple_roots, datum.rank
    gram = fmpz_mat(
        [[a * abs(x.q) for a, x in zip(row, roots, strict=True)] for row in datum.cartan_matrix]
    )
    products = [abs(x.q) * x.pairing(top) for x in roots]
    k = gram.solve(fmpz_mat(rank, 1, products))
    square = sum(Fraction(str(k[i, 0])) * x for i, x in enumerate(products))
    log_square = math.log10(math.ceil(square) or 1)
    log_unit_ball = (rank / 2 * math.log(math.pi) - math.lgamma(rank / 2 + 1)) / math.log(10)
    return log_unit_ball + (rank * log_square - math.log10(int(gram.det()))) / 2


def _log_orbit(datum: RootDatum, top: Vector, n: int) -> float:
    """The cosets in the orbit of that of ``top``, or infinity if they are too many to list."""
    orbit = [datum.coset(top, n)]
    seen = set(orbit)
    for coset in orbit:
        if len(orbit) * datum.rank > _LONGEST_ORBIT:
            return math.inf
        images = {root.reflect_coset(coset, n) for root in datum.simple_roots} - seen
        seen |= images
        orbit += images
    return math.log10(len(orbit))


def log_whittaker_terms(datum: RootDatum, top: Vector, n: int, one_coset: bool = False) -> float:
    """The flat terms of a sum whose exponents lie in the Weyl polytope of ``top``."""
    if datum.is_ambient:
        n = period(datum.form, n)
    if datum.family == "C":
        return log_terms(tuple(sorted(map(abs, top), reverse=True)), n, True, one_coset)
    if datum.family == "A":
        return log_terms(
            tuple(sorted((x - min(top) for x in top), reverse=True)), n, False, one_coset
        )
    order = log_group_order(datum)
    if datum.rank > FINE_RANK:
        return order
    classes = sum(map(math.log10, datum.moduli(n)))
    cosets, roots = min(order, classes, _log_orbit(datum, top, n)), len(datum.positive_roots)
    each = log_terms_in_cosets(_log_ball(datum, top) - classes, order - cosets, roots, n)
    return each + (0 if one_coset else cosets)


def log_piece_terms(datum: RootDatum, word: Word, low: Vector, high: Vector, n: int) -> float:
    """
    The flat terms that the operators of ``word`` make of a monomial between ``low`` and ``high``.

    This follows the range of each ``k_i``, the multiple of a simple root that has been added.
    """
    reach = datum.reach([max(-a, b) for a, b in zip(low, high, strict=True)])
    if (crude := len(word) * math.log10(4 + 4 * reach // period(datum.form, n))) < _LOG_TRIFLE:
        return crude
    letters, top = set(word), tuple(-e for e in low)
    is_lowest = low == high and all(root.pairing(top) >= 0 for root in letters)
    ceiling = depth(word, top, datum.rank) if is_lowest else None
    ranges, strings = dict.fromkeys(letters, (0, 0)), 0.0
    for root in reversed(word):
        # The reflection sends k to c - k, where c comes from the monomial and the other letters.
        least = -sum(max(c * low[j], c * high[j]) for j, c in root.coroot)
        most = -sum(min(c * low[j], c * high[j]) for j, c in root.coroot)
        coroot = dict(root.coroot)
        for other in letters - {root}:
            bond = -sum(e * coroot.get(j, 0) for j, e in other.exponents)
            least, most = least + bond * ranges[other][0], most + bond * ranges[other][1]
        first, last = ranges[root]
        image = least - last, most - first
        shortest, longest = image[0] - last, image[1] - first
        if shortest > 0 and longest <= root.period(n):
            first, last = image
        else:
            first, last = min(first, image[0]), max(last, image[1])
            length = min(max(longest, -shortest), len(root.coroot) * reach)
            strings += math.log10(3 + 2 * (length // root.period(n)))
        ranges[root] = (max(first, 0), min(last, ceiling[root.i - 1])) if ceiling else (first, last)
    box = sum(math.log10(last - first + 1) for first, last in ranges.values())
    size = min(crude, strings, box + math.log10(len(word) + 1))
    return min(size, log_whittaker_terms(datum, top if is_lowest else _corner(datum, low, high), n))


def _corner(datum: RootDatum, low: Vector, high: Vector) -> Vector:
    """Return a weight whose Weyl polytope is about as large as that of any in the box."""
    widest = max(-min(low), max(high))
    return (widest, *[-widest if datum.family == "A" else widest] * (datum.size - 1))
