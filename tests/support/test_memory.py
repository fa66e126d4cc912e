import re

import pytest
from helpers import python
from sage.all import QQ, ZZ

from sage_symplectic_ice import SymplecticIce, TooLargeError, TypeAIce
from sage_symplectic_ice.ice import values

# Each would take far more than 1.5 GB.
JOBS = {
    "transfer": "SymplecticIce([], rank=8).partition_function(limit=None)",
    "parts": "SymplecticIce([], rank=8, n=1).check_functional_equations(limit=None)",
    "coefficient": "SymplecticIce([200, 140, 70]).coefficient([0, 0, 0], limit=None)",
    "hecke": "whittaker_function([4000, 2000], limit=None)",
    "one operator": "demazure_lusztig(1, laurent_ring(1, 1).gen() ** -(10**8), limit=None)",
    "sweep": "SymplecticIce([], rank=30).evaluate([2.0] * 30, 3, limit=None)",
    "general field": "SymplecticIce([1500, 700]).evaluate([10**90, 3], 5, limit=None)",
    "counting": "SymplecticIce([], rank=30).cardinality(limit=None)",
    "listing": "SymplecticPatterns([10**9] * 30).list(limit=None)",
    "power": "(sum(laurent_ring(1, 6).gens()) + 2**5000) ** 100",
    "product": "prod(1 + z for z in laurent_ring(1, 40).gens())",
}
# These grow in small steps, so more room would only make them take longer to meet the same end.
GIGABYTES = {"coefficient": 0.35, "hecke": 0.35, "listing": 0.3, "general field": 0.6, "parts": 0.7}


def with_room(gigabytes, *jobs):
    script = f"""
import resource
from sage.all import GF, WeylGroup, prod
from sage_symplectic_ice import *
expected = SymplecticIce([2, 1], n=3).partition_function(algorithm='patterns')
size = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + int({gigabytes} * 2**30),) * 2)
for job in {jobs!r}:
    try:
        exec(job)
    except TooLargeError as error:
        kept = error
        print(error)
    print(SymplecticIce([2, 1], n=3).partition_function() == expected)
    print(SymplecticIce([], rank=6, n=3).coefficient([-6, -5, -4, -3, -2, -1]) == 1)
"""
    run = python("-c", script)
    assert run.returncode == 0, run.stderr[-2000:]
    return run.stdout


@pytest.mark.once
@pytest.mark.parametrize("kind", JOBS)
def test_a_job_stops_before_memory_runs_out(kind):
    output = with_room(GIGABYTES.get(kind, 1.5), JOBS[kind])
    assert "more memory" in output and output.endswith("True\nTrue\n")


@pytest.mark.once
def test_a_job_that_fits_is_not_stopped_even_after_one_that_did_not():
    fits = "print(bool(SymplecticIce([], rank=6, n=3).coefficients()))"
    assert with_room(0.6, JOBS["transfer"], fits).split("\n", 1)[1] == "True\n" * 5


@pytest.mark.once
def test_a_wide_exact_value():
    # Hamel and King: (1/z - v z) times the character z^-k + ... + z^k, at z = 2 and v = 3.
    job = (
        "print(SymplecticIce([150000]).evaluate([2], 3) * 2**150001 == -11 * (4**150001 - 1) // 3)"
    )
    assert with_room(0.5, job) == "True\n" * 3


@pytest.mark.parametrize("ice", [SymplecticIce([40], n=3), TypeAIce([40, 0], n=2)], ids=str)
def test_the_two_ways_to_an_exact_value_agree(ice, monkeypatch):
    point = [QQ(2) / 3, ZZ(-5)][: len(ice.shape())], 4, [2]
    expected = ice.evaluate(*point)
    monkeypatch.setattr(values, "_THIN_WIDTH", 0)
    monkeypatch.delattr(values, "transfer")
    assert ice.evaluate(*point) == expected


@pytest.mark.parametrize(
    "job",
    [
        lambda: SymplecticIce([200, 140, 70]).coefficient([0, 0, 0]),
        lambda: SymplecticIce([1, 0], n=10**8 + 1).check_functional_equations(points=1),
        lambda: SymplecticIce([300, 200, 100]).evaluate([10**90, 3, 2], 5),
    ],
)
def test_mended_estimates(job):
    with pytest.raises(TooLargeError, match="estimated"):
        job()


def test_addresses_that_gap_reserves_are_named_as_the_cause():
    jobs = "WeylGroup(['C', 2]).list()", "SymplecticIce([], rank=7).partition_function()"
    output = with_room(4.2, *jobs)
    assert re.search(r"\d+ MB are left under ulimit -v \d+.*higher ulimit -v.*GAP", output)
    assert "larger machine" not in output
