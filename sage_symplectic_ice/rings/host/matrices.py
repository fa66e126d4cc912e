"""
Matrices over the package's rings: their rank, kernel, minimal polynomial and eigenvalues.

Sage finds a rank from an echelon form, which a Laurent ring lacks, and eigenvalues in an algebraic
closure, which none of these rings has. It asks a ring for neither, nor for the class of its
matrices. So the function that picks that class is wrapped, and gives every other ring what it gave
before.
"""

import copy
import copyreg
from collections.abc import Callable
from functools import cache, wraps

from sage.all import MatrixSpace, RingElement, SageObject, Sequence
from sage.matrix import matrix_space
from sage.matrix.matrix2 import Matrix
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.parent import Parent
from sage.structure.sequence import Sequence_generic

from ..variables import HasVariables
from .wider import WiderField

# The rows and columns at which a matrix is subdivided, and whether it is immutable.
_State = tuple[tuple[list[int], list[int]], bool]
# Under this key a matrix may cache a function that gives its determinant. Sage drops it at any change.
KNOWN_DETERMINANT = "determinant, as a function"
_NEED_A_FIELD = (
    "pivots",
    "kernel",
    "left_kernel",
    "right_kernel",
    "right_kernel_matrix",
    "eigenspaces_left",
    "left_eigenspaces",
    "eigenvectors_left",
    "left_eigenvectors",
)


class _SavedAsStock(type(Matrix)):  # type: ignore[misc]
    """A saved matrix space names its class of matrices, and must name only Sage's."""


copyreg.pickle(_SavedAsStock, lambda cls: (copy.copy, (cls.__base__,)))


def _minpoly(self: Matrix, var: str = "x", **options: object) -> Polynomial:
    """Return the minimal polynomial over the fraction field. Sage's need not be monic."""
    polynomial = Matrix.minpoly(self.matrix_over_field(), var, **options)
    return polynomial.monic().change_ring(self.base_ring())


@wraps(Matrix.determinant)
def _determinant(self: Matrix, *arguments: object, **options: object) -> RingElement:
    if (known := self._get_cache().get(KNOWN_DETERMINANT)) is not None:
        return known()
    return super(type(self), self).determinant(*arguments, **options)


def _over_fractions(name: str) -> Callable[..., object]:
    """Return Sage's method of this name, run over the fraction field."""

    @wraps(getattr(Matrix, name))
    def method(self: Matrix, *arguments: object, **options: object) -> object:
        return getattr(self.matrix_over_field(), name)(*arguments, **options)

    return method


def _eigenvalues(
    self: Matrix, extend: bool = True, algorithm: str | None = None
) -> Sequence_generic:
    r"""
    Return the eigenvalues with their multiplicities, or raise if one is not in the base ring.

    With ``extend=False``, return those that are in it.

    EXAMPLES::

        sage: from sage_symplectic_ice import laurent_ring
        sage: z1, z2 = laurent_ring(3, 2).gens()
        sage: set(matrix([[z1, z2], [z2, z1]]).eigenvalues()) == {z1 + z2, z1 - z2}
        True
    """
    if algorithm not in (None, "sage"):
        raise NotImplementedError(
            f"algorithm={algorithm!r} is for matrices of numbers; leave it out"
        )
    values = Sequence(root for root, count in self.charpoly().roots() for _ in range(count))
    if extend and (missing := self.nrows() - len(values)):
        raise NotImplementedError(
            f"{missing} of the eigenvalues are not rational functions over the Gauss sums; fcp() "
            "gives their polynomials, and extend=False the other eigenvalues. For numbers, first "
            "give values with specialization()"
        )
    return values


def _reduce(self: Matrix, protocol: int) -> tuple[MatrixSpace, tuple[object], _State]:
    # Sage's own pickle would come back in the stock class, without these methods.
    entries = self.dict() if self.is_sparse() else self.list()
    return self.parent(), (entries,), (self.subdivisions(), self.is_immutable())


def _restore(self: Matrix, state: _State) -> None:
    subdivisions, is_immutable = state
    if any(subdivisions):
        self.subdivide(*subdivisions)
    if is_immutable:
        self.set_immutable()


def _test_category(self: Matrix, **options: object) -> None:
    """Run Sage's test for a compiled class. Like one, this looks up its category's methods."""
    tester = self._tester(**options)
    SageObject._test_category(self, tester=tester)
    tester.assertTrue(hasattr(self, "_dummy_attribute"))


@cache
def _own_class(stock: type, is_own: bool, is_field: bool) -> type:
    # Without a __dict__, Sage uses a class as it is. It would derive any other once for each
    # space, and then refuse to multiply matrices of two shapes.
    members = {
        "__slots__": (),
        "__reduce_ex__": _reduce,
        "__setstate__": _restore,
        "_test_category": _test_category,
    }
    if is_own:
        members |= {"determinant": _determinant, "eigenvalues": _eigenvalues, "minpoly": _minpoly}
    if not is_field:
        members |= {name: _over_fractions(name) for name in _NEED_A_FIELD}
    return _SavedAsStock(stock.__name__, (stock,), members)


_stock_choice = matrix_space.get_matrix_class


@wraps(_stock_choice)
def _matrix_class(R: Parent, *arguments: object, **options: object) -> type:
    chosen = _stock_choice(R, *arguments, **options)
    is_wider = isinstance(R, LaurentPolynomialRing_generic) and isinstance(
        R.base_ring(), WiderField
    )
    if (is_wider or isinstance(R, HasVariables)) and not isinstance(chosen, _SavedAsStock):
        return _own_class(chosen, not is_wider, R.is_field())
    return chosen


matrix_space.get_matrix_class = _matrix_class
