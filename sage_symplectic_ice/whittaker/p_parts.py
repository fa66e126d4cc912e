"""The coefficients H(p^k; p^ell) of a cover, from its Whittaker function."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from sage.all import ZZ, Integer, RingElement

from ..core.operators import hecke
from ..core.polynomials.flat import FlatLaurent
from ..core.polynomials.reading import Slab, slabs
from ..core.roots.datum import RootDatum
from ..rings.field import GaussSumField
from ..rings.terms import CoefficientReader, reading
from ..support.arguments import Vector
from ..support.limits import Limit
from ..support.progress import job, track
from ..support.types import IntegerLike
from .gauss_values import unnormalizer


def in_simple_roots(datum: RootDatum, exponents: np.ndarray) -> np.ndarray:
    """Return the k of each row of ``exponents``, which are those of elements of the root lattice."""
    inverse, denominator = datum.inverse_cartan
    units = np.eye(datum.size, dtype=np.int64).tolist()
    return (
        exponents
        @ (np.array([datum.pairings(tuple(x)) for x in units]) @ np.array(inverse))
        // denominator
    )


def _slabs_with_k(
    datum: RootDatum, top: Vector, f: FlatLaurent
) -> Iterator[tuple[np.ndarray, Slab]]:
    for part in track(f.parts.values(), "part", len(f.parts)):
        for slab in slabs(f.ring, part):
            yield in_simple_roots(datum, slab.exponents + np.array(top) - f.shift), slab


@job("p-part")
def p_part_table(
    datum: RootDatum,
    top: Vector,
    n: int,
    q: IntegerLike | None,
    numerical: bool,
    limit: Limit,
    step: int = 1,
) -> dict[tuple[Integer, ...], RingElement]:
    """Return the nonzero H in the order of their k. With ``step=-1``, each k is written backwards."""
    field = GaussSumField(n)
    unnormalized = unnormalizer(field, q, numerical, limit)
    f = hecke.spherical_sum(top, n, limit, datum)
    reader, depths, values = CoefficientReader(field, f.ring, f.ring.one), [], []
    known: dict[tuple[int, int], RingElement] = {}
    for k, slab in _slabs_with_k(datum, top, f):
        depths.append(k[:, ::step])
        if q is None:
            values += reader(slab, -k.sum(axis=1))
            continue
        # The reader keeps its coefficients, and makes equal ones one object.
        for c, total in track(
            zip(reader(slab), k.sum(axis=1).tolist(), strict=True), "coefficient"
        ):
            if (key := (id(c), total)) not in known:
                known[key] = unnormalized(c, total)
            values.append(known[key])
    every = np.concatenate(depths)
    order, integer = np.lexsort(every.T[::-1]), cache(ZZ)
    with reading():
        keys = zip(*(map(integer, column) for column in every[order].T.tolist()), strict=True)
        return dict(
            track(zip(keys, map(values.__getitem__, order.tolist()), strict=True), "coefficient")
        )
