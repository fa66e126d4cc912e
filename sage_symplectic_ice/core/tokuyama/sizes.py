r"""
The work of a sum by blocks, as a decimal logarithm.

It is the number of weights that reach a block, times the number of data that each of them has there.

EXAMPLES:

At rank 1 there is one block, with `\ell + 2` data::

    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: from sage_symplectic_ice.core.tokuyama.sizes import log_block_data
    sage: round(10.0^log_block_data(standard_datum('A', 1r), (98r,), 1r))
    100
"""

import math

from ...support.arguments import Vector
from ...support.limits import Limit, require_size
from ..roots.datum import RootDatum
from .blocks import Block, blocks_of

# One datum takes about as long as this many terms of a polynomial.
_LOG_DATUM_COST = 1.5
# The blocks hold the pairings of each two of their roots, which grow as the fourth power of the rank.
_LOG_ROOTS_COST = 1


def _log_data(block: Block, ell: Vector, n: int) -> float:
    """As in Weyl's dimension formula, a root's entry has about one value for each unit of its height."""
    ranges = (
        h // sum(beta.coroot) for h, beta in zip(block.heights(ell), block.roots, strict=True)
    )
    return sum(math.log10(2 + x // (n if k else 1)) for k, x in enumerate(ranges))


def log_block_data(datum: RootDatum, ell: Vector, n: int, k: Vector | None = None) -> float:
    """The data that the busiest block lists, for the whole sum or for the coefficient of ``k``."""
    largest = reaching = 0.0
    for block in blocks_of(datum):
        i, count = block.own.start, len(block.roots)
        data, later = _log_data(block, ell, n), range(block.own.stop, datum.rank)
        weights = sum(math.log10(3 + ell[j - 1] + ell[j]) for j in later)
        if k is not None:
            ways = math.log10(math.comb(k[i] + count - 1, count - 1))
            # The weights that leave a block differ by sums of few roots.
            data = min(data, ways)
            weights = min(weights, sum(math.log10(1 + k[j]) for j in later), 2 * ways)
        largest, reaching = max(largest, reaching + data), min(reaching + data, weights)
    return largest


def log_nonzero_elements(datum: RootDatum, ell: Vector, n: int) -> float:
    """The elements of the crystal whose weight is not 0, roughly."""
    return sum(_log_data(block, ell, n) for block in blocks_of(datum))


def require_blocks(datum: RootDatum, limit: Limit) -> None:
    """Refuse a rank at which even the blocks are out of reach."""
    size = 4 * math.log10(datum.rank) + _LOG_ROOTS_COST
    require_size(size, limit, "the crystal's blocks", "steps", "try a smaller rank")


def require_data(log_count: float, limit: Limit, instead: str) -> None:
    """Refuse to visit this many data."""
    require_size(log_count + _LOG_DATUM_COST, limit, "the sum over the crystal", "steps", instead)
