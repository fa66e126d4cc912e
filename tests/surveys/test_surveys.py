import codecs
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from helpers import ROOT, python
from sage.all import Partitions

from sage_symplectic_ice import survey, survey_cases
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS
from sage_symplectic_ice.surveys import cases as cases_module

CASES = survey_cases(2, 2, [1, 3])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "survey.jsonl"


def recorded(path, encoding="utf-8-sig"):
    records = [json.loads(line) for line in path.read_text(encoding).splitlines() if line.strip()]
    return sorted((tuple(r["lambda"]), r["n"]) for r in records)


def test_the_cases_are_sages_partitions():
    expected = [
        ((*lam, *[0] * (rank - len(lam))), n)
        for rank in range(1, 5)
        for size in range(7)
        for lam in Partitions(size, max_length=rank)
        for n in (1, 5)
    ]
    assert survey_cases(6, 4, [1, 5]) == expected


def test_a_second_run_skips_what_is_done(path):
    assert survey(CASES[:5] * 2, path).all_passed()
    before = path.read_bytes()
    results = survey(CASES, path)
    assert path.read_bytes().startswith(before) and recorded(path) == sorted(CASES)
    assert [(tuple(r["lambda"]), r["n"], r["version"]) for r in results] == [
        (*case, 1) for case in CASES
    ]


def test_a_stored_file_of_version_1_resumes(path):
    path.write_bytes((ROOT / "tests" / "saved" / "survey-version-1.jsonl").read_bytes())
    results = survey([([1, 0], 3), ([0] * 12, 1), ([2], 5)], path)
    assert [r["status"] for r in results] == ["passed", "too_large", "passed"] and len(
        recorded(path)
    ) == 3


@pytest.mark.parametrize("executor", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_standard_executors(path, executor):
    with executor(2) as pool:
        assert survey(CASES, path, pool).counts()["passed"] == len(CASES)


@pytest.mark.once
def test_a_dask_cluster_by_executor_and_by_address(tmp_path):
    script = f"""
from distributed import Client, LocalCluster
from sage_symplectic_ice import survey, survey_cases
from sage_symplectic_ice.cli.main import main
options = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
with LocalCluster(**options) as cluster, Client(cluster) as client:
    print(survey(survey_cases(2, 2, [1, 3]), {str(tmp_path / "a")!r}, client.get_executor()))
    assert not any(client.run(lambda: "sage" in __import__("sys").modules).values())
    arguments = ["--max-size", "2", "--max-rank", "2", "-n", "1,3", "--scheduler", cluster.scheduler_address]
    assert main(["survey", {str(tmp_path / "b")!r}, *arguments]) == 0
"""
    run = python("-c", script)
    assert run.returncode == 0 and run.stdout.count("14 passed") == 2, run.stderr
    assert recorded(tmp_path / "a") == recorded(tmp_path / "b") == sorted(CASES)


def test_a_line_torn_anywhere_is_done_again(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda handle: None)
    with ThreadPoolExecutor(1) as pool:
        survey(CASES[:2], path, pool)
        whole = path.read_bytes()
        for cut in range(len(whole)):
            path.write_bytes(whole[:cut])
            assert survey(CASES[:2], path, pool).all_passed() and recorded(path) == sorted(
                CASES[:2]
            )
            assert path.read_bytes().startswith(whole[: whole.rfind(b"}", 0, cut) + 1])


@pytest.mark.parametrize(
    ("resave", "encoding"),
    [
        (lambda text: codecs.BOM_UTF8 + text.encode(), "utf-8-sig"),
        (lambda text: text.replace("\n", "\r\n").encode(), "utf-8"),
        (lambda text: ("\n" + text.replace("\n", "\n  \n")).encode(), "utf-8"),
        (lambda text: text.rstrip().encode(), "utf-8"),
        (lambda text: text.replace("\n", "\r\n").encode("utf-16"), "utf-16"),
    ],
)
def test_a_file_that_an_editor_saved_resumes(path, resave, encoding):
    survey(CASES[:4], path)
    saved = resave(path.read_text())
    path.write_bytes(saved)
    assert survey(CASES, path).all_passed()
    assert path.read_bytes().startswith(saved) and recorded(path, encoding) == sorted(CASES)


@pytest.mark.parametrize(
    "content",
    [
        b"my thesis",
        b"a,b\n1,2\n",
        b'{"a": 1}\n',
        b"{\n",
        b"[1, 2]",
        b"\x89PNG\r\n\x1a\n\x00\xff",
        b"\x00\x00\x00",
        b'{"format": "sage_symplectic_ice.survey", "version": 2}\n',
        b'{"format": "sage_symplectic_ice.survey", "version": 1}\n',
        b'{"format": "sage_symplectic_ice.survey", "version": 1} # my note',
        b'{"format": "sage_symplectic_ice.survey", "ver\nnotes\n',
    ],
)
def test_another_file_is_refused_untouched(path, content):
    path.write_bytes(content)
    with pytest.raises(ValueError, match="untouched"):
        survey(CASES, path)
    assert path.read_bytes() == content


def test_a_bad_case_is_refused_before_any_work(path):
    with pytest.raises(ValueError, match=r"\(\[1\], 0\).*positive"):
        survey([*CASES, ([1], 0)], path)
    assert not path.exists()


def test_what_does_not_pass_is_recorded_as_that(path, monkeypatch):
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b1", lambda K, a, z: 1 // (K.n - 5) * K.g(a) * 2)
    results = survey([([1, 0], 3), ([1, 0], 5), ([0] * 12, 1)], path)
    assert [r["status"] for r in results] == ["failed", "error", "too_large"]
    assert results[0]["counterexample"].keys() == {"root", "charges", "exponents"}
    assert not results.all_passed()


def test_an_undecided_case_is_tried_again_and_not_doubled(path, monkeypatch):
    cases = [([1], 3), ([2, 1, 0], 3), ([0], 5)]
    with monkeypatch.context() as patch:
        patch.setitem(VERTEX_WEIGHTS["Gamma"], "a1", lambda K, a, z: 2 // (5 - K.n))
        assert [r["status"] for r in survey(cases, path, limit=100)] == [
            "passed",
            "too_large",
            "error",
        ]
    assert [r["status"] for r in survey(cases, path, limit=100)] == [
        "passed",
        "too_large",
        "passed",
    ]
    settled = path.stat().st_ino, path.read_bytes()
    survey(cases, path, limit=100)
    assert (path.stat().st_ino, path.read_bytes()) == settled
    assert survey(cases, path, limit=None).all_passed() and len(recorded(path)) == 3
    assert list(path.parent.iterdir()) == [path]


def kill_worker_at(monkeypatch, top, marker=None):
    """Make a forked worker die on one case: always, or until it has left ``marker``."""
    original = cases_module.spherical_sum

    def deadly(this_top, n, limit):
        if (this_top, n) == (top, 3) and not (marker and marker.exists()):
            if marker:
                marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return original(this_top, n, limit)

    monkeypatch.setattr(cases_module, "spherical_sum", deadly)


def test_a_worker_that_dies_once(path, monkeypatch):
    kill_worker_at(monkeypatch, (3, 1), path.with_suffix(".died"))
    assert survey(CASES, path).all_passed() and recorded(path) == sorted(CASES)
    assert path.with_suffix(".died").exists()


def test_a_case_that_always_kills_its_worker(path, monkeypatch):
    kill_worker_at(monkeypatch, (3, 1))
    results = survey(CASES, path)
    assert [(r["lambda"], r["status"]) for r in results if r["status"] != "passed"] == [
        ([1, 0], "error")
    ]
    assert recorded(path) == sorted(CASES)


def test_a_users_executor_that_breaks(path, monkeypatch):
    kill_worker_at(monkeypatch, (3, 1), path.with_suffix(".died"))
    with ProcessPoolExecutor(1) as pool, pytest.raises(BrokenExecutor, match="again"):
        survey(CASES, path, pool)
    assert 0 < len(recorded(path)) < len(CASES)
    assert survey(CASES, path).all_passed() and recorded(path) == sorted(CASES)


def test_a_full_disk(path):
    script = f"""
import resource
from sage_symplectic_ice import survey
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
survey({CASES}, {str(path)!r})
"""
    assert "results are safe" in python("-c", script).stderr
    before = path.read_bytes()
    assert len(recorded(path)) == before.count(b"\n") > 3 and before.endswith(b"}\n")
    assert survey(CASES, path).all_passed() and path.read_bytes().startswith(before)


def test_a_running_survey_holds_its_file_and_survives_kill_9(path):
    script = f"""
import time
from sage_symplectic_ice import survey
from sage_symplectic_ice.surveys import cases
original = cases.spherical_sum
cases.spherical_sum = lambda top, *rest: time.sleep(60) if len(top) == 2 else original(top, *rest)
survey({CASES}, {str(path)!r})
"""
    process = subprocess.Popen([sys.executable, "-c", script], cwd=ROOT)
    try:
        deadline = time.monotonic() + 60
        while not (path.exists() and path.read_bytes().count(b"\n") == 6):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        with pytest.raises(ValueError, match="another survey"):
            survey(CASES, path)
    finally:
        process.kill()
        process.wait()
    before = path.read_bytes()
    assert survey(CASES, path).all_passed()
    assert path.read_bytes().startswith(before) and recorded(path) == sorted(CASES)
