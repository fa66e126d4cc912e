r"""
The orbits of the Weyl group on the cosets, and the Whittaker functionals of a theta representation.

At an exceptional point each `M_s` has rank 1 on a pair of cosets. A functional of theta is a row vector
`c` that is a combination of the rows of every `M_s`. With `t = z^\alpha` and `m = \langle y, \alpha^\vee \rangle - 1`,
that asks for

.. MATH::

    c(s[y]) = g(Qm) \, t^{-1-[-m-1]} \, c(y), \qquad c(y) = 0 \text{ if } n_\alpha \text{ divides } m.

So an orbit has one functional if no such `m` occurs in it and the factors multiply to 1 round every loop,
and else none. That product is a root of unity, since a stabiliser is finite. The Gauss sums and the root
of `v` generate no root of unity but 1, so only the powers of the `\zeta_i` need to be added up.

EXAMPLES:

The three cosets of SL(2) at `n = 3` make a free orbit and a fixed point::

    sage: from sage_symplectic_ice.core.operators.theta import orbit_labels, theta_orbits
    sage: from sage_symplectic_ice.core.roots.cosets import ROOTS, Cosets
    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: cosets = Cosets(standard_datum('A', 1r), 3r, ROOTS)
    sage: orbit_labels(cosets, None).tolist(), theta_orbits(cosets, [0r], None).tolist()
    ([0, 0, 2], [0])
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...support.limits import Limit, require_size
from ...support.memory import require_room
from ...support.progress import tick
from ..roots.cosets import Cosets
from ..roots.datum import SimpleRoot, period


class _Reflection(NamedTuple):
    """For each coset, the number of its image, and its m modulo n_alpha."""

    images: np.ndarray
    m: np.ndarray


def _reflection(cosets: Cosets, box: np.ndarray, root: SimpleRoot) -> _Reflection:
    (alpha, pairings), exponent = cosets.in_basis(root), cosets.invariants[0]
    m = (np.array(pairings) @ box - 1) % root.period(cosets.n)
    moved = box - np.outer(alpha, m)
    for i, row in enumerate(cosets.hermite):
        tick()
        times, moved[i] = np.divmod(moved[i] % exponent, row[i])
        for j in (j for j in range(i + 1, len(row)) if row[j]):
            moved[j] = (moved[j] - times * row[j]) % exponent
    images = np.zeros_like(m)
    for side, coordinate in zip(cosets.sides, moved, strict=True):
        images = images * side + coordinate
    return _Reflection(images, m)


def _reflections(cosets: Cosets, limit: Limit) -> list[_Reflection]:
    entries = 6 * len(cosets.sides) * cosets.count
    require_size(
        math.log10(entries), limit, "finding the orbits", "array entries", "try a smaller n"
    )
    require_room(8 * entries)
    box, rest = np.empty((len(cosets.sides), cosets.count), dtype=np.int64), np.arange(cosets.count)
    for i in reversed(range(len(box))):
        rest, box[i] = np.divmod(rest, cosets.sides[i])
    return [_reflection(cosets, box, root) for root in cosets.datum.simple_roots]


def _spread(
    reflections: Sequence[_Reflection], steps: Sequence[np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the least coset in the orbit of each, and the sum of the ``steps`` along one way from that."""
    labels = np.arange(len(steps[0]))
    sums, is_moving = np.zeros_like(labels), True
    while is_moving:
        is_moving = False
        for (images, _), step in zip(reflections, steps, strict=True):
            tick()
            sources = np.flatnonzero(labels < labels[images])
            labels[images[sources]], sums[images[sources]] = (
                labels[sources],
                sums[sources] + step[sources],
            )
            is_moving |= bool(len(sources))
    return labels, sums


def orbit_labels(cosets: Cosets, limit: Limit) -> np.ndarray:
    """Return for each coset the number of the first in its orbit."""
    reflections = _reflections(cosets, limit)
    return _spread(reflections, [x.m for x in reflections])[0]


def theta_orbits(cosets: Cosets, turns: Sequence[int], limit: Limit) -> np.ndarray:
    """Return the first coset of each orbit that has a functional, where zeta_i has these ``turns``."""
    reflections, order, steps = _reflections(cosets, limit), period(cosets.datum.form, cosets.n), []
    for root, turn, (_, m) in zip(cosets.datum.simple_roots, turns, reflections, strict=True):
        # Modulo n_alpha, the power of t is m.
        n_alpha = root.period(cosets.n)
        steps.append(m * (turn % n_alpha) % n_alpha * (order // n_alpha))
    labels, sums = _spread(reflections, steps)
    has_one = labels == np.arange(len(labels))
    for (images, m), step in zip(reflections, steps, strict=True):
        has_one[labels[(m == 0) | ((sums + step - sums[images]) % order != 0)]] = False
    return np.flatnonzero(has_one)
