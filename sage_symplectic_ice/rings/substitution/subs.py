"""
Substitution: values for the z's, v and the Gauss sums, all at once.

It runs in FLINT if the values lie in the package's rings, and otherwise term by term in theirs.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache

from sage.all import SR, ZZ, LaurentPolynomialRing, Parent, RingElement, parent
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import get_coercion_model

from ...core.polynomials.composition import substituted, substituted_ratio
from ...core.polynomials.graded import balanced_sum
from ...core.polynomials.ratios import Ratio
from ...support.arguments import Vector
from ...support.progress import job, track
from ..conversion import require_same_degree, to_ratio
from ..flat_base import FlatBase
from ..host.renaming import bases
from ..host.wider import WiderField
from ..irrational import is_algebraic
from ..scalars import field_element, scalar_ratio, terms_of
from ..variables import HasVariables, Variables, generator_names
from .floats import accurate, field_for, is_float, unbounded, unless_pole
from .inputs import common_ring, generator_values
from .naming import require_known

Values = Mapping[str, RingElement]
ScalarMap = Callable[[RingElement], RingElement]


def _nonzero(x: RingElement) -> RingElement:
    """Return a divisor. Floating-point numbers would divide by 0 in silence."""
    if x.parent() is not SR and x.is_zero():
        raise ZeroDivisionError
    return x


@contextmanager
def _naming_a_pole() -> Iterator[None]:
    try:
        yield
    except ZeroDivisionError:
        raise ZeroDivisionError("these values make a denominator vanish: they are a pole") from None


class _Powers:
    """Values of some variables, which remembers their powers."""

    def __init__(self, values: Sequence[RingElement]) -> None:
        self._values, self.ring = values, common_ring(values)
        self._is_modular = self.ring.characteristic() != 0
        self._power = cache(self._new_power)

    def _new_power(self, k: int, exponent: int) -> RingElement:
        x = self.ring(self._values[k])
        return (_nonzero(x) if exponent < 0 else x) ** exponent

    def monomial(self, exponents: Vector, sign: int = 1) -> RingElement:
        """Return the value of a monomial, or of its inverse."""
        powers = (self._power(k, sign * e) for k, e in enumerate(exponents) if e)
        return math.prod(powers, start=self.ring.one())

    def polynomial(self, f: RingElement) -> RingElement:
        """Return the value of a polynomial over the rationals."""
        return sum(
            (self.ring(c) * self.monomial(e) for e, c in terms_of(f).items()), self.ring.zero()
        )

    def fraction(self, c: RingElement) -> RingElement:
        """Return the value of a quotient of polynomials over the rationals."""
        top, bottom = c.numerator(), c.denominator()
        if not is_float(self.ring):
            return self._plain_fraction(top, bottom)
        plain = unless_pole(lambda: self._plain_fraction(top, bottom))
        return accurate(plain, [terms_of(top), terms_of(bottom)], self._values, self.ring)

    def _plain_fraction(self, top: RingElement, bottom: RingElement) -> RingElement:
        denominator = terms_of(bottom)
        if len(denominator) > 1:
            if self._is_modular:
                # A constant that the two share may have no value there, or be 0.
                content = bottom.content()
                top, bottom = top / content, bottom / content
            return self.polynomial(top) / _nonzero(self.polynomial(bottom))
        # Inverting is slow in a large cyclotomic field, so it is done once for each power.
        ((exponents, unit),) = denominator.items()
        return self.polynomial(top / unit) * self.monomial(exponents, -1)


def _holding(
    ring: Parent, field: FractionField_generic, kept: Sequence[str]
) -> tuple[Parent, dict[str, RingElement]]:
    """Return a ring with ``ring`` and the generators ``kept`` in it, only once each, and those."""
    if not kept:
        return ring, {}
    if ring is not SR and ring.has_coerce_map_from(field):
        ring = ring.fraction_field()
        return ring, {name: ring(x) for name, x in field.gens_dict().items()}
    ring = WiderField(ring, tuple(kept))
    return ring, dict(ring.gens_dict())


def _require_one_degree(n: int, named: Values, z: Sequence[RingElement] = ()) -> None:
    """Refuse Gauss sums of another n, unless every one of this n has a value."""
    if not named.keys() >= set(generator_names(n)):
        for ring in (ring for x in (*named.values(), *z) for ring in bases(parent(x))):
            if isinstance(ring, HasVariables):
                require_same_degree(ring, n)


def scalar_map(
    field: FractionField_generic, named: Values, z: Sequence[RingElement] = ()
) -> ScalarMap:
    """Return the map on the Gauss-sum field that gives values to some of v, g1, g2, ..."""
    given = generator_values(field.cover_degree(), named)
    _require_one_degree(field.cover_degree(), given, z)
    # Integers follow z's of positive characteristic into their field, which rationals cannot.
    finite = [x for x in z if x.parent().characteristic()]
    ring = common_ring([ZZ.one(), *finite, *given.values()])
    kept = [name for name in field.variable_names() if name not in given]
    if kept and field.has_coerce_map_from(ring) and not is_algebraic(ring.one()):
        ring = field
    ring, symbols = _holding(ring, field, kept)
    images = symbols | {name: ring(x) for name, x in given.items()}
    return _Powers([images[name] for name in field.variable_names()]).fraction


def value_of_terms(
    terms: Mapping[Vector, RingElement], base: Parent, z: Sequence[RingElement]
) -> RingElement:
    """Return the sum of ``terms``, whose coefficients are in ``base``, at the point ``z``."""
    is_modular = base.characteristic() != 0
    point = _Powers([base(x) if is_modular and x.parent() is ZZ else x for x in z])
    zero = common_ring([base.zero(), point.ring.zero()]).zero()
    return balanced_sum([zero, *(c * point.monomial(e) for e, c in track(terms.items(), "term"))])


def _quotient(
    parts: Sequence[Ratio], value: Callable[[Ratio], RingElement], even_by_one: bool = False
) -> RingElement:
    top, bottom = parts
    return value(top) / _nonzero(value(bottom)) if even_by_one or bottom != 1 else value(top)


def _integral_parts(f: FlatBase) -> list[Ratio]:
    """Return a numerator and denominator that are coprime over the integers in the generators."""
    flat = f._flat
    ratio = flat.to_generators(f._ratio)
    return [flat.from_generators(Ratio(part)) for part in (ratio.numerator, ratio.denominator)]


def quotient_of_values(
    f: FlatBase, value: Callable[[Ratio], RingElement], even_by_one: bool = False
) -> RingElement:
    """Return the ``value`` of the numerator over that of the denominator, if that is not 1."""
    try:
        return _quotient(f._parts, value, even_by_one)
    except ZeroDivisionError:
        # As a user sees them, both are divided by a scalar, and it may be only that which vanishes.
        return _quotient(_integral_parts(f), value, even_by_one)


def _part_map(
    f: FlatBase, scalar: ScalarMap, base: Parent, z: Sequence[RingElement]
) -> Callable[[Ratio], RingElement]:
    """Return the map on parts of ``f`` that sends their coefficients to ``base``, and puts in ``z``."""

    def value(part: Ratio) -> RingElement:
        terms = f._terms_of(part)
        pairs = zip(terms.exponents.tolist(), terms.coefficients, strict=True)
        return value_of_terms({tuple(e): base(scalar(c)) for e, c in pairs}, base, z)

    return value


def image(
    f: FlatBase, codomain: Parent, z: Sequence[RingElement], base_map: ScalarMap
) -> RingElement:
    """Return the image of ``f`` under a homomorphism that moves the coefficients too."""
    return codomain(quotient_of_values(f, _part_map(f, base_map, codomain, z)))


def _scalars(variables: Variables, values: Values) -> dict[str, RingElement]:
    return {name: x for name, x in values.items() if name not in variables.names}


def _in_v(variables: Variables, ratio: Ratio) -> Ratio | None:
    """For even n, let the pivot's variable stand for its square v, if only that occurs."""
    parts, pivot = (ratio.numerator, ratio.denominator), variables.flat.rank
    steps = [1 + (k == pivot) for k in range(len(variables.flat.variables))]
    if any(e[pivot] % 2 for part in parts for e in part.monoms()):
        return None
    halved = (
        {tuple(x // s for x, s in zip(e, steps, strict=True)): c for e, c in part.terms()}
        for part in parts
    )
    return Ratio(*map(variables.flat.context.from_dict, halved))


def _in_flint(f: FlatBase, target: Parent, values: Values) -> RingElement:
    source, variables = f.parent()._variables, target._variables
    flat, ratio, scalars = variables.flat, f._ratio, _scalars(source, values)

    def image_of(name: str, given: Values) -> Ratio:
        return to_ratio(variables, given[name]) if name in given else variables.value(name)

    images = [image_of(name, values) for name in source.names]
    if scalars:
        ratio, names = source.flat.to_generators(ratio), list(source.flat_names[len(images) :])
        is_v_alone = "v" in scalars and names[0] not in scalars
        if is_v_alone and (in_v := _in_v(source, ratio)) is not None:
            ratio, names[0] = in_v, "v"
        else:
            scalars = generator_values(source.n, scalars)
        images += [image_of(name, scalars) for name in names]
    else:
        images += [Ratio(x) for x in flat.variables[flat.rank :]]
    if not (variables.names or scalars) and isinstance(f, FractionFieldElement):
        # The value is printed as the quotient of the two values that a user would find.
        above, below = (
            field_element(target, flat, substituted_ratio(x, images), True) for x in f._parts
        )
        return above / below
    top, bottom = (substituted(x, images) for x in (ratio.numerator, ratio.denominator))
    value = (top / bottom).reduced()
    if not variables.names:
        return field_element(target, flat, value, primitive=True)
    if not (flat.is_term(bottom.numerator) and flat.is_laurent(value)):
        target = target.fraction_field()
    return target.element_class(target, value)


def _term_by_term(f: FlatBase, values: Values) -> RingElement:
    """Substitute where the values of the z's mix with the coefficients, once those have theirs."""
    ring = f.parent()
    field, names, scalars = (
        ring.base_ring(),
        ring.variable_names(),
        _scalars(ring._variables, values),
    )
    z = [values[name] for name in names if name in values]
    scalar = scalar_map(field, scalars, z) if scalars else field
    base = common_ring([scalar(field.one())])
    if len(z) < len(names):
        if unbounded(base) is not base:
            scalar = cache(scalar)
            every = (c for part in f._parts for c in f._terms_of(part).coefficients)
            base = field_for(base, map(scalar, every))
        base = ring if base is field else LaurentPolynomialRing(base, len(names), names)
        z = [values.get(name, gen) for name, gen in zip(names, base.gens(), strict=True)]
    return quotient_of_values(f, _part_map(f, scalar, base, z))


def _is_own(x: RingElement) -> bool:
    return isinstance(parent(x), HasVariables)


def in_wider_ring(f: FlatBase, values: Values) -> RingElement:
    """Substitute values such as I, in a ring that is built to hold them and the variables left."""
    variables, field = f.parent()._variables, f.base_ring()
    values = generator_values(variables.n, values)
    _require_one_degree(variables.n, values)
    own = [x for x in values.values() if _is_own(x)]
    ring = common_ring([ZZ.one(), *(x for x in values.values() if not _is_own(x))])
    kept = [name for name in field.variable_names() if own or name not in values]
    ring, symbols = _holding(ring, field, kept)
    names = [] if all(name in values for name in variables.names) else list(variables.names)
    names = list(dict.fromkeys([*names, *(z for x in own for z in x.parent()._variables.names)]))
    if names:
        ring = LaurentPolynomialRing(ring, len(names), names)
        symbols |= ring.gens_dict()

    def at(x: FlatBase, point: Values) -> RingElement:
        scalar = _Powers([point[name] for name in field.variable_names()]).fraction
        if x.parent() is field:
            return scalar(x)
        z = [point[name] for name in x.parent().variable_names()]
        base = common_ring([ring.one(), *point.values()])
        return _quotient(_integral_parts(x), _part_map(x, scalar, base, z))

    return at(
        f, symbols | {k: at(x, symbols) if _is_own(x) else ring(x) for k, x in values.items()}
    )


def _common_parent(start: Parent, values: Values) -> Parent | None:
    if any(map(is_algebraic, values.values())):
        return None
    try:
        return get_coercion_model().common_parent(start, *values.values())
    except TypeError:
        return None


@job("substitution")
def replaced(f: FlatBase, values: Values) -> RingElement:
    """Return a Laurent polynomial or rational function with values for some of its variables."""
    ring = f.parent()
    variables = ring._variables
    require_known(variables, f._ratio, values)
    values = {name: x for name, x in values.items() if name in variables.values}
    for name, x in values.items():
        if not hasattr(x, "parent"):
            raise TypeError(f"the value of {name} must be a number or ring element, got {x!r}")
    _require_one_degree(variables.n, values)
    keeps_z = any(name not in values for name in variables.names)
    target = _common_parent(ring if keeps_z else ring.base_ring(), values)
    if _scalars(variables, values) and isinstance(target, type(SR)):
        names = *variables.names, *generator_names(variables.n)
        values = {name: SR.var(name) for name in names} | values
    with _naming_a_pole():
        if isinstance(target, HasVariables):
            return _in_flint(f, target, values)
        try:
            return _term_by_term(f, values)
        except TypeError:
            return in_wider_ring(f, values)


@job("substitution")
def replaced_scalar(c: FractionFieldElement, values: Values) -> RingElement:
    """Return an element of the Gauss-sum field with values for some of its generators."""
    field = c.parent()
    variables = field._variables
    if not values.keys() <= set(field.variable_names()):
        require_known(variables, scalar_ratio(variables.flat, c), values)
        known = {name: x for name, x in values.items() if name in variables.values}
        values = generator_values(variables.n, known)
    _require_one_degree(variables.n, values)
    rings = [x.parent() for x in values.values() if hasattr(x, "parent")]
    with _naming_a_pole():
        try:
            if not all(ring is SR or ring.is_exact() for ring in rings):
                _nonzero(c.denominator().subs(**values))
            return FractionFieldElement.subs(c, **values)
        except TypeError:
            return scalar_map(field, values)(c)
