"""Sum a trellis in one of Sage's fields, on the fastest arrays that lose nothing."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from sage.all import CC, QQ, RR, Parent, RingElement
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic

from ..core.model_sums.number_sums import Scaled, WeightedTrellis, strict_floats
from ..core.model_sums.stages import NumberSystem, Transition
from ..core.model_sums.trellis import Trellis
from ..rings.substitution.floats import is_complex_float, is_finite
from ..support.progress import tick, track

Result = TypeVar("Result")


class Encoding:
    """How the elements of a field are the entries of arrays. This one keeps them as they are."""

    def __init__(self, field: Parent, system: NumberSystem | None = None) -> None:
        self.field = field
        self.system = system or NumberSystem(
            is_exact=field.is_exact(), zero=field.zero(), one=field.one()
        )

    def encoded(self, weights: Sequence[RingElement]) -> tuple[np.ndarray, int]:
        """Return the weights times an integer, and that integer."""
        return self.system.array(weights), 1

    def decoded(self, values: np.ndarray) -> list[RingElement]:
        """Return the entries of an array as elements of the field."""
        return list(map(self.field, values.tolist()))


class _Residues(Encoding):
    def __init__(self, field: Parent) -> None:
        super().__init__(field, NumberSystem(np.int64, int(field.order())))

    def encoded(self, weights: Sequence[RingElement]) -> tuple[np.ndarray, int]:
        return self.system.array(map(int, weights)), 1


class _Numerators(Encoding):
    """Rationals without their denominators, which would cost a gcd at every arc."""

    def __init__(self) -> None:
        super().__init__(QQ, NumberSystem())

    def encoded(self, weights: Sequence[RingElement]) -> tuple[np.ndarray, int]:
        common = math.lcm(*(int(x.denominator()) for x in weights))
        return self.system.array(int(x * common) for x in weights), common


class _Floats(Encoding):
    """Elements of ``RR`` or ``CC``, whose exponents have no bound, as NumPy's floats."""

    def __init__(self, field: Parent, dtype: type) -> None:
        super().__init__(field, NumberSystem(dtype))
        self._one = np.ones(1, dtype).real[0]
        self._reach = np.finfo(self._one.dtype).maxexp - 64
        self._python_type = complex if is_complex_float(field) else float

    def _number(self, weight: RingElement) -> complex:
        size = abs(weight)
        if not size or 1e-300 < size < 1e300:
            return self._python_type(weight)
        # Close to the end of its range, a float has fewer digits.
        if not is_finite(size) or abs(exponent := int(size.log2())) > self._reach:
            raise FloatingPointError
        return self._python_type(weight * RR(2) ** -exponent) * np.ldexp(self._one, exponent)

    def encoded(self, weights: Sequence[RingElement]) -> tuple[np.ndarray, int]:
        with strict_floats(self.system):
            return self.system.array(map(self._number, weights)), 1

    def decoded(self, values: np.ndarray) -> list[RingElement]:
        if values.real.dtype == np.float64:
            return super().decoded(values)
        exponents = np.frexp(abs(values))[1]
        if (abs(exponents) > self._reach).any():
            raise FloatingPointError
        mantissas = map(self._python_type, values * np.ldexp(self._one, -exponents))
        pairs = zip(mantissas, exponents.tolist(), strict=True)
        return [self.field(x) * RR(2) ** exponent for x, exponent in pairs]


def _fast_encodings(field: Parent) -> list[Encoding]:
    if field is QQ:
        return [_Numerators()]
    if isinstance(field, IntegerModRing_generic) and field.order() < 2**31:
        return [_Residues(field)]
    # On most machines a long double reaches 10^4932.
    if field == RR:
        return [_Floats(field, dtype) for dtype in (np.float64, np.longdouble)]
    return [_Floats(field, dtype) for dtype in (np.complex128, np.clongdouble) if field == CC]


class EncodedTrellis(Generic[Transition]):
    """A trellis with its weights as arrays. ``weigh(k, transition)`` is in the encoding's field."""

    def __init__(
        self,
        trellis: Trellis[Transition],
        weigh: Callable[[int, Transition], RingElement],
        encoding: Encoding,
    ) -> None:
        self.trellis, self.encoding = trellis, encoding
        arrays, self._multiple = [], 1
        for k, stage in enumerate(trellis.stages):
            tick()
            array, multiple = encoding.encoded([weigh(k, x) for x in stage.transitions])
            arrays.append(array)
            self._multiple *= multiple
        self.weighted = WeightedTrellis(trellis, arrays, encoding.system)

    def unscaled(self, sums: Scaled) -> list[RingElement]:
        """Return sums over whole paths as elements of the field."""
        field, values = self.encoding.field, self.encoding.decoded(sums.values)
        if not sums.exponent and self._multiple == 1:
            return values
        factor = field(2) ** sums.exponent / self._multiple
        return [x * factor for x in track(values, "entry")]

    def total(self, is_allowed: Callable[[int, Transition], bool] | None = None) -> RingElement:
        """Return the sum over the paths, or over those that take only allowed transitions."""
        weighted = self.weighted if is_allowed is None else self.weighted.only(is_allowed)
        return sum(self.unscaled(weighted.totals()), self.encoding.field.zero())


class FieldSums(Generic[Transition]):
    """Does any work on a weighted trellis, and again with more range if a float runs out of it."""

    def __init__(
        self,
        trellis: Trellis[Transition],
        weigh: Callable[[int, Transition], RingElement],
        field: Parent,
    ) -> None:
        self.trellis, self._weigh, self._field = trellis, weigh, field
        self._encodings = _fast_encodings(field)

    @cached_property
    def _encoded(self) -> EncodedTrellis[Transition]:
        encoding = self._encodings[0] if self._encodings else Encoding(self._field)
        if self._encodings:
            # Pruning costs more than it would save here, unless it removes a weight with a pole.
            with suppress(ZeroDivisionError):
                return EncodedTrellis(self.trellis, self._weigh, encoding)
        return EncodedTrellis(self.trellis.pruned(), self._weigh, encoding)

    def run(self, work: Callable[[EncodedTrellis[Transition]], Result]) -> Result:
        """Return what ``work`` finds."""
        while self._encodings:
            with suppress(FloatingPointError):
                return work(self._encoded)
            vars(self).pop("_encoded", None)
            self._encodings = self._encodings[1:]
        return work(self._encoded)
