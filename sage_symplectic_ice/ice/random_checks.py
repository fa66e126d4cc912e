"""
Check the functional equations at random points, where Z is too large to hold.

Each test adds up the equations of one root for all charges c, with the weight ``prod x_k(c_k)``
for random values ``x_k(c)``. The sum is a polynomial that is 0 only if every equation holds, so
the Schwartz-Zippel lemma bounds the chance that a false one is missed.
"""

import math
import sys
from collections.abc import Sequence
from itertools import product

import numpy as np
from sage.all import GF, ZZ, Integer, RingElement

from ..core.ice_sums.configurations import Geometry, geometries
from ..core.ice_sums.estimates import log_patterns
from ..core.ice_sums.lattice import Assignment, Lattice
from ..core.ice_sums.sweep import ArrayArithmetic, sweep
from ..core.ice_sums.weighted_lattice import with_field_weights
from ..core.operators.checks import EQUATIONS, equation_count
from ..core.operators.equations import equation_factors
from ..core.polynomials.gauss import GaussSums
from ..core.roots.datum import SimpleRoot
from ..support.limits import Limit, require_size
from ..support.progress import track
from ..support.results import CheckResult
from .values import require_sweep

# There are more primes than this between 2^30 and 2^31.
PRIME_COUNT = 5 * 10**7

# For each row pair, the weight of each exponent modulo n.
Weights = list[list[RingElement]]


def _random_prime() -> Integer:
    while not (candidate := ZZ.random_element(2**30, 2**31)).is_prime():
        pass
    return candidate


class _Trial:
    """One random prime, with a random point and random weights modulo it."""

    def __init__(self, lattice: Lattice, layout: list[Geometry]) -> None:
        prime = _random_prime()
        field = GF(prime)

        def units(count: int) -> list[RingElement]:
            return [field(ZZ.random_element(1, prime)) for _ in track(range(count), "weight")]

        self.lattice, self.layout = lattice, layout
        self.arithmetic = ArrayArithmetic(np.int64, int, int(prime))
        (v,), sums = units(1), units(lattice.n // 2)
        self.gauss = GaussSums(lattice.n, v if lattice.n % 2 else sums[-1] ** 2, sums)
        self.z = units(lattice.rank)
        self.weights = [units(lattice.period) for _ in range(lattice.rank)]

    def _sum(self, z: Sequence[RingElement], weights: Weights) -> RingElement:
        """Return the sum of the parts of Z(z), weighted by their exponents."""
        (first,), n = self.lattice.charges((0,)), self.lattice.period
        weighted, unscaled = with_field_weights(
            self.lattice, Assignment(self.gauss, z), lambda k, c: weights[k][(c - first) % n]
        )
        return unscaled(self.gauss.one * sweep(weighted, self.arithmetic, self.layout))

    def holds(self, root: SimpleRoot, weights: Weights) -> bool:
        """Say whether the weighted sum of the equations of ``root`` vanishes."""
        n, period, (*first, last) = self.lattice.n, self.lattice.period, dict(root.coroot)
        a, b, c = zip(
            *(equation_factors(root, m, self.gauss, self.z) for m in track(range(n), "residue")),
            strict=True,
        )

        def weight(*own: int) -> RingElement:
            """The part with these exponents stands in its own equation, and in that of its reflection."""
            coset = (0,) * (last + 1 - len(own)) + own
            terms = (a, coset), (b, root.reflect(coset))
            return sum(
                math.prod(
                    (weights[k][e[k] % period] for k in (*first, last)),
                    start=x[root.pairing(e) % n],
                )
                for x, e in terms
            )

        left, before, after = 0, weights[: last - len(first)], weights[last + 1 :]
        for start in product(self._occurring_exponents(), repeat=len(first)):
            fixed = [_only(d, [1] * period) for d in start]
            left += self._sum(
                self.z, [*before, *fixed, [weight(*start, e) for e in range(period)], *after]
            )
        return left == c[0] * self._sum(root.reflect_point(self.z), weights)

    def _occurring_exponents(self) -> set[int]:
        reach = min(self.lattice.top[0], self.lattice.period)
        return {e % self.lattice.period for e in range(-reach, reach + 1)}

    def failing_coset(self, root: SimpleRoot) -> tuple[int, ...]:
        """Narrow a failure of the weighted sum down to one equation."""
        weights, coset = list(self.weights), []
        for k, row in enumerate(self.weights):
            for e in range(self.lattice.period):
                weights[k] = _only(e, row)
                if not self.holds(root, weights):
                    coset.append(e)
                    break
        return tuple(coset)


def _only(e: int, weights: list[RingElement]) -> list[RingElement]:
    return [weight if k == e else 0 for k, weight in enumerate(weights)]


def _miss_probability(lattice: Lattice) -> float:
    """Bound the chance that one trial misses a false equation."""
    r, n = lattice.rank, lattice.n
    # Clear denominators, then add the degrees in the z's, in the x's, and in v and the g's.
    degree = 2 * r * (lattice.top[0] + 1) + 4 * n + r + (r * r + 1) * (n + 1)
    # The prime may divide every coefficient. Each state gives at most 2^(r^2) signed monomials.
    bits = log_patterns(lattice.top) / math.log10(2) + r * r + 3
    if lattice.reflecting is not None:
        # Each bend has a denominator, a few terms, and a few ways to turn.
        degree, bits = degree + 8 * r * (n + 2), bits + 8 * r
    # A user's table adds at most the degree and the bits of all its weights, at every vertex.
    own = [w.ratio for table in lattice.tables for w in (table.own or {}).values()]
    sites = r * (2 * lattice.top[0] + 1)
    for part in (x for ratio in own for x in (ratio.numerator, ratio.denominator)):
        degree += 4 * sites * (n + 1) * int(part.total_degree())
        bits += 2 * sites * int(sum(map(abs, part.coeffs()))).bit_length()
    return min(1.0, degree / (2**30 - 1) + bits / 30 / PRIME_COUNT)


def check_at_points(lattice: Lattice, points: int, limit: Limit) -> CheckResult:
    """Check the equations of every root and all charges at ``points`` random points."""
    require_sweep(lattice, limit)
    # Each sum draws or combines a weight for every residue, which costs about 100 array entries.
    sums = lattice.rank * min(lattice.n, 2 * lattice.top[0] + 1)
    size = math.log10(100 * lattice.n * sums)
    require_size(size, limit, "a random point", "steps", "try a smaller n")
    layout = list(geometries(*lattice.outline))
    for done in track(range(points), "point"):
        trial = _Trial(lattice, layout)
        for root in lattice.simple_roots:
            if not trial.holds(root, trial.weights):
                failure = {"root": root.i, "charges": lattice.charges(trial.failing_coset(root))}
                return CheckResult(EQUATIONS, equation_count(lattice), failure, points=done + 1)
    bound = max(_miss_probability(lattice) ** points, sys.float_info.min)
    return CheckResult(EQUATIONS, equation_count(lattice), points=points, error_bound=bound)
