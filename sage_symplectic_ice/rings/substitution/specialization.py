"""Substitute values for v, the Gauss sums and the z's."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from sage.all import QQ, LaurentPolynomialRing, Parent, RingElement, parent
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import Matrix, get_coercion_model

from ...support.progress import job, track
from ...support.public import public
from ...support.types import NumberLike, ValuesByName
from ..field import GaussSumField
from ..flat_element import FlatElement
from ..host.renaming import bases
from ..laurent import is_polynomial_ring, is_rational_function, own_ring, ring_of
from ..scalars import terms_of
from ..variables import HasVariables
from .floats import field_for
from .inputs import common_ring, named_values, numbers, parameter_values
from .matrices import MOST_DENSE_ROWS, matrix_of
from .precision import with_true_precision
from .subs import Values, in_wider_ring, quotient_of_values, replaced, scalar_map, value_of_terms

_Numbers: TypeAlias = "NumberLike | Sequence[NumberLike] | None"


def _specialized_polynomial(
    f: RingElement, v: "NumberLike | None", g: _Numbers, z: _Numbers
) -> RingElement:
    ring, terms = f.parent(), terms_of(f)
    base = ring.base_ring()
    point = [] if z is None else numbers(z, "z", ring.ngens())
    if v is not None or g is not None:
        if not isinstance(base, GaussSumField):
            raise TypeError(f"v and g need coefficients in a GaussSumField, but they are in {base}")
        value = scalar_map(base, named_values(base.cover_degree(), v, g), point)
        terms = {e: value(c) for e, c in track(terms.items(), "term")}
        base = field_for(common_ring([value(base.one()), *terms.values()]), terms.values())
    if z is not None:
        return value_of_terms(terms, base, point)
    target = own_ring(LaurentPolynomialRing(base, ring.ngens(), ring.variable_names()))
    return target({e: base(c) for e, c in terms.items() if c} or 0)


def _specialized(f: RingElement, v: "NumberLike | None", g: _Numbers, z: _Numbers) -> RingElement:
    if not is_rational_function(f):
        return _specialized_polynomial(f, v, g, z)
    if not isinstance(f, FlatElement):
        return specialization(f.numerator(), v, g, z) / specialization(f.denominator(), v, g, z)
    ring = ring_of(f)
    return quotient_of_values(
        f,
        lambda part: _specialized_polynomial(ring.element_class(ring, part), v, g, z),
        even_by_one=True,
    )


def _by_name(
    ring: Parent, v: "NumberLike | None", g: _Numbers, z: _Numbers
) -> dict[str, RingElement]:
    point = [] if z is None else numbers(z, "z", ring.ngens())
    named = dict(zip(ring.variable_names(), point, strict=False))
    return named | named_values(ring._variables.n, v, g)


def _holds_a_z(ring: Parent, v: "NumberLike | None", g: _Numbers) -> bool:
    """Say whether a new coefficient could have a variable of ``ring`` in it, as a second copy."""
    names = set(ring.variable_names())
    return any(
        names.intersection(parent(x).variable_names())
        for x in named_values(ring._variables.n, v, g).values()
        if is_polynomial_ring(parent(x)) or is_rational_function(x)
    )


def _at_values(f: RingElement, v: "NumberLike | None", g: _Numbers, z: _Numbers) -> RingElement:
    ring = parent(f)
    try:
        if isinstance(ring, GaussSumField):
            return scalar_map(ring, named_values(ring.cover_degree(), v, g))(f)
        if is_rational_function(f) or is_polynomial_ring(ring):
            if isinstance(f, FlatElement) and _holds_a_z(ring, v, g):
                return replaced(f, _by_name(ring, v, g, z))
            try:
                return _specialized(f, v, g, z)
            except TypeError:
                if z is None or not isinstance(f, FlatElement):
                    raise
            return in_wider_ring(f, _by_name(ring, v, g, z))
    except ZeroDivisionError:
        raise ZeroDivisionError(
            "these values of v, g and z make a denominator of f vanish"
        ) from None
    if QQ.has_coerce_map_from(ring):
        return f
    raise TypeError(
        f"expected an element of a GaussSumField or a Laurent polynomial, got an element of {ring}"
    )


def _further_values(ring: Parent, parameters: object) -> dict[str, RingElement]:
    if parameters is None:
        return {}
    has_variables = is_polynomial_ring(ring) or is_rational_function(ring.one())
    names = ring.variable_names() if has_variables else ()
    return parameter_values(
        [x for x in names if not re.fullmatch(r"z[0-9]*", x)], parameters, "ring"
    )


def _whole_point(ring: Parent, z: _Numbers, further: Values) -> list[RingElement]:
    """Return a value for each variable of ``ring``: ``z`` lists those that ``further`` lacks."""
    others = [name for name in ring.variable_names() if name not in further]
    listed = numbers(z, f"z (the values of {', '.join(others)})", len(others))
    point = {**dict(zip(others, listed, strict=True)), **further}
    return [point[name] for name in ring.variable_names()]


def _with_parameters(
    f: RingElement, v: "NumberLike | None", g: _Numbers, further: Values
) -> RingElement:
    """Give values to the parameters, and perhaps v and g, but not to the z's."""
    ring = parent(f)
    if not isinstance(f, FlatElement):
        return specialization(f, v, g).subs(**further)
    if all(QQ.has_coerce_map_from(parent(x)) for x in further.values()):
        # Rationals cannot be disturbed by the other values, so they may go in first.
        return specialization(f.subs(further), v, g)
    return f.subs(named_values(ring._variables.n, v, g) | dict(further))


def _has_symbols(ring: Parent) -> bool:
    return any(is_polynomial_ring(x) or isinstance(x, FractionField_generic) for x in bases(ring))


def _specialized_matrix(
    f: Matrix, value: Callable[[RingElement], RingElement], sparse: bool | None
) -> Matrix:
    entries = {place: value(x) for place, x in track(f.dict().items(), "entry")}
    values = list(entries.values())
    if len(entries) < f.nrows() * f.ncols() or not values:
        values.append(value(f.base_ring().zero()))
    ring = field_for(get_coercion_model().common_parent(*values), values)
    stays_sparse = f.is_sparse() and (_has_symbols(ring) or f.nrows() > MOST_DENSE_ROWS)
    entries = {place: ring(x) for place, x in entries.items()}
    result = matrix_of(ring, f.dimensions(), entries, sparse, stays_sparse)
    if any(f.subdivisions()):
        result.subdivide(*f.subdivisions())
    return result


@public
@job("specialization")
def specialization(
    f: "RingElement | Matrix",
    v: "NumberLike | None" = None,
    g: _Numbers = None,
    z: _Numbers = None,
    parameters: "ValuesByName | None" = None,
    sparse: bool | None = None,
) -> "RingElement | Matrix":
    r"""
    Return `f` with values for any of `v`, the Gauss sums, the `z_i` and the parameters.

    Unlike ``f.subs``, it leaves the Gauss-sum field once all its generators have values.

    INPUT:

    - ``f`` -- an element of a :class:`GaussSumField`; a Laurent polynomial or rational function
      over one; or a matrix of these
    - ``v`` -- a value for `v`; for even `n` it is fixed by ``g``
    - ``g`` -- the list of values for `g_1, g_2, \dots`
    - ``z`` -- the list of values for `z_1, \dots, z_r`; Python integers count as exact
    - ``parameters`` -- a dictionary of values for further variables, such as ``{'t': 5}``. Without
      it, ``z`` must go on to list them, in the order of the ring's variables
    - ``sparse`` -- for a matrix. By default one of numbers is dense up to 4096 rows, since Sage's
      sparse ones can have a wrong echelon form or eigenvalues; any other stays as it is

    A number that ``RDF`` or ``CDF`` cannot hold is returned in ``RR`` or ``CC``.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce, specialization
        sage: Z = SymplecticIce([4], n=3).partition_function(); Z
        g1*z1^5 + (-v + 1)*z1 + z1^-5
        sage: specialization(Z, v=3)
        g1*z1^5 + (-2)*z1 + z1^-5
        sage: specialization(Z, v=3, g=[5], z=[2]) == 5*2^5 - 2*2 + 1/2^5
        True
        sage: from sage_symplectic_ice import laurent_ring
        sage: f = laurent_ring(1, 'z1, z2, t')('z1 + t*z2')
        sage: specialization(f, z=[2, 3], parameters={'t': 5}), specialization(f, z=[2, 3, 5])
        (17, 17)
        sage: specialization(f, parameters={'t': 5})
        z1 + 5*z2
    """
    g, z = (list(x) if isinstance(x, Iterator) else x for x in (g, z))
    if isinstance(f, Matrix):
        return _specialized_matrix(f, lambda x: specialization(x, v, g, z, parameters), sparse)
    ring = parent(f)
    further = {} if QQ.has_coerce_map_from(ring) else _further_values(ring, parameters)
    if further and z is None:
        return _with_parameters(f, v, g, further)
    if further:
        z = _whole_point(ring, z, further)
    if isinstance(ring, HasVariables):
        named = _by_name(ring, v, g, z if ring._variables.names else None)
        return with_true_precision(f, named, lambda: _at_values(f, v, g, z))
    return _at_values(f, v, g, z)
