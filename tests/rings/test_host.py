"""The package inside Sage: what it leaves alone, and what it does with an interrupt."""

import sys

import pytest
from helpers import python
from sage.all import (
    QQ,
    ZZ,
    CyclotomicField,
    I,
    LaurentPolynomialRing,
    PolynomialRing,
    dumps,
    loads,
    matrix,
    parent,
    sage_eval,
    sage_input,
    vector,
)

from sage_symplectic_ice import (
    BoltzmannWeights,
    GaussSumField,
    MetaplecticCover,
    MultipleDirichletSeries,
    VertexModel,
    laurent_ring,
    specialization,
)

L = laurent_ring(3, 2)
(z1, z2), (v, g1) = L.gens(), L.base_ring().gens()

OTHER_PEOPLES_SAGE = """
import inspect, operator, sys
from sage.all import *
from sage.modules.free_module import FreeModule_generic
from sage.rings.fraction_field import FractionField_generic
if sys.argv[1] == "after":
    from sage_symplectic_ice import *

def show(f):
    try:
        print(f())
    except Exception as error:
        print(type(error).__name__, error)

for numbers in (GF(7), QQ, CyclotomicField(3)):
    for names in ("g1,g2", "v,g1"):
        field = PolynomialRing(numbers, names).fraction_field()
        for base, others in ((numbers, "a,b"), (numbers, "z1,z2"), (field, "a,b")):
            show(lambda: field.gen() + LaurentPolynomialRing(base, others).gen())
    show(lambda: numbers.gen() * vector(ZZ["t"], [1, 2]))

class Mixin(Parent):
    def _get_action_(self, S, op, self_on_left):
        return "the mixin's"

class Derived(CombinatorialFreeModule, Mixin):
    pass

show(lambda: Derived(QQ, (1,))._get_action_(ZZ, operator.mul, True))
module = CombinatorialFreeModule(QQ, [1])
for ring in (QQ**2, module, MatrixSpace(QQ, 2), QQ["x"], ZZ[I]):
    show(lambda: inspect.getdoc(type(ring)._get_action_))
    show(lambda: ring._get_action_(S=ZZ, op=operator.mul, self_on_left=True))
field, laurent = QQ["x,y"].fraction_field(), LaurentPolynomialRing(QQ, "a,b")
show(lambda: (field._coerce_map_from_(S=ZZ), inspect.getdoc(type(field)._coerce_map_from_)))
show(lambda: (laurent._generic_convert_map(S=ZZ), inspect.getdoc(type(laurent)._generic_convert_map)))
show(lambda: type(matrix(laurent, [[1]])))
show(lambda: sys.unraisablehook)
"""


def test_the_import_changes_nothing_for_other_objects():
    before, after = (python("-c", OTHER_PEOPLES_SAGE, when) for when in ("before", "after"))
    assert before.returncode == 0 and "the mixin's" in before.stdout, before.stderr
    assert after.stdout == before.stdout


@pytest.mark.parametrize("numbers", [CyclotomicField(3), parent(I), ZZ[I]], ids=range(3))
def test_rational_polynomials_over_a_number_field(numbers):
    y1 = numbers["z1,z2"].gen()
    for found, expected in ((z1 + y1, 2 * z1), (y1 * z1, z1**2), (z2 / y1, z2 / z1), (y1 / z1, 1)):
        assert found == expected and parent(found) is L
    assert str(vector([y1, z2])) == "(z1, z2)" and str(vector([I, z1])) == "(I, z1)"
    for ring in (L, L.base_ring(), L.fraction_field()):
        x = ring["x"].gen()
        assert x / numbers["x"](2) == x / 2
    with pytest.raises(TypeError, match="not rational"):
        z1 + numbers.gens()[-1] * y1


def test_a_saved_result_with_such_a_number_is_whole():
    a, b = laurent_ring(3, "a, b").gens()
    scalar, f = (loads(dumps(x.subs(b=I))) for x in (v * b, (a - v * b) * (a + b)))
    assert len(f.factor()) == 2
    assert str(scalar + f) == str((v * b + (a - v * b) * (a + b)).subs(b=I))


def test_older_files_with_such_a_number_keep_their_variables():
    field = PolynomialRing(parent(I), "v, g1").fraction_field()
    for z in (z1, LaurentPolynomialRing(field, "z1, z2").gen()):
        assert str(field.gen() + z) == "z1 + v"


@pytest.mark.parametrize("n, other", [(3, 5), (5, 3), (3, 1), (2, 4), (1, 3)])
def test_gauss_sums_of_two_degrees_do_not_meet_in_a_substitution(n, other):
    f, value = (MetaplecticCover("B2", k).whittaker_function([]) for k in (n, other))
    scalar, field = GaussSumField(other).gen(), GaussSumField(n)
    for attempt in (
        lambda: f.subs(x1=value),
        lambda: f(value, scalar),
        lambda: (1 / f).subs(x2=scalar),
        lambda: specialization(f, z=[value, 1]),
    ):
        with pytest.raises(TypeError, match="do not mix"):
            attempt()
    whole = dict.fromkeys(field.variable_names(), scalar)
    assert field.gen().subs(**whole) == scalar
    if len(whole) > 1:
        with pytest.raises(TypeError, match="do not mix"):
            sum(field.gens()).subs(g1=scalar)


@pytest.mark.parametrize(
    "x",
    [L, L.base_ring(), v / g1, L(0), (z1 - v / z2) ** 3 / g1, 1 / (1 - z1), matrix([[z1, v]])],
    ids=range(7),
)
def test_sage_input(x):
    found = sage_eval(tuple(sage_input(x))[:2])
    assert found == x and parent(found) is parent(x)


def test_the_kernel_of_a_symbolic_matrix():
    row = VertexModel([BoltzmannWeights("Delta", 1)], [None] * 2, None, "+", "-").transfer_matrix()
    left, right = row.kernel().basis_matrix(), row.right_kernel().basis_matrix()
    assert left.nrows() == right.nrows() == 4 - row.rank() > 0
    assert (left * row).is_zero() and (row * right.T).is_zero()


SUMS = GaussSumField(3).gauss_sums(7)
CALLED_FROM_SINGULAR = {"ngens", "gen", "degree", "variable_names", "base_ring", "ring", "gens"}
INTERRUPTED = {
    "integral": lambda: MetaplecticCover("C2", 3).whittaker_integral([], p=7).whittaker_function(),
    "specialization": lambda: specialization((z1 + g1 * z2 + v) ** 3, **SUMS),
    "numerator": lambda: ((z1 + g1 * z2) ** 3 / (1 - v * z1)).numerator(),
    "factor": lambda: ((z1 + g1 * z2) ** 2 / (1 - v * z1)).factor(),
    "stock ring": lambda: LaurentPolynomialRing(L.base_ring(), "z1, z2")(g1 * z1 + v / z2),
    "subs": lambda: (g1 * z1 + v / z2).subs(v=QQ((1, 7)), g1=SUMS["g"][0]),
    "series": lambda: MultipleDirichletSeries(2, 3, 7).rational_function(),
}


@pytest.mark.parametrize("name", INTERRUPTED)
def test_an_interrupt_at_any_call_is_raised(name):
    """Raise it in turn inside the calls that Sage makes as it hands a number to Singular."""
    compute, left = INTERRUPTED[name], [0]
    expected = compute()

    def interrupt(frame, event, argument):
        if event == "call" and frame.f_code.co_name in CALLED_FROM_SINGULAR:
            left[0] -= 1
            if not left[0]:
                raise KeyboardInterrupt

    raised = 0
    for count in [*range(1, 12), *range(12, 400, 17)]:
        left[0] = count
        sys.setprofile(interrupt)
        try:
            found = compute()
        except KeyboardInterrupt:
            found, raised = None, raised + 1
        finally:
            sys.setprofile(None)
        assert found is None or (left[0] > 0 and found == expected)
    assert raised and compute() == expected
