"""The Whittaker functions and operators of type C, whose weights are partitions."""

import re
import warnings

from sage.all import RingElement

from ..core.roots.datum import type_c
from ..rings.laurent import laurent_ring, ring_of
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..support.arguments import plus_staircase, positive, residues, shape
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike, ShapeLike, WeylElementLike
from . import operators


@public
def whittaker_function(
    lam: ShapeLike,
    rank: IntegerLike | None = None,
    n: IntegerLike = 1,
    algorithm: str = "hecke",
    charges: IntegersLike | None = None,
    limit: Limit = DEFAULT_LIMIT,
) -> GaussSumLaurentPolynomial:
    r"""
    Return the spherical Whittaker function `W_\lambda` of the `n`-fold cover of `Spin(2r+1)`.

    For odd `n` it is also that of `SO(2r+1)`. This is type C of :class:`MetaplecticCover`.

    INPUT:

    - ``lam``, ``rank`` -- as for :class:`SymplecticIce`
    - ``n`` -- the degree of the cover, odd or even
    - ``algorithm`` -- ``'hecke'`` for `\sum_w T_w z^{-(\lambda+\rho)}` in `r^2` operator steps, or
      ``'averaging'`` for the literal Chinta-Gunnells sum over the Weyl group
    - ``charges`` -- keep only the coset of exponents `c - N` modulo `n`, with
      `N = \lambda_1 + r + 1`
    - ``limit`` -- the largest estimated size to attempt, or ``None``

    EXAMPLES::

        sage: from sage_symplectic_ice import whittaker_function
        sage: whittaker_function([4], n=3)
        g1*z1^5 + (-v + 1)*z1 + z1^-5
        sage: whittaker_function([1, 0], n=2) == whittaker_function([1, 0], n=2, algorithm='averaging')
        True
    """
    top, n = plus_staircase(shape(lam, rank)), positive(n, "n")
    coset = None
    if charges is not None:
        coset = tuple((c - top[0] - 1) % n for c in residues(charges, len(top), n))
    return operators.spherical(type_c(len(top)), top, n, algorithm, limit, coset)


@public
def iwahori_whittaker_function(
    lam: ShapeLike,
    w: WeylElementLike,
    rank: IntegerLike | None = None,
    n: IntegerLike = 1,
    limit: Limit = DEFAULT_LIMIT,
) -> GaussSumLaurentPolynomial:
    r"""
    Return `T_w z^{-(\lambda+\rho)}`. These add up, over the Weyl group, to `W_\lambda`.

    Here ``w`` is an element of ``WeylGroup(['C', r])``, an index or a word. A word that is not
    reduced gives the product of its `T_i`, with a warning: that is not the piece of any element, and
    so not the partition function of the coloured ice of that word.

    EXAMPLES::

        sage: from sage_symplectic_ice import iwahori_whittaker_function
        sage: iwahori_whittaker_function([4], 1, n=3)
        g1*z1^5 + (-v + 1)*z1
    """
    top, n = plus_staircase(shape(lam, rank)), positive(n, "n")
    return operators.iwahori(type_c(len(top)), top, n, w, limit)


@public
def demazure_lusztig(
    w: WeylElementLike, f: RingElement, limit: Limit = DEFAULT_LIMIT
) -> GaussSumLaurentPolynomial:
    r"""
    Return `T_w f` for a Laurent polynomial `f`, with `n` and the rank taken from its ring.

    Here ``w`` is an element of ``WeylGroup(['C', r])``, an index or a word. A word that is not
    reduced means the product of its `T_i`. Beside `z_1, z_2, \dots`, any other variables are parameters.

    EXAMPLES:

    The quadratic relation `(T_i + 1)(T_i - v) = 0`::

        sage: from sage_symplectic_ice import SymplecticIce, demazure_lusztig
        sage: ice = SymplecticIce([0, 0], n=3)
        sage: v, (z1, z2) = ice.base_field().v(), ice.laurent_ring().gens()
        sage: f = z1^5 / z2
        sage: demazure_lusztig([1, 1], f) == (v - 1) * demazure_lusztig(1, f) + v * f
        True
    """
    ring = ring_of(f)
    names = ring.variable_names()
    if "z1" in names and (own := [x for x in names if re.fullmatch(r"z[0-9]+", x)]) != list(names):
        ring, names = (
            laurent_ring(ring._variables.n, [*own, *(x for x in names if x not in own)]),
            tuple(own),
        )
    if names == tuple(f"x{i}" for i in range(1, len(names) + 1)):
        warnings.warn(
            "demazure_lusztig() is of type C, and takes x1, x2, ... for z1, z2, ...; for the "
            "polynomial of a cover of another type, use that cover's demazure_lusztig()",
            stacklevel=2,
        )
    return operators.demazure_lusztig(ring, type_c(len(names)), w, f, limit)
