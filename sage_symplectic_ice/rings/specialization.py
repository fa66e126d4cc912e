"""Substitute values for v, the Gauss sums and the z's."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from sage.all import QQ, ZZ, LaurentPolynomialRing, PolynomialRing, Rings, parent, prod
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Matrix, get_coercion_model

from ..kernels.bands import balanced_sum
from ..support.arguments import Vector, sequence
from ..support.progress import job, track
from ..support.public import public
from .field import GaussSumField
from .laurent import is_polynomial_ring, is_rational_function, terms_of


def numbers(values: Any, name: str, length: int) -> list[Any]:
    """Return ``length`` values as Sage elements; a single one needs no brackets."""
    if length == 1 and not isinstance(values, list | tuple) and _is_scalar(values):
        values = [values]
    elements = [py_scalar_to_element(x) for x in sequence(values, name, length)]
    for element in elements:
        if not _is_scalar(element):
            raise TypeError(f"{name} must hold numbers or ring elements, got {element!r}")
    return elements


def _is_scalar(value: Any) -> bool:
    element = py_scalar_to_element(value)
    return isinstance(element, Element) and element.parent() in Rings()


def gauss_values(g: Any, n: int) -> list[Any]:
    """Return the values of g1, g2, ... for degree ``n``."""
    values = numbers(g, f"g (the values of g1, g2, ... for n = {n})", n // 2)
    if any(value.is_zero() for value in values):
        raise ValueError("the Gauss sums g must not be 0, since g(-a) = v/g(a)")
    return values


def require_square(v: Any, middle: Any) -> None:
    """For even n, v must be the square of the last Gauss sum, up to rounding if inexact."""
    error = v - middle**2
    is_machine = hasattr(error.parent(), "precision") and not error.parent().is_exact()
    if abs(error) > 1e-9 * abs(v) if is_machine else error != 0:
        raise ValueError(f"for even n, v must be the square of the last g, but {v} != ({middle})^2")


def common_ring(values: Sequence[Any]) -> Any:
    """Return a ring that holds all ``values``; integers count as rationals."""
    try:
        ring = get_coercion_model().common_parent(*values)
    except TypeError as error:
        raise TypeError(f"the values must lie in one field: {error}") from None
    return QQ if QQ.has_coerce_map_from(ring) else ring


def _generator_values(field: GaussSumField, v: Any, g: Any, z: Sequence[Any]) -> list[Any]:
    """Return the image of each generator of ``field``, in one ring."""
    n = field.cover_degree()
    v = None if v is None else numbers([v], "v", 1)[0]
    given = [None] * (n // 2) if g is None else gauss_values(g, n)
    if n % 2:
        given.insert(0, v)
    elif v is not None:
        if g is None:
            raise ValueError(f"for even n, v is g{n // 2}^2; give g, which fixes v")
        require_square(v, given[-1])
    # Integers follow z's of positive characteristic into their field, which rationals cannot.
    finite = [x for x in z if x.parent().characteristic()]
    ring = common_ring([ZZ.one(), *finite, *(x for x in given if x is not None)])
    kept = [name for name, x in zip(field.variable_names(), given, strict=True) if x is None]
    if kept and field.has_coerce_map_from(ring):
        ring = field
    elif kept:
        ring = PolynomialRing(ring, len(kept), kept).fraction_field()
    gens = ring.gens_dict() if kept else {}
    return [
        gens[name] if x is None else ring(x)
        for name, x in zip(field.variable_names(), given, strict=True)
    ]


class _Point:
    """Values of some variables, which remembers their powers."""

    def __init__(self, values: Sequence[Any]) -> None:
        self.ring = common_ring(values)
        self.power = cache(lambda k, e: self.ring(values[k]) ** e)

    def monomial(self, exponents: Vector, sign: int = 1) -> Any:
        return prod(
            (self.power(k, sign * e) for k, e in enumerate(exponents) if e), self.ring.one()
        )

    def polynomial(self, f: Any) -> Any:
        return sum(
            (self.ring(c) * self.monomial(e) for e, c in terms_of(f).items()), self.ring.zero()
        )

    def fraction(self, c: Any) -> Any:
        denominator = terms_of(c.denominator())
        if len(denominator) > 1:
            return self.polynomial(c.numerator()) / self.polynomial(c.denominator())
        # Inverting is slow in a large cyclotomic field, so it is done once for each power.
        ((exponents, unit),) = denominator.items()
        return self.polynomial(c.numerator() / unit) * self.monomial(exponents, -1)


def scalar_map(field: GaussSumField, v: Any, g: Any, z: Sequence[Any] = ()) -> Callable[[Any], Any]:
    """Return the map on ``field`` that gives values to v, to the Gauss sums, or to both."""
    return _Point(_generator_values(field, v, g, z)).fraction


def _specialized_polynomial(f: Any, v: Any, g: Any, z: Any) -> Any:
    ring, terms = f.parent(), terms_of(f)
    base = ring.base_ring()
    z = None if z is None else numbers(z, "z", ring.ngens())
    if v is not None or g is not None:
        if not isinstance(base, GaussSumField):
            raise TypeError(f"v and g need coefficients in a GaussSumField, but they are in {base}")
        value = scalar_map(base, v, g, z or ())
        terms = {e: value(c) for e, c in track(terms.items(), "term")}
        base = common_ring([value(base.one()), *terms.values()])
    if z is None:
        target = LaurentPolynomialRing(base, ring.ngens(), ring.variable_names())
        return target({e: base(c) for e, c in terms.items() if c != 0} or 0)
    point = _Point(
        [x if x.parent() is not ZZ or base.characteristic() == 0 else base(x) for x in z]
    )
    zero = common_ring([base.zero(), point.ring.zero()]).zero()
    return balanced_sum([zero, *(c * point.monomial(e) for e, c in track(terms.items(), "term"))])


@public
def specialization(f: Any, v: Any = None, g: Any = None, z: Any = None) -> Any:
    r"""
    Return `f` with values for any of `v`, the Gauss sums and the `z_i`.

    Use this in place of ``f.subs(v=2)``, which returns a Laurent polynomial unchanged.

    INPUT:

    - ``f`` -- an element of a :class:`GaussSumField`; a Laurent polynomial or rational function
      over one; or a matrix of these
    - ``v`` -- a value for `v`; for even `n` it is fixed by ``g``
    - ``g`` -- the list of values for `g_1, g_2, \dots`
    - ``z`` -- the list of values for `z_1, \dots, z_r`; Python integers count as exact

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce, specialization
        sage: Z = SymplecticIce([4], n=3).partition_function(); Z
        g1*z1^5 + (-v + 1)*z1 + z1^-5
        sage: specialization(Z, v=3)
        g1*z1^5 + (-2)*z1 + z1^-5
        sage: specialization(Z, v=3, g=[5], z=[2]) == 5*2^5 - 2*2 + 1/2^5
        True
    """
    ring = parent(f)
    if isinstance(f, Matrix):
        return f.apply_map(lambda entry: specialization(entry, v, g, z))
    try:
        if isinstance(ring, GaussSumField):
            return scalar_map(ring, v, g)(f)
        if is_rational_function(f):
            return specialization(f.numerator(), v, g, z) / specialization(f.denominator(), v, g, z)
        if is_polynomial_ring(ring):
            with job("specialization"):
                return _specialized_polynomial(f, v, g, z)
    except ZeroDivisionError:
        raise ZeroDivisionError(
            "these values of v, g and z make a denominator of f vanish"
        ) from None
    if QQ.has_coerce_map_from(ring):
        return f
    raise TypeError(
        f"expected an element of a GaussSumField or a Laurent polynomial, got an element of {ring}"
    )
