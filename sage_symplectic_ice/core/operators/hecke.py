r"""
The Demazure-Lusztig operators of a metaplectic cover, and the Whittaker function as their sum.

For a simple root `\alpha_i` put `t = z^{\alpha_i}` and `d = -\langle \mu, \alpha_i^\vee \rangle`.
With `k` running over the multiples of `n_\alpha`,

.. MATH::

    T_i z^\mu = z^\mu \Bigl( g(Qd) t^d + (1-v) \sum_{0 < k < d} t^k \Bigr) \quad (d > 0),

and for `d \le 0` the sum is subtracted, and runs over `d \le k \le 0`. The Whittaker function is
`W_\lambda = \sum_w T_w z^{-(\lambda+\rho)}`.

ALGORITHM:

A polynomial is kept in parts on which `d` is constant modulo `n_\alpha`. On one part the series
sums to a single exact division. The sum over the Weyl group follows the trees of
``roots/parabolic.py``. Nothing is shared with the ice but the Gauss sums and the ring.

REFERENCES:

- Chinta, Gunnells and Puskás, *Metaplectic Demazure operators and Whittaker functions*,
  arXiv:1408.5394.

EXAMPLES:

At rank 1 with `n = 1`, `W_0 = z^{-1} + T z^{-1} = z^{-1} - v z`. The flat form holds `z` times it::

    sage: from sage_symplectic_ice.core.operators.hecke import spherical_sum
    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: W = spherical_sum((1r,), 1r, None, type_c(1r))
    sage: (z,), v = W.ring.z, W.ring.gauss.v
    sage: W.shift, list(W.parts.values()) == [1r - v * z**2r]
    (1, True)
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from ...support.arguments import Vector
from ...support.limits import Limit, TooLargeError, log_limit, require_size
from ...support.progress import tick
from ..polynomials.estimates import FINE_RANK, log_term_width
from ..polynomials.flat import MAX_DEGREE, FlatLaurent, FlatRing, flat_ring, require_symbolic_degree
from ..polynomials.graded import FlatPoly, accumulate, piecewise, times
from ..polynomials.products import Poly, plus, reserve
from ..roots.datum import CosetKey, RootDatum, SimpleRoot, type_c
from ..roots.parabolic import coset_trees
from ..roots.words import Word
from .reflection import reflected
from .sizes import log_whittaker_terms

# A trial of this many terms, over all its steps, takes a fraction of a second.
_TRIAL_TERMS = 5 * 10**6


@lru_cache(maxsize=64)
def _constants(root: SimpleRoot, ring: FlatRing) -> tuple[Poly, Poly, Poly]:
    """Return ``x`` and ``1 - x``, both times the denominator of ``x``, and ``1 - v``."""
    top, bottom = (part ** root.period(ring.n) for part in root.fraction(ring.z))
    return top, bottom - top, 1 - ring.gauss.v


@lru_cache(maxsize=256)
def _factors(root: SimpleRoot, ring: FlatRing, m: int) -> tuple[Poly, Poly]:
    """Return ``-t^k`` times the denominator of ``x``, and ``g(-Q m)``."""
    (top, bottom), period = root.fraction(ring.z), root.period(ring.n)
    return -(top ** (m % period) * bottom ** (period - m % period)), ring.gauss.g(-root.q * m)


def apply_operator(root: SimpleRoot, f: FlatLaurent) -> FlatLaurent:
    """
    Return ``T_i f``.

    Summing the geometric series in the definition gives, on the part of f where the pairing is m,
    ``T f = g(-Q m) f(s z) + (1 - v) (x f(z) - t^k f(s z)) / (1 - x)``, where ``x = t^n_alpha``
    and k is m modulo n_alpha.
    """
    ring = f.ring
    x, divisor, one_less_v = _constants(root, ring)

    def divided(poly: Poly) -> Poly:
        # A pair of terms divides into a whole string of them, but strings overlap: the quotient
        # is seldom longer than a few times the dividend, or than one longest string.
        reserve(poly, 2 * len(poly) + f.shift)
        return poly / divisor

    result: dict[Vector, FlatPoly] = {}
    for coset, part in f.parts.items():
        minus_t_k, g = _factors(root, ring, root.pairing(coset) % ring.n)
        image = reflected(root, part, f.shift)
        numerator = plus(times(part, x), times(image, minus_t_k))
        accumulate(result, coset, times(piecewise(divided, numerator), one_less_v))
        accumulate(result, root.reflect_coset(coset, ring.n, f.key), times(image, g))
        tick()
    return f.with_parts(result)


def apply_word(word: Word, f: FlatLaurent) -> FlatLaurent:
    """Apply the product of the operators in ``word``."""
    for done, root in enumerate(reversed(word), 1):
        tick("operator", done, len(word))
        f = apply_operator(root, f)
    return f


def _tried(word: Word, f: FlatLaurent, most: float) -> FlatLaurent | None:
    """Apply the operators for as long as the next one cannot give more than ``most`` terms."""
    for root in reversed(word):
        longest_string = 3 + 2 * len(root.coroot) * f.shift // root.period(f.ring.n)
        if sum(map(len, f.parts.values())) * longest_string > most:
            return None
        f = apply_operator(root, f)
    return f


def apply_within(
    word: Word,
    start: Callable[[float], FlatLaurent],
    log_size: float,
    datum: RootDatum,
    n: int,
    limit: Limit,
) -> FlatLaurent:
    """
    Apply the operators to ``start(log_size)``, or refuse if the result is too large.

    The estimate ``log_size`` can be far too high, so a short trial comes before a refusal.
    """
    try:
        require_terms(log_size, datum, n, limit)
    except TooLargeError:
        if n > MAX_DEGREE or datum.size > FINE_RANK:
            raise
        most = min(_TRIAL_TERMS / len(word or [0]), 10 ** log_limit(limit)) / 10 ** log_term_width(
            n
        )
        if (found := _tried(word, start(0), most)) is None:
            raise
        return found
    return apply_word(word, start(log_size))


def require_terms(log_size: float, datum: RootDatum, n: int, limit: Limit) -> None:
    """Refuse a result of about ``10**log_size`` terms, if that is too many."""
    require_symbolic_degree(n)
    instead = "try a smaller weight or a shorter word"
    if datum.family == "C" and datum.form == 1:
        instead = "SymplecticIce.evaluate() gives values of Z, which equals it"
    elif datum.family in "BD" and datum.form == 1:
        instead = f"Type{datum.family}Ice.evaluate() gives its values"
    require_size(log_size + log_term_width(n), limit, "the Whittaker function", "terms", instead)


def monomial(
    datum: RootDatum,
    ring: FlatRing,
    exponents: Vector,
    log_size: float = 0,
    key: CosetKey | None = None,
) -> FlatLaurent:
    """Return ``z^exponents`` with room for its whole orbit, to start a sum of about this size."""
    shift = datum.reach(exponents)
    shifted = ring.unit(log_size) * ring.monomial(shift + e for e in exponents)
    coset = datum.coset(exponents, ring.n) if key is None else key(exponents)
    return FlatLaurent(ring, shift, {coset: shifted}, ring.one, key)


def spherical_sum(
    top: Vector, n: int, limit: Limit, datum: RootDatum | None = None, key: CosetKey | None = None
) -> FlatLaurent:
    """Return the sum of ``T_w z^-top`` over the Weyl group, by default that of type C."""
    datum = datum or type_c(len(top))
    require_terms(log_whittaker_terms(datum, top, n), datum, n, limit)
    size = log_whittaker_terms(datum, top, n, one_coset=True)
    total = monomial(datum, flat_ring(n, datum.size), tuple(-x for x in top), size, key)
    trees = coset_trees(datum)
    done, steps = 0, sum(map(len, trees))
    for tree in trees:
        terms, children = {0: total}, Counter(edge.parent for edge in tree)
        for k, (parent, root) in enumerate(tree, 1):
            done += 1
            tick("operator", done, steps)
            children[parent] -= 1
            # A term is kept only while it has a child to come.
            terms[k] = apply_operator(
                root, terms[parent] if children[parent] else terms.pop(parent)
            )
            total += terms[k] if children[k] else terms.pop(k)
    return total
