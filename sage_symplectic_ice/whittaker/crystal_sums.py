"""Run the closed form for a cover in any labelling, and hand its results back as Sage's elements."""

import math
from functools import cache, cached_property
from operator import add, sub

from sage.all import ZZ, CartanType, Integer, RingElement

from ..core.operators import hecke
from ..core.operators.sizes import log_whittaker_terms
from ..core.polynomials.flat import FlatLaurent, flat_ring
from ..core.polynomials.graded import times
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..core.polynomials.reading import read_coefficient
from ..core.roots.datum import RootDatum, SimpleRoot, period, standard_datum
from ..core.roots.levi import Factor, simple_factors
from ..core.roots.words import long_word, roots_by_label
from ..core.tokuyama import sizes, sums
from ..core.tokuyama.blocks import FAMILIES
from ..core.tokuyama.closed_form import ClosedForm
from ..rings.field import GaussSumField, GaussSumFieldElement
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..rings.scalars import field_element
from ..rings.wrapping import laurent_polynomial
from ..support.arguments import Vector
from ..support.limits import Limit, NotKnownError
from ..support.progress import job, track
from .cartan import datum_of
from .operators import ring_of_datum

# An element of the crystal takes as much memory as 10**this data take time.
_LOG_ELEMENT_COST = 0.5


def standard_places(datum: RootDatum) -> Vector:
    """Return where ``datum`` has each simple root of Sage's own labelling of its type."""
    roots = roots_by_label(CartanType([datum.family, datum.rank]), datum)
    return tuple(roots[i].i - 1 for i in range(1, datum.rank + 1))


def _scalar(n: int, value: Poly) -> GaussSumFieldElement:
    return field_element(GaussSumField(n), flat_ring(n, 0), Ratio(value))


class CrystalFormula:
    """The formula of one cover. It works in Sage's own labelling, whatever that of ``datum``."""

    def __init__(self, datum: RootDatum, n: int) -> None:
        if datum.family not in FAMILIES:
            raise NotKnownError(
                f"no formula on the crystal is known for type {datum.name}; the operators give "
                "whittaker_function(), and the integral gives its cells, with whittaker_integral()"
            )
        self._datum, self._n, self._period = datum, n, period(datum.form, n)
        self.whole = Factor(datum.family, standard_places(datum), datum.form)
        self.standard = standard_datum(datum.family, datum.rank, datum.form)

    @cached_property
    def word(self) -> tuple[SimpleRoot, ...]:
        """The word along which the formula holds."""
        roots, places = self._datum.simple_roots, self.whole.places
        return tuple(roots[places[letter.i - 1]] for letter in long_word(self.standard))

    def in_ring(self, rank: int) -> ClosedForm:
        """Return the formulas with their values in the flat ring of this rank."""
        return ClosedForm(self.standard, flat_ring(self._n, rank).gauss)

    def weight(self, ell: Vector, m: Vector) -> GaussSumFieldElement:
        """Return G(b), for the element with this datum."""
        form, own = self.in_ring(0), self.whole.of(ell)
        if not form.is_in_crystal(own, m):
            raise ValueError(
                f"the element with the datum {m} is not in the crystal of lambda + rho"
            )
        return _scalar(self._n, form.weight(own, m))

    @job("crystal")
    def weights(self, ell: Vector, limit: Limit) -> dict[tuple[Integer, ...], GaussSumFieldElement]:
        """Return the weights that are not 0, by their data."""
        own = self.whole.of(ell)
        sizes.require_blocks(self.standard, limit)
        size = sizes.log_nonzero_elements(self.standard, own, self._period) + _LOG_ELEMENT_COST
        sizes.require_data(size, limit, "algorithm='crystal' sums the weights without listing them")
        found, known = sums.nonzero_weights(self.in_ring(0), own), dict[str, RingElement]()
        weights = {}
        for m in track(sorted(found), "weight"):
            if (key := str(found[m])) not in known:
                known[key] = _scalar(self._n, found[m])
            weights[tuple(map(ZZ, m))] = known[key]
        return weights

    @job("Whittaker function")
    def function(self, top: Vector, limit: Limit) -> GaussSumLaurentPolynomial:
        """Return the Whittaker function whose lambda + rho has the exponents ``top``."""
        datum, n = self._datum, self._n
        hecke.require_terms(size := log_whittaker_terms(datum, top, n), datum, n, limit)
        own = self.whole.of(tuple(x - 1 for x in datum.pairings(top)))
        sizes.require_data(
            sizes.log_block_data(self.standard, own, self._period), limit, "use algorithm='hecke'"
        )
        ring, order = (
            flat_ring(n, datum.size),
            sorted(range(datum.rank), key=self.whole.places.__getitem__),
        )

        def exponents(k: Vector) -> Vector:
            return datum.exponents([k[i] for i in order])

        total, shift = sums.whole_sum(
            self.in_ring(datum.size), own, ring, exponents, ring.unit(size)
        )
        below = ring.laurent_monomial(map(add, shift, top))
        return laurent_polynomial(
            ring_of_datum(datum, n), [times(total, below.denominator)], below.numerator
        )


def coefficient_of(
    datum: RootDatum, top: Vector, f: FlatLaurent, k: Vector
) -> GaussSumFieldElement:
    """Return the coefficient of k in the Whittaker function ``f``, whose lambda + rho is ``top``."""
    exponents, n = tuple(map(sub, datum.exponents(k), top)), f.ring.n
    part = f.parts.get(datum.coset(exponents, n), f.ring.zero)
    found = read_coefficient(f.ring, part, tuple(e + f.shift for e in exponents))
    return field_element(GaussSumField(n), f.ring, Ratio(found))


class LeviCoefficients:
    """
    The coefficients of a cover's Whittaker functions, one at a time.

    That of k is a product over the simple factors of the Levi subgroup that k needs. A factor of type
    E or F has no closed form, so its whole function comes from the operators, and is kept.
    """

    def __init__(self, datum: RootDatum, n: int) -> None:
        self._datum, self._n = datum, n
        self._exceptional = cache(self._by_operators)

    def _by_operators(self, datum: RootDatum, ell: Vector, limit: Limit) -> FlatLaurent:
        return hecke.spherical_sum(tuple(x + 1 for x in ell), self._n, limit, datum)

    def _of_factor(self, factor: Factor, ell: Vector, k: Vector, limit: Limit) -> RingElement:
        # The character psi sees no more of lambda than this.
        ell, n = tuple(map(min, ell, k)), self._n
        if factor.family in FAMILIES:
            datum = standard_datum(factor.family, len(k), factor.form)
            sizes.require_blocks(datum, limit)
            size = sizes.log_block_data(datum, ell, period(factor.form, n), k)
            sizes.require_data(size, limit, "try a smaller k")
            return _scalar(n, sums.coefficient(ClosedForm(datum, flat_ring(n, 0).gauss), ell, k))
        datum = datum_of(CartanType([factor.family, len(k)]), factor.form)
        return coefficient_of(
            datum, tuple(x + 1 for x in ell), self._exceptional(datum, ell, limit), k
        )

    @job("coefficient")
    def __call__(self, ell: Vector, k: Vector, limit: Limit) -> GaussSumFieldElement:
        factors = simple_factors(self._datum, (i for i, x in enumerate(k) if x))
        values = (self._of_factor(x, x.of(ell), x.of(k), limit) for x in factors)
        return math.prod(values, start=GaussSumField(self._n).one())
