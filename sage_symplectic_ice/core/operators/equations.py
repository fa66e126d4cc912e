r"""
The functional equations of a Whittaker function, and their exact check on the flat form.

For each simple root and each coset `e` of exponents, `A Z_e(z) + B Z_{se}(z) = C Z_e(sz)`. The check
clears denominators once for each residue, and then needs three products and a sum for each coset.

REFERENCES:

- Gray, *Metaplectic Ice for Cartan Type C*, arXiv:1709.04971, for odd `n`.

EXAMPLES:

At rank 1 with `n = 1` the equation is `(z^{-1} - vz) Z(1/z) = (z - v z^{-1}) Z(z)`, so `A + B` is
the last factor::

    sage: from sage_symplectic_ice.core.operators.equations import equation_factors
    sage: from sage_symplectic_ice.core.polynomials.gauss import GaussSums
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: v, z = QQ['v, z'].gens()
    sage: A, B, C = equation_factors(type_c(1).simple_roots[0], 0, GaussSums(1, v, []), [z])
    sage: A + B == z - v/z, C == 1/z - v*z
    (True, True)
"""

from collections.abc import Sequence
from functools import cache

from ...support.arguments import Vector
from ...support.progress import track
from ...support.types import Value
from ..polynomials.flat import FlatLaurent, combination_vanishes
from ..polynomials.gauss import GaussSums
from ..polynomials.products import Poly
from ..polynomials.ratios import Ratio, over_common_denominator
from ..roots.datum import SimpleRoot
from .reflection import reflected, reflected_ratio


def relation_factors(
    root: SimpleRoot, m: int, gauss: GaussSums[Value], t: Value
) -> tuple[Value, Value, Value]:
    """
    Return A, B and C in ``A f_e(z) + B f_se(z) = C f_e(s z)``, where ``t = z^alpha``.

    Here ``f_e`` is a part of a Whittaker function, whose exponents pair to ``m`` with the coroot.
    """
    v, period = gauss.v, root.period(gauss.n)
    x = t**period
    right = (1 - v * x) * t**root.offset if root.offset else 1 - v * x
    return (1 - v) * t ** (period - m % period), gauss.g(root.q * m) * (1 - x), right


def equation_factors(
    root: SimpleRoot, m: int, gauss: GaussSums[Value], z: Sequence[Value]
) -> tuple[Value, Value, Value]:
    """Return the :func:`relation_factors` of an ice, times the monomial that the paper gives them."""
    (place, e), period = root.exponents[-1], root.period(gauss.n)
    scale = z[place] ** (period * {-1: 1, 2: -1}.get(e, 0))
    a, b, c = relation_factors(root, m, gauss, root.monomial(z))
    return a * scale, b * scale, c * scale


def nontrivial_cosets(f: FlatLaurent, root: SimpleRoot) -> list[Vector]:
    """Return in order the cosets of ``f`` and their reflections. Other relations read 0 = 0."""
    return sorted(
        f.parts.keys() | {root.reflect_coset(coset, f.ring.n, f.key) for coset in f.parts}
    )


def reflection_relation_holds(
    f: FlatLaurent, root: SimpleRoot, coset: Vector, factors: Sequence[Poly]
) -> bool:
    """Say whether ``A f_e(z) + B f_se(z) + C f_e(s z) = 0``, for the three ``factors``."""
    part, partner = f.parts.get(coset), f.parts.get(root.reflect_coset(coset, f.ring.n, f.key))
    image = None if part is None else reflected(root, part, f.shift)
    return combination_vanishes(zip((part, partner, image), factors, strict=True))


def first_failure(f: FlatLaurent, roots: Sequence[SimpleRoot]) -> tuple[SimpleRoot, Vector] | None:
    """Return a root and a coset of exponents whose equation ``f`` breaks, if there is one."""
    ring, n = f.ring, f.ring.n

    @cache
    def factors(root: SimpleRoot, e: int) -> list[Poly]:
        a, b, c = equation_factors(root, e, ring.ratio_gauss, ring.ratio_z)
        divisor = Ratio(f.divisor)
        moved = reflected_ratio(root, divisor)
        return over_common_denominator(x.reduced() for x in (a / divisor, b / divisor, -c / moved))[
            0
        ]

    for root in track(roots, "root"):
        for coset in nontrivial_cosets(f, root):
            if not reflection_relation_holds(
                f, root, coset, factors(root, root.pairing(coset) % n)
            ):
                return root, coset
    return None
