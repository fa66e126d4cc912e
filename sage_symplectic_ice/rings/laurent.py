"""Sage's Laurent rings over the Gauss-sum field, and how a user's element is read as one."""

from functools import partial
from typing import Any

from sage.all import LaurentPolynomialRing, parent
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.coerce import py_scalar_to_element

from ..kernels.flat import MAX_DEGREE
from ..support.arguments import Vector, positive
from ..support.limits import TooLargeError
from ..support.public import public
from .field import GaussSumField

MAX_VARIABLES = MAX_DEGREE // 2


@public
def laurent_ring(n: Any, variables: Any) -> Any:
    r"""
    Return Sage's Laurent polynomial ring over ``GaussSumField(n)``, for odd or even `n`.

    ``variables`` is a rank `r`, for `z_1, \dots, z_r`, or a list of names. The ring is multivariate
    even with one variable, and its fraction field is a :class:`GaussSumFunctionField`.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: laurent_ring(4, 2)
        Multivariate Laurent Polynomial Ring in z1, z2 over Gauss sum field of degree 4 in g1, g2
    """
    if not isinstance(variables, list | tuple):
        rank = positive(variables, "the rank")
        if rank > MAX_VARIABLES:
            raise TooLargeError(
                f"a Laurent ring of rank {rank} is past the limit of {MAX_VARIABLES} variables"
            )
        variables = [f"z{i}" for i in range(1, rank + 1)]
    ring = LaurentPolynomialRing(GaussSumField(n), len(variables), list(variables))
    arguments = ring.base_ring().cover_degree(), ring.variable_names()
    # Division asks this method for its field, and the stock one is unsafe over the Gauss sums.
    ring.fraction_field = partial(_function_field, *arguments)
    # A stock pickle would load as a second, equal ring, without that field.
    ring.__reduce_ex__ = lambda protocol: (laurent_ring, arguments)
    return ring


def _function_field(n: int, variables: tuple[str, ...]) -> Any:
    from .functions import GaussSumFunctionField  # It is built on this module.

    return GaussSumFunctionField(n, variables)


def is_polynomial_ring(ring: Any) -> bool:
    """Say whether ``ring`` is a Laurent ring or a multivariate polynomial ring."""
    return isinstance(ring, LaurentPolynomialRing_generic | MPolynomialRing_base)


def is_rational_function(f: Any) -> bool:
    """Say whether ``f`` is a quotient of polynomials in the z's."""
    field = parent(f)
    return isinstance(field, FractionField_generic) and not isinstance(field, GaussSumField)


def terms_of(f: Any) -> dict[Vector, Any]:
    """Return the coefficients of a polynomial or Laurent polynomial, by tuples of exponents."""
    coefficients = f.monomial_coefficients() if hasattr(f, "monomial_coefficients") else f.dict()
    return {
        tuple(map(int, key)) if hasattr(key, "__len__") else (int(key),): c
        for key, c in coefficients.items()
    }


def ring_of(f: Any) -> Any:
    """Return the Laurent ring over a Gauss-sum field to which ``f`` or its numerator belongs."""
    ring = parent(f.numerator() if is_rational_function(f) else f)
    if not (is_polynomial_ring(ring) and isinstance(ring.base_ring(), GaussSumField)):
        raise TypeError(
            f"expected a Laurent polynomial over a GaussSumField, got an element of {parent(f)}; "
            "build it in ice.laurent_ring()"
        )
    return laurent_ring(ring.base_ring().cover_degree(), ring.variable_names())


def as_fraction(ring: Any, f: Any) -> tuple[Any, Any]:
    """Return a numerator and a denominator of ``f`` in the Laurent ring, or explain why not."""
    if is_rational_function(f):
        return _coerced(ring, f.numerator()), _coerced(ring, f.denominator())
    return _coerced(ring, f), ring.one()


def _coerced(ring: Any, f: Any) -> Any:
    f = py_scalar_to_element(f)
    source = parent(f)
    if ring.has_coerce_map_from(source):
        return ring.coerce(f)
    raise TypeError(
        f"expected an expression in {', '.join(ring.variable_names())} over the "
        f"{ring.base_ring()}, got an element of {source}"
    )
