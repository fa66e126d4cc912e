"""Try a researcher's own rule on a crystal as a formula for the Whittaker function."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from operator import sub

from sage.all import QQ, SR, CartanType, Parent, RingElement, crystals, parent
from sage.structure.element import Element

from ..core.integral.sizes import log_crystal
from ..rings.scalars import terms_of
from ..support.arguments import Vector
from ..support.limits import Limit, require_size
from ..support.progress import job, track
from ..support.results import CheckResult
from ..support.types import NumberLike
from . import operators
from .covering import Covering

Rule = Callable[[Element], NumberLike]

# Sage takes as long for an element as FLINT does for 10**this terms.
_LOG_ELEMENT_COST = 2.5


def _crystal(cover: Covering, top: Vector) -> Parent:
    """Return Sage's tableaux where it has them, and else its LS paths."""
    datum, kind = cover._datum, cover._type
    shape = list(cover._weights.weight(top).to_vector())
    is_standard = kind == CartanType([datum.family, datum.rank])
    if is_standard and datum.family in "ABCD" and datum.rank > 1 and shape[-1] >= 0:
        return crystals.Tableaux(kind, shape=shape)
    weights = kind.root_system().weight_space().fundamental_weights()
    pairs = zip(datum.labels, datum.pairings(top), strict=True)
    return crystals.LSPaths(sum(times * weights[label] for label, times in pairs))


def _coefficient(field: Parent, rule: Rule, b: Element) -> RingElement:
    value = rule(b)
    source = parent(value)
    if (
        source in (int, bool, Fraction)
        or (isinstance(source, Parent) and source.is_exact())
        or source is SR
    ):
        with suppress(TypeError, ValueError):
            return field(QQ(value) if source in (bool, Fraction) else value)
    raise TypeError(
        f"the rule must return a coefficient: an exact number or an element of the {field}, with no "
        f"z in it. For {b} it returned {value!r}"
    )


@job("crystal rule")
def check_rule(cover: Covering, top: Vector, rule: Rule, limit: Limit) -> CheckResult:
    """Compare the sum of ``rule(b) z^(-wt b)`` with the operators' function, weight by weight."""
    datum, weights, field = cover._datum, cover._weights, cover.base_field()
    if not callable(rule):
        raise TypeError(f"the rule must be a function of an element of the crystal, got {rule!r}")
    size = log_crystal(datum, tuple(x - 1 for x in datum.pairings(top)))
    require_size(size + _LOG_ELEMENT_COST, limit, "the crystal", "steps", "try a smaller lambda")
    function = terms_of(operators.spherical(datum, top, cover._n, "hecke", limit))
    differences = defaultdict(field.zero, {weights.k(e, top): -c for e, c in function.items()})
    elements: dict[Vector, list[Element]] = defaultdict(list)
    pairings = datum.pairings(top)
    for b in track(iter(_crystal(cover, top)), "element", round(10**size)):
        lost = (x - b.phi(i) + b.epsilon(i) for x, i in zip(pairings, datum.labels, strict=True))
        elements[k := weights.k_of_pairings(tuple(lost))].append(b)
        differences[k] += _coefficient(field, rule, b)
    wrong = {
        weights.weight(tuple(map(sub, top, datum.exponents(k)))): {
            "k": k,
            "elements": elements[k],
            "difference": differences[k],
        }
        for k in sorted(differences)
        if differences[k]
    }
    statement = "The rule's sum over the crystal is the Whittaker function"
    return CheckResult(statement, len(differences), {"weights": wrong} if wrong else None)
