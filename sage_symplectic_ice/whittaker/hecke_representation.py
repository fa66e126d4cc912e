"""The Demazure-Lusztig operators of a cover, as Sage's representation of the Hecke algebra."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from operator import methodcaller

from sage.all import Hom, Parent, RingElement, Sets
from sage.categories.morphism import SetMorphism
from sage.combinat.root_system.hecke_algebra_representation import HeckeAlgebraRepresentation

from ..core.roots.words import labels_of, word_of
from ..support.arguments import integers
from ..support.limits import DEFAULT_LIMIT
from ..support.types import NumberLike, ShapeLike, WeylElementLike
from . import operators
from .covering import Covering


class _Operator(SetMorphism):
    def __init__(self, ring: Parent, function: Callable[[NumberLike], RingElement]) -> None:
        SetMorphism.__init__(self, Hom(ring, ring, Sets()), function)
        self._apply = function

    def __call__(self, f: NumberLike) -> RingElement:
        # Sage's own would first convert f to the ring, which has no room for a user's parameters.
        return self._apply(f)


class CoverRepresentation(HeckeAlgebraRepresentation):
    """Sage's class acts on one monomial at a time, in a free module. This acts on a whole polynomial."""

    def __init__(self, cover: Covering) -> None:
        ring = cover.laurent_ring()
        v, self._cover = ring.base_ring().v(), cover
        HeckeAlgebraRepresentation.__init__(self, ring, self._on_weight, cover._type, v, -(v**0))

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object]]:
        return methodcaller("hecke_representation"), (self._cover,)

    def _on_weight(self, weight: ShapeLike, i: Hashable) -> RingElement:
        return self.Tw([i])(weight)

    def _applied(
        self,
        word: Sequence[Hashable],
        signs: Sequence[int],
        scalar: "NumberLike | None",
        f: NumberLike,
    ) -> RingElement:
        (ring, f), v = self._cover._operand(f), self._q1
        act = partial(operators.demazure_lusztig, ring, self._cover._datum, limit=DEFAULT_LIMIT)
        f = act([], f)
        for i, sign in zip(word, signs, strict=True):
            f = act([i], f) if sign > 0 else (act([i], f) + (1 - v) * f) * ~v
        return f if scalar is None else scalar * f

    def _test_relations(self, **options: object) -> None:
        """The ring's own samples are a single variable, so take monomials with several pairings."""
        ring = self.domain()
        samples = [
            ring.monomial([(k * (j + 2)) % 5 - 2 for j in range(ring.ngens())]) for k in range(3)
        ]
        # Sage's method takes elements only if it gets no tester, and then makes its own.
        HeckeAlgebraRepresentation._test_relations(self, elements=options.get("elements", samples))

    def straighten_word(self, word: WeylElementLike) -> tuple[Hashable, ...]:
        """Read a word as the cover does."""
        return tuple(labels_of(word_of(word, self._cover._datum), self._cover._datum))

    def Tw(
        self,
        word: WeylElementLike,
        signs: Sequence[int] | None = None,
        scalar: "NumberLike | None" = None,
    ) -> _Operator:
        """Return the operator that applies the letters from the first on, inverted where the sign is -1."""
        letters = self.straighten_word(word)
        powers = (1,) * len(letters) if signs is None else integers(signs, "signs", len(letters))
        operator = _Operator(self.domain(), partial(self._applied, letters, powers, scalar))
        operator.word, operator.signs, operator.scalar = letters, signs, scalar
        return operator

    __getitem__ = Tw

    def on_basis(
        self,
        x: ShapeLike,
        word: WeylElementLike,
        signs: Sequence[int] | None = None,
        scalar: "NumberLike | None" = None,
    ) -> RingElement:
        """Return the image of ``z^x`` under :meth:`Tw`."""
        return self.Tw(word, signs, scalar)(x)

    def Ti_inverse_on_basis(self, x: ShapeLike, i: Hashable) -> RingElement:
        """Return the image of ``z^x`` under the inverse of one operator."""
        return self.Tw_inverse([i])(x)
