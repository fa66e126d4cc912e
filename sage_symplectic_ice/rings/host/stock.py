"""Where the package's Laurent rings meet Sage's stock rings, which compute in Singular."""

from sage.all import LaurentSeriesRing, Parent, RingElement
from sage.categories.category import Category
from sage.categories.map import Map
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.structure.coerce_maps import CallableConvertMap

from ...core.polynomials.flat import FlatRing
from ...core.polynomials.ratios import Ratio
from ...support.progress import job
from ..scalars import exponents_of
from ..terms import Terms
from ..variables import HasStockRing
from .wraps import LEFT_TO_SAGE, wrap


def stock_polynomial(polynomials: Parent, flat: FlatRing, ratio: Ratio) -> RingElement:
    """Return a ratio with no z in its denominator, in Sage's polynomial ring over the field."""
    coefficients = dict(Terms(polynomials.base_ring(), flat, ratio).items())
    with job("converting"), exponents_of(polynomials):
        return polynomials(coefficients) if coefficients else polynomials.zero()


def _as_series(series: Parent, f: LaurentPolynomial) -> RingElement:
    low = f.valuation() if f else 0
    terms = {e - low: c for (e,), c in f.iterator_exp_coeff()}
    return series(series.power_series_ring()(terms), low)


def series_ring(ring: LaurentPolynomialRing_generic) -> Parent:
    """Return the Laurent series in the one variable of ``ring``, taught to read its elements."""
    series = LaurentSeriesRing(ring.base_ring(), ring.variable_name())
    series.register_coercion(CallableConvertMap(ring, series, _as_series, parent_as_first_arg=True))
    return series


@job("converting")
def _through_stock(target: Parent, f: LaurentPolynomial) -> RingElement:
    return target(f._stock())


def _convert_map(
    target: Parent, source: Parent, category: Category | None = None
) -> "Map | object":
    if isinstance(source, HasStockRing) and not isinstance(target, HasStockRing):
        return CallableConvertMap(source, target, _through_stock, parent_as_first_arg=True)
    return LEFT_TO_SAGE


# A stock ring reads negative exponents only from its own compiled elements. register_coercion
# would serve only a ring that is known in advance: one with more variables or other coefficients
# makes its map without asking the source. Nothing changes for a source that is not this package's.
wrap(LaurentPolynomialRing_generic, "_generic_convert_map", _convert_map)
