"""Matrices of numbers. They are dense where that fits, since Sage's sparse ones have faults."""

from collections.abc import Iterable, Mapping

from sage.all import QQ, MatrixSpace, Parent, RingElement
from sage.structure.element import Matrix

from ...support.memory import require_room
from ..irrational import is_number_field
from .floats import tracks_precision

# Over QQ a sparse matrix can have a wrong echelon form, and over RDF wrong eigenvalues.
MOST_DENSE_ROWS = 4096
_BYTES_PER_NUMBER = 80


def _has_inexact_zero(ring: Parent, values: Iterable[RingElement]) -> bool:
    """A sparse matrix would take O(5^3) for an exact 0."""
    if not tracks_precision(ring):
        return False
    return any(not x and repr(x) != repr(ring.zero()) for x in values)


def matrix_of(
    ring: Parent,
    shape: tuple[int, int],
    entries: Mapping[tuple, RingElement],
    sparse: bool | None,
    is_sparse_by_default: bool,
) -> Matrix:
    """Return the matrix with these elements of ``ring``, and 0 elsewhere. ``sparse`` is a user's."""
    if sparse not in (None, True, False):
        raise TypeError(f"sparse must be True, False or None, got {sparse!r}")
    if _has_inexact_zero(ring, entries.values()):
        if sparse:
            raise ValueError(
                "an entry is 0 only to its precision, which a sparse matrix would take for an "
                "exact 0; leave out sparse=True"
            )
        sparse = False
    if is_sparse_by_default if sparse is None else sparse:
        return MatrixSpace(ring, *shape, sparse=True)(dict(entries), coerce=False)
    width = ring.absolute_degree() if is_number_field(ring) else 1
    size = _BYTES_PER_NUMBER if QQ.has_coerce_map_from(ring) or width > 1 else 16
    require_room(size * width * shape[0] * shape[1])
    matrix = MatrixSpace(ring, *shape)(0).__copy__()
    for place, x in entries.items():
        matrix[place] = x
    return matrix
