import json
import shlex

import pytest
from helpers import REFERENCE, python, reference_polynomial
from sage.all import latex

from sage_symplectic_ice import SymplecticIce, iwahori_whittaker_function
from sage_symplectic_ice.cli.main import main
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS
from sage_symplectic_ice.core.ice_sums import sums


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "lam", [["2,1,1"], ["2", "1", "1"], ["[2, 1, 1]"], ["(2,1,1)"], ["2,", "1,", "1"], ["2 1 1"]]
)
def test_json_is_the_reference(run, lam):
    status, out, _ = run("partition-function", *lam, "-n", 3, "--format", "json")
    (case,) = (
        c for c in REFERENCE["partition_functions"] if (c["lambda"], c["n"]) == ([2, 1, 1], 3)
    )
    found, ring = json.loads(out), SymplecticIce([2, 1, 1], n=3).laurent_ring()
    assert status == 0 and (found["lambda"], found["n"], found["states"]) == (
        [2, 1, 1],
        3,
        case["states"],
    )
    assert reference_polynomial(found, ring) == reference_polynomial(case, ring)


def test_text_and_latex(run):
    z = SymplecticIce([1, 0], n=3).partition_function([1, 0])
    arguments = ["partition-function", 1, "--rank", 2, "-n", 3, "--charges", "1,0"]
    assert run(*arguments)[1].splitlines()[1:] == ["States: 30", f"Z(z; [1, 0]) = {z}"]
    assert run(*arguments, "--format", "latex")[1] == f"{latex(z)}\n"


def test_exit_status_of_checks(run, monkeypatch, tmp_path):
    surveying = ["--max-size", 1, "--max-rank", 2, "-n", "1,3", "--jobs", 1]
    assert (
        run("check", "2,1", "-n", 3)[0] == run("check", "2,1", "--points", 1, "--seed", 0)[0] == 0
    )
    assert run("survey", tmp_path / "a", *surveying)[0] == 0
    assert run("survey", tmp_path / "b", *surveying, "--limit", 1)[0] == 3
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b1", lambda K, a, z: 1)
    status, out, _ = run("check", "2,1", "-n", 3, "--format", "json")
    assert status == 1 and json.loads(out)["whittaker_conjecture"]["holds"] is False
    assert run("survey", tmp_path / "c", *surveying)[0] == 1


def test_draw(run, tmp_path):
    assert (
        run("draw", "1,0", "--state", 7, "--format", "latex")[1]
        == f"{latex(SymplecticIce([1, 0])[7])}\n"
    )
    assert (
        run("draw", "3,1", "--seed", 5)
        == run("draw", "3,1", "--seed", 5)
        != run("draw", "3,1", "--seed", 6)
    )
    for name, start in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.tex", b"\\documentclass")):
        assert run("draw", "1,0", "--paths", "-o", tmp_path / name)[0] == 0
        assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "COMMAND"),
        (["check", "1,2"], "decreasing"),
        (["check", "1+1"], "integers"),
        (["check", "2,,1"], "integers"),
        (["check", "1.5"], "integers"),
        (["check", "1", "-1"], "negative"),
        (["check", "-1,0"], "negative"),
        (["check", "[0,", "-1]"], "negative"),
        (["check"], "required: LAMBDA"),
        (["draw", "-w", "1", "--charges"], "required: LAMBDA"),
        (["survey", "--max-size", "1", "--max-rank", "1", "-n", "1", "3"], "required: FILE"),
        (["check", "[]"], "rank"),
        (["check", "1", "-n", "4", "--upper", "Delta"], "--upper Gamma"),
        (["check", "1", "-n", "x"], "invalid int"),
        (["check", "0", "-r", "12"], "--points 3 to check at random points, or pass --limit none"),
        (["partition-function", "1", "--format", "xml"], "invalid choice"),
        (["draw", "1", "--state", "99"], "out of range"),
        (["draw", "1", "-o", "a.doc"], ".png"),
        (["draw", "1", "-o", "no/such/folder/a.png"], "No such file"),
        (["survey", "setup.py/x", "--max-size", "1", "--max-rank", "1"], "setup.py"),
    ],
)
def test_bad_input_gets_one_line(run, arguments, message):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err


def test_help_loads_nothing_heavy():
    run = python("-X", "importtime", "-m", "sage_symplectic_ice", "--help")
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0 and "partition-function" in run.stdout
    assert "argparse" in loaded and not loaded & {"sage", "numpy", "flint"}


def test_without_sage_it_says_how_to_get_one():
    script = """
import sys
sys.modules["sage"] = None
from sage_symplectic_ice.cli.main import main
sys.exit(main(["check", "1"]))
"""
    run = python("-c", script)
    assert (
        run.returncode == 2 and "passagemath-standard" in run.stderr and run.stderr.count("\n") == 1
    )


def test_even_n_and_the_order_of_rows(run, tmp_path, monkeypatch):
    for case in REFERENCE["gamma_over_delta"][2:4]:
        lam, n = case["lambda"], case["n"]
        status, out, _ = run(
            "partition-function", lam, "-n", n, "--upper", "gamma", "--format", "json"
        )
        found, ring = json.loads(out), SymplecticIce(lam, n=n).laurent_ring()
        assert (status, found["upper"]) == (0, "Gamma")
        assert reference_polynomial(found, ring) == reference_polynomial(case, ring)
    assert run("draw", "0", "--upper", "Gamma", "--state", 0)[1].splitlines()[2].startswith("1~")
    assert (
        "8 passed"
        in run("survey", tmp_path / "a", "--max-size", 1, "--max-rank", 2, "-n", "2,4")[1]
    )
    calls, original = [], sums.transfer
    monkeypatch.setattr(sums, "transfer", lambda *x: calls.append(x) or original(*x))
    assert run("check", "2,1", "-n", 4)[0] == 0 and len(calls) == 1


def test_the_coloured_ice(run, tmp_path):
    piece = iwahori_whittaker_function([1, 0], [1, 2, 1], n=2)
    status, out, _ = run("partition-function", "1,0", "-n", 2, "--colored", "-w", "1,2,1")
    assert status == 0 and out.endswith(f"Z = {piece}\n")
    found = json.loads(run("partition-function", "-w", "[]", "0,0", "--format", "json")[1])
    assert (found["w"], found["states"], found["terms"]) == ([], 1, [[[-2, -1], "1"]])
    assert "States: 21" in run("partition-function", "0,0", "--colored")[1]
    assert run("draw", 0, "-w", "")[1].splitlines()[4].replace(" ", "") == "11o1o1/"
    assert run("draw", "1,0", "--colored", "--seed", 1, "-o", tmp_path / "a.png")[0] == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "dash pattern" in run("draw", "1,0", "-w", 1, "--format", "latex")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("partition-function 1,0 -w 3", "simple roots at rank 2"),
        ("partition-function 1,0 -w s1", "the word w must be integers"),
        ("partition-function 1,0 --colored --upper Delta", "Gamma over Delta"),
        ("partition-function 1,0 --colored --algorithm crystal", "unknown algorithm"),
        ("draw 1,0 --colored --names -o a.png", "leave out --names"),
        ("prove -n 0", "positive integer"),
        ("prove -n 100000", "past the limit"),
    ],
)
def test_bad_input_for_colours_and_the_proof(run, arguments, message):
    status, _, error = run(*arguments.split())
    assert status == 2 and message in error


@pytest.mark.parametrize(
    ("typed", "lam", "w"),
    [
        ("-w 1,2 1,0", [1, 0], [1, 2]),
        ("-w 1 1,0", [1, 0], [1]),
        ("-w 1,2 1 0", [1, 0], [1, 2]),
        ("-w '1 2' 1 0", [1, 0], [1, 2]),
        ("-w '[1]' 1 0 0", [1, 0, 0], [1]),
        ("-w '' 1 0", [1, 0], []),
        ("-w 1, 1,0", [1, 0], [1]),
        ("-w 1 1, 0, 0", [1, 0, 0], [1]),
        ("-w 1 [1, 0]", [1, 0], [1]),
        ("-w 1 -- 1 0", [1, 0], [1]),
        ("-w1 1 0", [1, 0], [1]),
        # No other cut of these gives a word in the Weyl group of its lambda.
        ("-w 1 2 1", [2, 1], [1]),
        ("-w 1 0 0", [0, 0], [1]),
        ("-w 1 1,0 --charges 0 0", [1, 0], [1]),
        ("1 0 -w 1 2", [1, 0], [1, 2]),
        ("-w 1 2 -n 1 1 0", [1, 0], [1, 2]),
        ("-w [1, 2] (1, 0)", [1, 0], [1, 2]),
        ("-w 1, 2, 1 1,0", [1, 0], [1, 2, 1]),
    ],
)
def test_where_a_word_ends_and_lambda_starts(run, typed, lam, w):
    found = json.loads(run("partition-function", "--format", "json", *shlex.split(typed))[1])
    assert (found["lambda"], found["w"]) == (lam, w)


@pytest.mark.parametrize(
    "typed",
    [
        "partition-function -w 1 2 1,0",
        "partition-function -w 1 2 1 0",
        "partition-function -w 1 1 0 -n 2",
        "partition-function -w 1 2 1 --rank 2",
        "partition-function -w 1,2 2 1,0",
        "partition-function -w 1 2 [1,0]",
        "partition-function -w 1, 2, 1",
        "partition-function --charges 0 1 2,1",
        "partition-function --c 0 1 2 1",
        "draw -w 1 2 1,0",
    ],
)
def test_lists_that_run_together_are_refused(run, typed):
    status, out, err = run(*typed.split())
    assert (status, out) == (2, "") and "ambiguous" in err and "put lambda first" in err


@pytest.mark.parametrize(
    "typed",
    [
        "1,0 --charges -1,1",
        "1,0 --charges=-1,1",
        "1,0 --charges -1 1",
        "1,0 --charges -1, 1",
        "1,0 --charges (-1, 1)",
        "--charges -1,1 1,0",
        "--charges -1,1 1 0",
    ],
)
def test_a_list_may_start_with_a_minus_sign(run, typed):
    z = SymplecticIce([1, 0], n=3).partition_function([2, 1])
    out = run("partition-function", "-n", 3, *typed.split())[1]
    assert z != 0 and out.endswith(f"Z(z; [-1, 1]) = {z}\n")


def test_a_surveys_file_may_follow_its_degrees(run, tmp_path):
    out = run("survey", "--max-size", 0, "--max-rank", 1, "-n", 1, 3, tmp_path / "a")[1]
    assert "2 passed" in out and (tmp_path / "a").exists()


def test_an_abbreviation_of_charges_still_works(run):
    assert run("partition-function", 1, "--c", 0) == run("partition-function", 1, "--charges", 0)


def test_prove(run, monkeypatch):
    status, out, _ = run("prove", "-n", 2)
    assert status == 0 and "Z = W for every rank, every lambda and n = 2" in out
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b2", lambda K, a, z: 1)
    status, out, _ = run("prove", "-n", 2)
    assert status == 1 and "Forgetting colours: false" in out and "Z = W" not in out
