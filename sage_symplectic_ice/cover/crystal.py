"""A cover's formula on the crystal of lambda + rho, and the tools for trying another."""

from sage.all import Integer
from sage.structure.element import Element

from ..core.tokuyama.blocks import FAMILIES
from ..rings.field import GaussSumFieldElement
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job
from ..support.results import CheckResult
from ..support.types import IntegersLike, ShapeLike
from ..whittaker.covering import Covering
from ..whittaker.crystal_elements import CrystalElement, Decorations
from ..whittaker.crystal_rules import Rule, check_rule
from ..whittaker.lusztig_data import checked_word


class CrystalMethods(Covering):
    """The methods of a cover that work on a crystal."""

    @job("crystal")
    def tokuyama_weight(self, b: Element) -> GaussSumFieldElement:
        r"""
        Return the weight `G(b)`, for which `W_\lambda = \sum_b G(b) z^{-\mathrm{wt}(b)}`.

        Here ``b`` is an element of any of Sage's crystals of this type, in any labelling, whose highest
        weight is `\lambda + \rho`. :doc:`/tokuyama` has the rule. None is known in types E and F.

        EXAMPLES:

        At rank 1, with `\ell = 4`, the weight of `f^m` is `h(2m)` for `0 < m \le \ell`, and then `g(2m)`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: [MetaplecticCover('C1', 3).tokuyama_weight(b) for b in crystals.Tableaux('C1', shape=[5])]
            [1, 0, 0, -v + 1, 0, g1]
        """
        formula, element = self._formula, CrystalElement(b, self._datum)
        return formula.weight(element.ell, element.lusztig_datum(formula.word))

    def tokuyama_weights(
        self, lam: ShapeLike, limit: Limit = DEFAULT_LIMIT
    ) -> dict[tuple[Integer, ...], GaussSumFieldElement]:
        r"""
        Return each :meth:`tokuyama_weight` of the crystal of `\lambda + \rho` that is not 0, by its Lusztig datum.

        The data are along the default word of :meth:`decorations`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('C1', 3).tokuyama_weights([4])
            {(0,): 1, (3,): -v + 1, (5,): g1}
        """
        return self._formula.weights(self._datum.pairings(self._weights.dominant(lam)), limit)

    @job("crystal")
    def decorations(self, b: Element, word: IntegersLike | None = None) -> Decorations:
        r"""
        Return the Lusztig datum and the string parameters of ``b``, with their circles and boxes.

        Here ``b`` is as for :meth:`tokuyama_weight`, and ``word`` is any reduced word of the longest
        element. The default is that of :meth:`whittaker_integral`. For a relabelled type other than E or
        F, it is the default of Sage's own labelling, in the new labels.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: b = crystals.Tableaux('C2', shape=[2, 1]).module_generators[0].f(1).f(2)
            sage: found = MetaplecticCover('C2').decorations(b)
            sage: found.word, found.string_parameters, found.circled
            ((2, 1, 2, 1), (1, 1, 0, 0), (False, False, True, True))
        """
        has_formula = word is None and self._datum.family in FAMILIES
        letters = self._formula.word if has_formula else checked_word(word, self._datum)
        return CrystalElement(b, self._datum).decorations(letters)

    def check_crystal_rule(
        self, lam: ShapeLike, rule: Rule, limit: Limit = DEFAULT_LIMIT
    ) -> CheckResult:
        r"""
        Check exactly whether `\sum_b \mathrm{rule}(b) z^{-\mathrm{wt}(b)}` is the operators' `W_\lambda`.

        The sum is over Sage's crystal of `\lambda + \rho`: its tableaux for a partition of a classical
        type, and else its LS paths. The cases are the weights. A counterexample has under ``'weights'`` each `\mathrm{wt}(b)` at
        which the two differ, with its ``'k'``, its ``'elements'``, and the ``'difference'`` of the rule's sum
        and the true coefficient.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('Sp(4)', 2)
            sage: cover.check_crystal_rule([], cover.tokuyama_weight)
            The rule's sum over the crystal is the Whittaker function: true in all 12 cases, checked exactly.
        """
        return check_rule(self, self._top(lam), rule, limit)
