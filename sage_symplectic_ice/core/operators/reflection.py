"""
The plain action of a simple reflection on the flat form: ``f(z)`` becomes ``f(s z)``.

In ambient coordinates a reflection may swap two variables, and in type D invert them too. Every other one sends a variable `x` to
`N/x`, for a monomial `N` in the others, so it reverses the polynomial in `x`.

EXAMPLES:

The long root of `C_1` sends `z^2 + 5z` to `z^{-2} + 5z^{-1}`. Here both are multiplied by `z^2`::

    sage: from sage_symplectic_ice.core.operators.reflection import reflected
    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: (z,) = flat_ring(1r, 1r).z
    sage: reflected(type_c(1).simple_roots[0], z**4r + 5r*z**3r, 2r) == 1r + 5r*z
    True
"""

from typing import overload

from ..polynomials.graded import FlatPoly, GradedPieces, balanced_sum, layers_by_degree, piecewise
from ..polynomials.products import Poly, quotient
from ..polynomials.ratios import Ratio
from ..roots.datum import SimpleRoot


def _swapped(root: SimpleRoot, poly: Poly) -> Poly:
    (i, _), (j, _) = root.coroot
    images = list(poly.context().gens())
    images[i], images[j] = images[j], images[i]
    return poly.compose(*images)


def _swapped_within(root: SimpleRoot, poly: Poly, degree: int) -> Poly:
    """Swap two variables. If the root is their product, also send each ``x^k`` to ``x^(degree - k)``."""
    poly = _swapped(root, poly)
    for place, _ in root.coroot if root.coroot[0][1] == root.coroot[1][1] else ():
        poly = _inverted(poly, place, degree)
    return poly


def _inverted(poly: Poly, place: int, degree: int) -> Poly:
    x = poly.context().gen(place)
    return balanced_sum([c * x ** (degree - k) for k, c in layers_by_degree(poly, place)] or [poly])


def _reversed(root: SimpleRoot, poly: Poly, degree: int, middle: int) -> Poly:
    """Send ``x^k`` to ``x^(degree - k) N^(k - middle)``."""
    ((place, _),), context = root.coroot, poly.context()
    x, neighbours = context.gen(place), context.constant(1)
    for other, e in root.exponents:
        if other != place:
            neighbours *= context.gen(other) ** -e
    if neighbours.is_one():
        return _inverted(poly, place, degree)
    terms = [
        quotient(c, neighbours ** (middle - k)) * x ** (degree - k)
        if k < middle
        else c * (x ** (degree - k) * neighbours ** (k - middle))
        for k, c in layers_by_degree(poly, place)
    ]
    return balanced_sum(terms or [poly])


@overload
def reflected(root: SimpleRoot, value: GradedPieces, shift: int) -> GradedPieces: ...
@overload
def reflected(root: SimpleRoot, value: Poly, shift: int) -> Poly: ...
def reflected(root: SimpleRoot, value: FlatPoly, shift: int) -> FlatPoly:
    """Reflect the Laurent polynomial ``value / (z1...zr)^shift``. Its image must fit that shift."""
    if len(root.coroot) == 2:
        return piecewise(lambda poly: _swapped_within(root, poly, 2 * shift), value)
    return piecewise(lambda poly: _reversed(root, poly, 2 * shift, shift), value)


def reflected_ratio(root: SimpleRoot, ratio: Ratio) -> Ratio:
    """Reflect a rational function."""
    parts = ratio.numerator, ratio.denominator
    degree = max(int(part.degrees()[place]) for part in parts for place, _ in root.coroot)
    if len(root.coroot) == 2:
        return Ratio(*(reflected(root, part, degree) for part in parts))
    return Ratio(*(piecewise(lambda poly: _reversed(root, poly, degree, 0), x) for x in parts))
