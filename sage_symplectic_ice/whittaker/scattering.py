"""Kazhdan-Patterson scattering: the coefficients tau and the matrices M_w."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import product

from sage.all import matrix
from sage.structure.element import Matrix

from ..core.operators.kazhdan_patterson import Scattering, determinant_factors, taus
from ..core.polynomials.flat import flat_ring
from ..core.polynomials.ratios import Ratio
from ..core.roots.cosets import INTEGERS, Cosets
from ..core.roots.datum import RootDatum, type_c
from ..core.roots.words import Word, word_of
from ..rings.factored import Powers
from ..rings.functions import GaussSumFunction
from ..rings.host.matrices import KNOWN_DETERMINANT
from ..rings.laurent import laurent_ring
from ..rings.wrapping import rational_function
from ..support.arguments import Vector, exponent_vector, positive, simple_index
from ..support.limits import DEFAULT_LIMIT, Limit, require_size
from ..support.progress import job, track
from ..support.public import public
from ..support.types import IntegerLike, ShapeLike, WeylElementLike
from .operators import ring_of_datum


def require_matrix(datum: RootDatum, word: Word, log_rows: float, limit: Limit) -> None:
    """Refuse a matrix that is too large. A row has at most 2^length entries, each with about as many terms."""
    longest = {"A": datum.rank * datum.size // 2, "E": 120, "F": 24, "G": 6}.get(
        datum.family, datum.rank**2
    )
    log_branches = min(len(word), longest) * math.log10(2)
    size = log_rows + min(log_rows, log_branches) + log_branches + 1.5
    require_size(
        size, limit, "the scattering matrix", "terms", "call tau1() and tau2() for its factors"
    )


def determinant_on(cosets: Cosets, word: Word, exponents: Sequence[Vector]) -> Powers:
    """Return the factors of the determinant of :func:`matrix_on_cosets`."""
    counts = {x: Counter(x.pairing(e) % x.period(cosets.n) for e in exponents) for x in set(word)}
    return determinant_factors(cosets, word, counts)


@job("scattering matrix")
def matrix_on_cosets(
    cosets: Cosets, word: Word, exponents: Sequence[Vector], prints_factors: bool
) -> Matrix:
    """Return M_w on whole orbits, in the order of the ``exponents``, which are the ``y - rho``."""
    ring = ring_of_datum(cosets.datum, cosets.n)
    flat = ring._variables.flat
    index = {cosets.key(e): k for k, e in enumerate(track(exponents, "coset"))}
    scattering, converted, entries = (
        Scattering(flat, word, cosets.key),
        dict[tuple[str, str], GaussSumFunction](),
        {},
    )
    for e, column in track(index.items(), "column"):
        for row, entry in scattering({e: Ratio(flat.one)}).items():
            key = str(entry.numerator), str(entry.denominator)
            if key not in converted:
                converted[key] = rational_function(ring, entry)
            entries[index[row], column] = converted[key]
    result = matrix(ring.fraction_field(), len(index), len(index), entries, sparse=True)
    result._get_cache()[KNOWN_DETERMINANT] = lambda: ring.fraction_field()._product(
        determinant_on(cosets, word, exponents), prints_factors
    )
    return result


def _tau(
    which: int, i: IntegerLike, e: ShapeLike, n: IntegerLike, modified: bool
) -> GaussSumFunction:
    n, e = positive(n, "n"), exponent_vector(e, None, name="e")
    if modified and n % 2 == 0:
        raise ValueError(f"n must be odd for the modified tau, got {n}; leave out modified=True")
    index = simple_index(i, len(e))
    root, flat = type_c(len(e)).simple_roots[index - 1], flat_ring(n, len(e))
    m = root.pairing(tuple((x + n // 2) % n - n // 2 for x in e))
    tau, t = taus(flat, root, m, flat.ratio_z)[which], root.monomial(flat.ratio_z)
    if modified:
        tau *= t if which else t ** (n * (m >= 0) - (-m - 1) % n)
    return rational_function(laurent_ring(n, len(e)), tau)


@public
def tau1(i: IntegerLike, e: ShapeLike, n: IntegerLike, modified: bool = False) -> GaussSumFunction:
    r"""
    Return `\tau^1 = (1-v) t^{[-m-1]} / (1 - v x)`, for the simple root `i` and the exponents `e`.

    Here `t = z^\alpha`, `x = t^{n_\alpha}`, `m = \langle e, \alpha^\vee \rangle`, the residue is
    modulo `n_\alpha`, and the rank is the length of `e`. For odd `n`, with ``modified=True``,
    return `\hat\tau^1`, for the residues of `e` that are nearest to 0.

    EXAMPLES::

        sage: from sage_symplectic_ice import tau1
        sage: tau1(1, [1], 3)
        ((-v + 1)*z1^2)/((-v)*z1^6 + 1)
    """
    return _tau(0, i, e, n, modified)


@public
def tau2(i: IntegerLike, e: ShapeLike, n: IntegerLike, modified: bool = False) -> GaussSumFunction:
    r"""
    Return `\tau^2 = g(Qm) t^{-1} (1 - x) / (1 - v x)`, or `\hat\tau^2`; see :func:`tau1`.

    EXAMPLES::

        sage: from sage_symplectic_ice import tau2
        sage: tau2(1, [2], 3, modified=True)
        ((-g1)*z1^6 + g1)/((-v)*z1^6 + 1)
    """
    return _tau(1, i, e, n, modified)


@public
def scattering_matrix(
    w: WeylElementLike, rank: IntegerLike, n: IntegerLike, limit: Limit = DEFAULT_LIMIT
) -> Matrix:
    r"""
    Return the sparse `n^r \times n^r` matrix `M_w(z)` with `W(wz) = M_w(z) W(z)`.

    Here `W_e` is `z^\rho` times the part of `Z_\lambda` with exponents `e` modulo `n`. Rows and
    columns are in the order of ``itertools.product(range(n), repeat=rank)``.

    This is :meth:`MetaplecticPrincipalSeries.scattering_matrix` for `SO(2r+1)`, whose lattice is `\ZZ^r`, with
    `y = e + \rho`. For even `n` that group has no such cover: read the `2n`-fold one with `Q` doubled.

    EXAMPLES::

        sage: from sage_symplectic_ice import scattering_matrix, tau2
        sage: M = scattering_matrix(1, 1, 3)
        sage: M.dimensions(), M[1, 2] == tau2(1, [1], 3)
        ((3, 3), True)
        sage: scattering_matrix([1, 1], 1, 3).is_one()
        True
    """
    rank, n = positive(rank, "rank"), positive(n, "n")
    word = word_of(w, datum := type_c(rank))
    require_matrix(datum, word, rank * math.log10(n), limit)
    return matrix_on_cosets(
        Cosets(datum, n, INTEGERS), word, list(product(range(n), repeat=rank)), prints_factors=False
    )
