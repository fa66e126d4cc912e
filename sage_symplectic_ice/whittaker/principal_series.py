"""The principal series of a cover: its cosets, scattering matrices and theta representations."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import cast

from sage.all import (
    QQ,
    ZZ,
    Factorization,
    Graphics,
    Integer,
    Rational,
    SageObject,
    UniqueRepresentation,
)
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import Matrix

from ..core.operators import hecke
from ..core.operators.kazhdan_patterson import determinant_factors, first_scattering_failure, taus
from ..core.operators.theta import orbit_labels, theta_orbits
from ..core.polynomials.flat import FlatLaurent, flat_ring
from ..core.polynomials.graded import times
from ..core.roots.datum import period
from ..core.roots.words import word_of
from ..drawing.coset_plane import coset_plane
from ..drawing.graphics import graphics
from ..rings.factored import Powers
from ..rings.functions import GaussSumFunction
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..rings.wrapping import laurent_polynomial, rational_function
from ..support.arguments import Vector, integers
from ..support.limits import DEFAULT_LIMIT, Limit, require_size
from ..support.progress import job, track
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike, NumberLike, ShapeLike, WeylElementLike
from .coset_list import CosetList
from .covering import Covering
from .groups import Group, checked_cosets, read_group, read_twist
from .scattering import determinant_on, matrix_on_cosets, require_matrix
from .weight_lattice import Weight

# A weight of Sage's, or a dot in a picture, takes as much memory as 10**this many terms.
_LOG_WEIGHT_COST, _LOG_DOT_COST = 2, 5


@public
class MetaplecticPrincipalSeries(UniqueRepresentation, SageObject):
    r"""
    The unramified principal series of a cover of one group. See :doc:`/theta`.

    Get it from :meth:`MetaplecticCover.principal_series`. The group has a lattice `Y` of cocharacters with a
    form `B`, and a Whittaker functional for each coset of `Y_n = \{y : B(y, Y) \equiv 0 \bmod n\}`.
    A ``y`` or a ``lam`` is an element of `Y`, given as any weight of the cover is. For SL and PGL only its
    pairings count.

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover
        sage: series = MetaplecticCover('Sp(4)', 5).principal_series(); series
        Principal series of the 5-fold cover of Sp(4)
        sage: len(series.cosets()), series.theta_dimension()
        (25, 1)
    """

    @staticmethod
    def __classcall_private__(
        cls: type,
        cover: Covering,
        group: str | None = None,
        b: NumberLike = 0,
        c: "NumberLike | None" = None,
    ) -> "MetaplecticPrincipalSeries":
        if not isinstance(cover, Covering):
            raise TypeError(f"a principal series needs a MetaplecticCover, got {cover!r}")
        chosen = read_group(group, cover._datum)
        twist = read_twist(chosen, cover._datum, b, c)
        return UniqueRepresentation.__classcall__(cls, cover, chosen, twist)

    def __init__(
        self,
        cover: Covering,
        group: str | None = None,
        b: NumberLike = 0,
        c: "NumberLike | None" = None,
    ) -> None:
        # The signature is the one that callers see. __classcall_private__ has read the arguments.
        self._group, twist = cast(tuple[Group, Fraction], (group, b))
        self._cover, self._datum, self._weights = cover, cover._datum, cover._weights
        self._cosets = checked_cosets(self._group, self._datum, cover._n, twist)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return MetaplecticPrincipalSeries, (self._cover, self._group.name, QQ(self._cosets.b))

    def _repr_(self) -> str:
        form, b = self._datum.form, self._cosets.b
        given = [f"Q = {form}"] * (form != 1) + [f"b = {b}"] * bool(b)
        where = f", with {' and '.join(given)}" * bool(given)
        return f"Principal series of the {self._cosets.n}-fold cover of {self._group.name}{where}"

    def _latex_(self) -> str:
        name = self._group.name.replace(" ", r"\ ")
        return rf"I(z) \text{{ on }} \widetilde{{\mathrm{{{name}}}}}^{{({self._cosets.n})}}"

    def _in_lattice(self, exponents: Vector, name: str) -> Vector:
        if self._cosets.coordinates(exponents) is None:
            basis = ", ".join(str(self._weights.weight(x)) for x in self._cosets.basis)
            raise ValueError(
                f"{name} = {self._weights.weight(exponents)} is not in the lattice of {self._group.name}, "
                f"which has the basis {basis}"
            )
        return exponents

    def _element(self, y: ShapeLike, name: str) -> Vector:
        is_gl = self._group.name.startswith("GL")
        return self._in_lattice(self._weights.exponents(y, name, by_pairings=not is_gl), name)

    def _require_listing(self, log_cost: float, limit: Limit, what: str) -> None:
        size = math.log10(self._cosets.count) + log_cost
        require_size(size, limit, what, "entries", "try a smaller n")

    def _parts(self, lam: ShapeLike, limit: Limit) -> FlatLaurent:
        """Return W_lambda, in parts by the keys of the cosets."""
        exponents = self._element(lam, "lambda")
        top = self._cover._top(self._weights.weight(exponents))
        return hecke.spherical_sum(top, self._cosets.n, limit, self._datum, self._cosets.key)

    def cover(self) -> Covering:
        r"""
        Return the cover.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 7).principal_series().cover()
            7-fold cover of G2, with weights of type G2
        """
        return self._cover

    def form(self, x: ShapeLike, y: ShapeLike) -> Rational:
        r"""
        Return `B(x, y)`.

        EXAMPLES:

        Kazhdan and Patterson's form is `x \cdot y - (1 + 2c) (\sum x) (\sum y)`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A2', 3).principal_series('GL', c=1).form([1, 0, 0], [1, 1, 0])
            -5
        """
        return QQ(self._cosets.form(self._element(x, "x"), self._element(y, "y")))

    def cosets(self) -> CosetList:
        r"""
        Return one weight for each coset, in the order of the rows of a :meth:`scattering_matrix`.

        This is a sequence that lists nothing: ``len``, ``cardinality()``, ``index(y)`` and ``[k]`` come at once.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1', 6).principal_series('SL').cosets()
            [(0, 0), (1, -1), (2, -2)]
            sage: MetaplecticCover('E8', 1000).principal_series().cosets().cardinality() == 1000^8
            True
        """
        return CosetList(self)

    def coset(self, y: ShapeLike) -> Weight:
        r"""
        Return the one of :meth:`cosets` that stands for ``y``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1', 6).principal_series('SL').coset([-1, 1])
            (2, -2)
        """
        return self._weights.weight(self._cosets.representative(self._element(y, "y")))

    @job("orbits")
    def orbits(self, limit: Limit = DEFAULT_LIMIT) -> list[list[Weight]]:
        r"""
        Return the orbits on :meth:`cosets` of `s[y] = s(y - \rho) + \rho`, in the order of their first cosets.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1', 3).principal_series('SL').orbits()
            [[(0, 0), (1, -1)], [(2, -2)]]
        """
        self._require_listing(_LOG_WEIGHT_COST, limit, "the list of orbits")
        orbits, labels = defaultdict(list), orbit_labels(self._cosets, limit).tolist()
        for label, y in zip(track(labels, "coset"), self.cosets(), strict=True):
            orbits[label].append(y)
        return list(orbits.values())

    def dual_type(self) -> CartanType_abstract:
        r"""
        Return the Cartan type of the cover's dual group, whose simple roots are the `n_\alpha \alpha`.

        They keep their labels, so in types F and G it may be Sage's relabelled dual type.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: [MetaplecticCover('Sp(6)', n).principal_series().dual_type() for n in (3, 4)]
            [['B', 3], ['C', 3]]
        """
        n, form, kind = self._cosets.n, self._datum.form, self._cover._type
        ratio = {"B": 2, "C": 2, "F": 2, "G": 3}.get(self._datum.family)
        return kind.dual() if ratio and period(form, n) % ratio == 0 else kind

    @job("Whittaker functions")
    def whittaker_functions(
        self, lam: ShapeLike, limit: Limit = DEFAULT_LIMIT
    ) -> dict[Weight, GaussSumLaurentPolynomial]:
        r"""
        Return for each coset the terms `W_y` of `z^\rho W_\lambda` whose exponents lie in it, 0 included.

        EXAMPLES:

        For SL(2), `z^\rho W_0` is `1 + g(1) z^\alpha`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A1', 3).principal_series('SL').whittaker_functions([0, 0])
            {(0, 0): 1, (1, -1): g1*z1*z2^-1, (2, -2): 0}
        """
        self._require_listing(_LOG_WEIGHT_COST, limit, "a function for each coset")
        f, ring, cosets = self._parts(lam, limit), self._cover.laurent_ring(), self._cosets
        rho = f.ring.monomial(self._datum.rho)
        parts = {
            cosets.index(cosets.plus_rho(key)): laurent_polynomial(
                ring, [times(part, rho)], f.denominator
            )
            for key, part in track(f.parts.items(), "part")
        }
        listed = track(iter(self.cosets()), "coset", cosets.count)
        return {y: parts.get(k, ring.zero()) for k, y in enumerate(listed)}

    def _tau(self, which: int, i: Hashable, y: ShapeLike) -> GaussSumFunction:
        (root,), flat = word_of([i], self._datum), flat_ring(self._cosets.n, self._datum.size)
        m = root.pairing(self._element(y, "y")) - 1
        return rational_function(
            self._cover.laurent_ring(), taus(flat, root, m, flat.ratio_z)[which]
        )

    def tau1(self, i: Hashable, y: ShapeLike) -> GaussSumFunction:
        r"""
        Return `\tau^1 = (1-v) t^{[-m-1]} / (1 - v x)`, the entry of `M_{s_i}` in the row and column of ``y``.

        Here `t = z^\alpha`, `x = t^{n_\alpha}`, `m = \langle y, \alpha^\vee \rangle - 1`, and the residue is
        modulo `n_\alpha`. If `s[y]` is in the coset of `y`, the entry is the sum of this and :meth:`tau2`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('Sp(2)', 3).principal_series().tau1(1, [1])
            ((-v + 1)*x1^2)/((-v)*x1^6 + 1)
        """
        return self._tau(0, i, y)

    def tau2(self, i: Hashable, y: ShapeLike) -> GaussSumFunction:
        r"""
        Return `\tau^2 = g(Qm) t^{-1} (1 - x) / (1 - v x)`, the entry in the row of `y` and the column of `s[y]`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('Sp(2)', 3)
            sage: g, t = cover.base_field().g, cover.monomial([1])
            sage: cover.principal_series().tau2(1, [1]) == g(1) / t * (1 - t^3) / (1 + g(0)*t^3)
            True
        """
        return self._tau(1, i, y)

    def _orbit(self, y: ShapeLike, limit: Limit) -> list[Vector]:
        size = min(math.log10(self._cosets.count), math.log10(self._datum.weyl_order))
        require_size(size + _LOG_WEIGHT_COST, limit, "the orbit", "entries", "try a smaller rank")
        with job("orbit"):
            return self._cosets.orbit(self._element(y, "y"))

    def scattering_matrix(
        self, w: WeylElementLike, limit: Limit = DEFAULT_LIMIT, orbit: "ShapeLike | None" = None
    ) -> Matrix:
        r"""
        Return the sparse matrix `M_w(z)` with `W(wz) = M_w(z) W(z)`, where `W` is the column of the `W_y`.

        It has one block for each of the :meth:`orbits`. With a ``y`` for ``orbit``, return only its block.
        Its ``det()`` comes at once, and prints as a product.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: series = MetaplecticCover('G2', 2).principal_series()
            sage: series.scattering_matrix([1, 2] * 3) == series.scattering_matrix([2, 1] * 3)
            True
            sage: series.scattering_matrix(1, orbit=[0, 0, 0]).dimensions()
            (3, 3)
        """
        word, cosets = word_of(w, self._datum), self._cosets
        block = None if orbit is None else self._orbit(orbit, limit)
        require_matrix(self._datum, word, math.log10(len(block) if block else cosets.count), limit)
        elements = block or map(cosets.element, range(cosets.count))
        return matrix_on_cosets(
            cosets, word, list(map(cosets.less_rho, elements)), prints_factors=True
        )

    @job("determinant")
    def scattering_determinant(
        self, w: WeylElementLike, limit: Limit = DEFAULT_LIMIT, orbit: "ShapeLike | None" = None
    ) -> Factorization:
        r"""
        Return the determinant of the :meth:`scattering_matrix`, factored. It builds no matrix.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: series = MetaplecticCover('Sp(2)', 3).principal_series()
            sage: M = series.scattering_matrix(1)
            sage: series.scattering_determinant(1).value() == (M[0, 0]*M[1, 1] - M[0, 1]*M[1, 0]) * M[2, 2]
            True
        """
        word, cosets = word_of(w, self._datum), self._cosets
        powers: Powers
        if orbit is None:
            powers = determinant_factors(
                cosets, word, {x: cosets.pairing_counts(x) for x in set(word)}
            )
        else:
            powers = determinant_on(
                cosets, word, list(map(cosets.less_rho, self._orbit(orbit, limit)))
            )
        return self._cover.laurent_ring().fraction_field()._factorization(powers)

    @job("scattering")
    def check_scattering(
        self, lam: ShapeLike, w: "WeylElementLike | None" = None, limit: Limit = DEFAULT_LIMIT
    ) -> CheckResult:
        r"""
        Check `W(wz) = M_w(z) W(z)` exactly: for ``w``, or for every simple reflection, which implies it for all.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('A2', 2).principal_series('GL', c=0).check_scattering([2, 1, 0])
            The scattering relation: true in all 8 cases, checked exactly.
        """
        datum, statement = self._datum, "The scattering relation"
        words = [[root] for root in datum.simple_roots] if w is None else [word_of(w, datum)]
        f, cases = self._parts(lam, limit), len(words) * self._cosets.count
        for word in words:
            if (key := first_scattering_failure(f, word, datum.rho)) is not None:
                coset = self._weights.weight(self._cosets.plus_rho(key))
                letters = [datum.labels[root.i - 1] for root in word]
                return CheckResult(statement, cases, {"w": letters, "coset": coset})
        return CheckResult(statement, cases)

    def _turns(self, turns: "IntegersLike | Mapping[Hashable, IntegerLike] | None") -> Vector:
        labels = self._datum.labels
        if isinstance(turns, Mapping):
            word_of(list(turns), self._datum)
            turns = [turns.get(label, 0) for label in labels]
        given = [0] * len(labels) if turns is None else turns
        return integers(given, "turns (one for each simple root)", len(labels))

    @job("theta")
    def theta_dimension(
        self,
        turns: "IntegersLike | Mapping[Hashable, IntegerLike] | None" = None,
        limit: Limit = DEFAULT_LIMIT,
    ) -> Integer:
        r"""
        Return the number of Whittaker functionals of the theta representation, exactly.

        That is the rank of `M_{w_0}` where each `z^{\alpha_i}` is `\zeta_i v^{1/n_{\alpha_i}}`. It is found orbit
        by orbit, with no matrix. ``turns`` lists for each simple root the power of
        `e^{2 \pi i / n_{\alpha_i}}` that is `\zeta_i`, by default 0; a dictionary gives them by label.

        EXAMPLES:

        For GL(r), Kazhdan and Patterson found `\binom{n}{r} / \gcd(n, r - 1 + 2rc)`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('GL(3)', 6).principal_series('GL', c=0).theta_dimension()
            10

        The double cover of SL(2) has an even and an odd Weil representation. Here only one has a functional::

            sage: series = MetaplecticCover('A1', 2).principal_series('SL')
            sage: series.theta_dimension(), series.theta_dimension([1])
            (1, 0)
        """
        return ZZ(len(theta_orbits(self._cosets, self._turns(turns), limit)))

    def plot(self, limit: Limit = DEFAULT_LIMIT, **options: object) -> Graphics:
        r"""
        Return a picture of the cosets in rank 2, each by its element nearest to `\rho`, coloured by orbit.

        The cosets of a free orbit are large. GL(3) has a panel for each value of the sum of the coordinates.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 7).principal_series().plot()
            Graphics object consisting of ... graphics primitives
        """
        if self._datum.rank != 2:
            raise ValueError(f"plot() needs rank 2, got the {self}; orbits() lists the cosets")
        self._require_listing(_LOG_DOT_COST, limit, "the picture")
        labels = orbit_labels(self._cosets, limit).tolist()
        return graphics(coset_plane(self._cosets, labels), **options)
