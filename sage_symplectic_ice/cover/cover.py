"""A metaplectic cover of any split simple group."""

from itertools import combinations
from typing import cast

from sage.all import UniqueRepresentation

from ..core.roots.datum import standard_datum
from ..core.roots.words import labels_of
from ..core.tokuyama.blocks import FAMILIES
from ..dirichlet.polynomials import PolynomialsLike
from ..dirichlet.series import MetaplecticDirichletSeries
from ..ice.base import IceParent
from ..ice.reflecting import TypeBIce, TypeDIce
from ..ice.symplectic import SymplecticIce
from ..ice.type_a import TypeAIce
from ..support.arguments import integer, positive
from ..support.limits import DEFAULT_LIMIT, Limit, NotKnownError
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike, NumberLike, ShapeLike
from ..whittaker.cartan import CartanTypeLike, finite_type
from ..whittaker.covering import Covering
from ..whittaker.integral import WhittakerIntegral
from ..whittaker.principal_series import MetaplecticPrincipalSeries
from .crystal import CrystalMethods
from .functions import FunctionMethods

# Up to this rank every route takes a moment at lambda = 0.
_SMALL_RANK = 3


@public
class MetaplecticCover(UniqueRepresentation, FunctionMethods, CrystalMethods):
    r"""
    The `n`-fold cover of the split group whose *dual* group has this Cartan type.

    So the type is that of the weights `\lambda`: B belongs to `Sp(2r)`, and C to `Spin(2r+1)`. For odd
    `n` the cover of a spin group extends to the orthogonal group, which has the same functions.

    INPUT:

    - ``cartan_type`` -- an irreducible finite type, as ``'B3'``, ``['G', 2]`` or a ``CartanType``, or
      the name of the group that is covered, as ``'Sp(6)'``, ``'SO(7)'`` or ``'GL(3)'``
    - ``n`` -- the degree of the cover, odd or even
    - ``Q`` -- the value of the quadratic form on the short roots, any integer but 0

    Each method takes as ``lam`` a dominant weight of any of Sage's realisations, or its list of
    coordinates in Sage's ambient space, padded with zeros. In type A, fractional coordinates are moved
    along `(1, \dots, 1)` until the last is 0. It takes as ``w`` an element of a Weyl or Coxeter group of
    this type, the label of a simple reflection, or a word.

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover
        sage: MetaplecticCover('B3', 2)
        2-fold cover of Sp(6), with weights of type B3
        sage: MetaplecticCover('SO(7)', 3), MetaplecticCover('SO(7)', 2)
        (3-fold cover of Spin(7) or SO(7), with weights of type C3,
         2-fold cover of Spin(7), with weights of type C3)
    """

    @staticmethod
    def __classcall_private__(
        cls: type, cartan_type: CartanTypeLike, n: IntegerLike = 1, Q: IntegerLike = 1
    ) -> "MetaplecticCover":
        kind, degree = finite_type(cartan_type), positive(n, "n")
        if not (form := integer(Q, "Q")):
            raise ValueError(
                "Q must not be 0, since that cover splits; take n = 1 for the group itself"
            )
        return UniqueRepresentation.__classcall__(cls, kind, degree, form)

    def __init__(self, cartan_type: CartanTypeLike, n: IntegerLike = 1, Q: IntegerLike = 1) -> None:
        # The signature is the one that callers see. __classcall_private__ has read the arguments.
        Covering.__init__(self, cartan_type, int(n), int(Q))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # Plain text opens in every Sage, which its own types need not.
        name, form = self._datum.name, self._datum.form
        kind = name if finite_type(name) == self._type else self._type
        return MetaplecticCover, (kind, self._n, *[form] * (form != 1))

    def principal_series(
        self, group: str | None = None, b: NumberLike = 0, c: "NumberLike | None" = None
    ) -> MetaplecticPrincipalSeries:
        r"""
        Return the cosets, scattering matrices and theta representations of this cover of one group.

        INPUT:

        - ``group`` -- ``'SL'``, ``'GL'``, ``'PGL'``, ``'Sp'``, ``'PSp'``, ``'Spin'``, ``'SO'`` or ``'PSO'``, with
          or without its size, or ``'simply connected'`` or ``'adjoint'``. Types A, C and D need it; in the
          others it is by default the simply connected group
        - ``b`` -- for GL, the form is `Q \, x \cdot y + b (\sum x) (\sum y)`
        - ``c`` -- Kazhdan and Patterson's twist, for GL and `Q = 1`. It means `b = -1 - 2c`

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('GL(3)', 4).principal_series('GL', c=0)
            Principal series of the 4-fold cover of GL(3), with b = -1
        """
        return MetaplecticPrincipalSeries(self, group, b, c)

    def dirichlet_series(
        self,
        q: IntegerLike | None = None,
        m: "PolynomialsLike | None" = None,
        numerical: bool = False,
    ) -> MetaplecticDirichletSeries:
        r"""
        Return the multiple Dirichlet series over `\mathbb{F}_q(T)`, as a :class:`MetaplecticDirichletSeries`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('D4', 2).dirichlet_series(5)
            Multiple Dirichlet series of the 2-fold cover of Spin(8), with weights of type D4, over GF(5)(T)
        """
        return MetaplecticDirichletSeries(self, q, m, numerical)

    def whittaker_integral(
        self,
        lam: ShapeLike,
        word: IntegersLike | None = None,
        p: IntegerLike | None = None,
        limit: Limit = DEFAULT_LIMIT,
    ) -> WhittakerIntegral:
        r"""
        Return the `p`-adic integral whose value is `W_\lambda`, as a :class:`WhittakerIntegral`.

        INPUT:

        - ``word`` -- the reduced word of the longest element that cuts the integral into cells. The
          default has, for each `k`, a prefix that spells the longest element on the letters from `k` on
        - ``p`` -- a prime that is 1 modulo `2n`. The values are then exact numbers, over `\QQ_p` with the
          characters of :meth:`GaussSumField.gauss_sums`. Without it they are polynomials in `v` and the
          Gauss sums, which hold over every local field. A resonant cell then needs a closed form, which
          the default word has in every type but E and F
        - ``limit`` -- the largest estimated size that the integral's methods attempt, or ``None``

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('GL(3)', 2)
            sage: cover.whittaker_integral([2, 1]).whittaker_function() == cover.whittaker_function([2, 1])
            True
        """
        return WhittakerIntegral(self, lam, word, p, limit)

    def ice(self, lam: ShapeLike) -> IceParent:
        r"""
        Return the ice whose ``whittaker_function()`` is `W_\lambda`, in type A, B, C or D.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('Sp(6)', 2).ice([1, 0])
            Type B ice for lambda = [1, 0, 0] and n = 2
            sage: MetaplecticCover('SO(7)', 3).ice([1, 0])
            Symplectic ice for lambda = [1, 0, 0] and n = 3
        """
        datum, n = self._datum, self._n
        if fault := self._why_no_ice():
            raise NotKnownError(f"{fault}; whittaker_function() serves every cover")
        exponents = self._weights.dominant(lam)
        if datum.family == "A":
            if exponents[-1] < 0:
                raise ValueError(
                    f"the ice of type A needs a lambda with no negative part, got {list(exponents)}; "
                    "adding (1, ..., 1) only multiplies the function by a monomial"
                )
            return TypeAIce(exponents, n=n)
        if datum.family == "C":
            return SymplecticIce(exponents, n=n)
        kind = TypeBIce if datum.family == "B" else TypeDIce
        return kind(self._weights.weight(exponents).to_vector(), n)

    def _why_no_ice(self) -> str | None:
        datum = self._datum
        if datum.family not in "ABCD":
            return f"no ice is known in type {datum.name}"
        if (datum.form - 1) % self._n:
            return f"the ice is built for Q = 1, and not for Q = {datum.form}"
        if (
            not datum.is_ambient
            and datum.ambient_roots != standard_datum(datum.family, datum.rank).ambient_roots
        ):
            return f"the ice numbers the simple roots as CartanType('{datum.name}') does"
        return None

    def _test_routes(self, **options: object) -> None:
        """Compare the routes at lambda = 0: whole at a small rank, and else for each two joined roots."""
        tester, datum = self._tester(**options), self._datum
        if datum.rank <= _SMALL_RANK and datum.family in FAMILIES:
            function = self.whittaker_function([])
            tester.assertEqual(self.whittaker_function([], "crystal"), function)
            if not self._why_no_ice():
                tester.assertEqual(self.ice([]).whittaker_function(), function)
            word = cast(IntegersLike, labels_of(self._formula.word, datum))
            tester.assertEqual(self.whittaker_integral([], word).whittaker_function(), function)
            return
        for (i, first), (j, second) in combinations(enumerate(datum.labels), 2):
            if bonds := datum.cartan_matrix[i][j] * datum.cartan_matrix[j][i]:
                longest = ([first, second] * 3)[: 2 + bonds]
                words = [longest[s : s + k] for s in (0, 1) for k in range(1, len(longest))]
                total = sum(self.iwahori_whittaker_function([], w) for w in ([], *words, longest))
                for exponents, c in self._terms(total).items():
                    k = self._weights.k(exponents, self._top([]))
                    tester.assertEqual(self.whittaker_coefficient([], k), c)
