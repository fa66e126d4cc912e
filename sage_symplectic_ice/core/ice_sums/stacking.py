"""
Sum over a tall lattice from the bottom up, one layer at a time.

Going down, each new z comes last in the order of terms, so the last layers interleave polynomials
nearly as long as the answer, many times over. Going up, each new z comes first. The terms with one
power of it make a short sum, and FLINT appends that to those with higher powers without a merge.

So there are two passes. The first lists the terms of each layer by itself, from each configuration
of particles above it to each one below. The second starts with 1 under the last layer, and gives each
configuration the sum over all that lies below it.

EXAMPLES:

It pays only from rank 6 on, but works at any rank. At rank 1, lambda = (1) and n = 1, Z is
``z^-2 + (1 - v) - v z^2``, and the sum is ``z^2 Z``::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.stacking import stacked_sum
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import with_flat_weights
    sage: lattice = SymplecticIce([1])._lattice
    sage: weighted, denominator = with_flat_weights(lattice)
    sage: ring = lattice.ring
    sage: (z,), v = ring.z, ring.gauss.v
    sage: excess = ring.lowest_powers(denominator / z^2r)
    sage: stacked_sum(weighted, ring, excess) == ring.one + (ring.one - v)*z^2r - v*z^4r
    True
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from ...support.arguments import Vector
from ...support.progress import tick
from ..polynomials.flat import FlatRing
from ..polynomials.graded import FlatPoly, GradedPieces, balanced_sum
from ..polynomials.products import Poly, product, reserve
from .moves import WeightedLattice
from .transfer import LayerCrossing, SumsByParticles, transfer

LOG_LEAST_TERMS = 6.2

# The ways through a layer from one configuration of particles. By the exponent of the layer's z:
# each term of their weight, with the number of the configuration below.
_Terms = dict[int, list[tuple[Poly, int]]]


def stacking_pays(weighted: WeightedLattice[Poly | int], ring: FlatRing, log_terms: float) -> bool:
    """
    Say whether this is faster than the transfer, for a sum of about ``10**log_terms`` terms.

    Each term of a layer costs a copy of a sum below it, so the layers must have few. For small n
    more of those copies overlap, which the transfer merges early. The bounds are from timings.
    """
    if len(weighted.layers) < 6 or log_terms < LOG_LEAST_TERMS:
        return False
    crossing = LayerCrossing(weighted, 0, ring.one)
    below = crossing({weighted.line: {weighted.particles: ring.one}}, list(crossing.start), False)
    return sum(len(poly) for sums in below[0].values() for poly in sums.values()) <= 35 * min(
        ring.n, 3
    )


def _layer_terms(
    weighted: WeightedLattice[Poly | int], ring: FlatRing, excess: Vector
) -> list[dict[int, _Terms]]:
    """
    Return the terms of each layer, by the number of the configuration above it.

    A transfer from each configuration would find them, but would walk the layer once for each. One
    transfer serves for all if every term remembers where it started, and an exponent can do that for
    free: no weight below layer k holds ``z_k``. So after layer k, the sum of configuration number j is
    replaced by ``z_k^j``. The next layer merges partial states as always, while FLINT keeps their terms
    apart. A term that comes out with ``z_k^j z_(k+1)^e`` started from j, and has the exponent e.
    """
    layers: list[dict[int, _Terms]] = []
    rank = len(weighted.layers)

    def record_and_restart(k: int, groups: list[SumsByParticles[Poly]]) -> None:
        layer: dict[int, _Terms] = defaultdict(lambda: defaultdict(list))
        numbers = count()
        for sums in groups:
            for particles, below in zip(sums, numbers, strict=False):
                tick()
                for powers, c in sums[particles].terms():
                    above, exponent = int(powers[k - 1]) if k else 0, int(powers[k]) - excess[k]
                    own = (0,) * k + (exponent,) + (0,) * (rank - k - 1) + powers[rank:]
                    layer[above][exponent].append((ring.context.term(c, own), below))
                # The level factor under this layer has put in a power of the next z: keep it.
                ahead = sums[particles].term_content().degrees()[k + 1 : rank]
                sums[particles] = ring.monomial((*(0,) * k, below, *(max(e, 0) for e in ahead)))
        layers.append(layer)

    transfer(weighted, ring.one, after_layer=record_and_restart)
    return layers


def _by_power(terms: _Terms, below: dict[int, Poly]) -> Iterator[tuple[int, Poly]]:
    """Yield the part of a sum with each power of its layer's z, highest first."""
    for exponent in sorted(terms, reverse=True):
        summands = []
        for term, number in terms[exponent]:
            if number in below:
                tick()
                summands.append(product(below[number], term))
        if summands:
            yield exponent, balanced_sum(summands)


def _joined(ring: FlatRing, parts: Iterator[tuple[int, Poly]]) -> Poly:
    total = ring.context.constant(0)
    for _, part in parts:
        reserve(total, len(total) / 2 + len(part))
        total.iadd(part)
    return total


def stacked_sum(
    weighted: WeightedLattice[Poly | int], ring: FlatRing, excess: Vector, is_graded: bool = False
) -> FlatPoly:
    """
    Return the sum over all states, divided by ``z^excess``, whole or in graded pieces by the first z.

    The ring has one z for each layer. Only the level above a layer may bring in its z early.
    """
    top, *lower = _layer_terms(weighted, ring, excess)
    below = {0: ring.one}
    for done, layer in enumerate(reversed(lower), 1):
        tick("layer", done, len(weighted.layers))
        below = {above: _joined(ring, _by_power(terms, below)) for above, terms in layer.items()}
    tick("layer", len(weighted.layers), len(weighted.layers))
    parts = _by_power(top[0], below)
    return GradedPieces(0, dict(parts)) if is_graded else _joined(ring, parts)
