"""No verdict is lost or misreported: joined files, locks, retries and dying clusters."""

import json
import os
import threading
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import pytest
from helpers import python

from sage_symplectic_ice import survey, survey_cases
from sage_symplectic_ice.support import memory
from sage_symplectic_ice.surveys import cases as cases_module
from sage_symplectic_ice.surveys import file as file_module

CASES = [([1], 3), ([2], 3), ([3], 3)]
CLUSTER = 'LocalCluster(n_workers=1, threads_per_worker=4, host="127.0.0.1", dashboard_address="127.0.0.1:0")'
IMPATIENT_COMMAND = """
import runpy
from sage_symplectic_ice.surveys import cluster
cluster.RECONNECT_SECONDS = 2
runpy.run_module("sage_symplectic_ice", run_name="__main__")
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "survey.jsonl"


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as executor:
        yield executor


def line(part, status, **more):
    heading = {"format": "sage_symplectic_ice.survey", "version": 1, "lambda": [part], "n": 3}
    return json.dumps(heading | {"status": status} | more) + "\n"


def statuses(results):
    return [record["status"] for record in results]


UNDECIDED = "".join(line(part, "too_large", limit=1) for part in (1, 2, 3))
DECIDED = line(1, "failed", counterexample={"exponents": [0]}) + line(2, "passed")


@pytest.mark.parametrize(
    "joined",
    [
        UNDECIDED + DECIDED,
        DECIDED + UNDECIDED,
        DECIDED + UNDECIDED + DECIDED,
        UNDECIDED.rstrip() + DECIDED,
        UNDECIDED + "\ufeff" + DECIDED,
        UNDECIDED + line(9, "passed")[:60] + DECIDED,
        UNDECIDED + '{"for' + DECIDED,
    ],
)
def test_a_decided_line_wins_and_stays(path, pool, joined):
    path.write_text(joined, encoding="utf-8")
    assert statuses(survey(CASES, path, pool, limit=1)) == ["failed", "passed", "too_large"]
    for _ in range(2):
        assert statuses(survey(CASES, path, pool)) == ["failed", "passed", "passed"]
        assert path.read_text("utf-8").count(DECIDED) == joined.count(DECIDED)


def test_two_verdicts_that_disagree_are_refused(path):
    path.write_text(content := DECIDED + UNDECIDED + line(1, "passed"))
    with pytest.raises(ValueError, match=r"line 1 .*failed.* line 6 .*passed.*\[1\], n = 3"):
        survey(CASES, path)
    assert path.read_text() == content


def test_the_lock_holds_against_threads_and_readers(path, pool, monkeypatch):
    started, done, original = threading.Event(), threading.Event(), cases_module.spherical_sum

    def waiting(*arguments):
        started.set()
        assert done.wait(100)
        return original(*arguments)

    monkeypatch.setattr(cases_module, "spherical_sum", waiting)
    with ThreadPoolExecutor(1) as other:
        first = other.submit(survey, CASES, path, pool)
        try:
            assert started.wait(60)
            path.read_text()
            with pytest.raises(ValueError, match="another survey"):
                survey(CASES, path, pool)
            script = f"from sage_symplectic_ice import survey; survey({CASES}, {str(path)!r})"
            assert "another survey" in python("-c", script).stderr
        finally:
            done.set()
    assert first.result().all_passed() and len(path.read_text().splitlines()) == 3


@pytest.mark.parametrize("error", [MemoryError(), memory.out_of_room()])
def test_a_lack_of_memory_is_tried_again(path, pool, monkeypatch, error):
    def fail(*arguments):
        raise error

    path.write_text(line(3, "too_large", reason="MemoryError: ", limit=None))
    with monkeypatch.context() as patch:
        patch.setattr(cases_module, "spherical_sum", fail)
        assert statuses(survey(CASES[:2], path, pool)) == ["too_large"] * 2
    assert survey(CASES, path, pool).all_passed() and len(path.read_text().splitlines()) == 3


@pytest.mark.parametrize("obstacle", [None, "folder", "owner", "link"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_retry_keeps_the_file_as_it_was(path, pool, monkeypatch, obstacle, encoding):
    def refuse(*arguments, **options):
        raise PermissionError(13, "Permission denied")

    path.write_text(line(1, "error") + line(2, "failed") + line(3, "error"), encoding)
    path.chmod(0o640)
    if os.getuid() == 0:
        os.chown(path, 1234, 5678)
    if obstacle == "link":
        os.link(path, path.with_suffix(".link"))
    elif obstacle is not None:
        target = (file_module.tempfile, "mkstemp") if obstacle == "folder" else (os, "chown")
        monkeypatch.setattr(*target, refuse)
    before, files = path.stat(), set(path.parent.iterdir())
    assert statuses(survey(CASES, path, pool)) == ["passed", "failed", "passed"]
    for name in ("st_uid", "st_gid", "st_mode", "st_nlink"):
        assert getattr(path.stat(), name) == getattr(before, name)
    assert statuses(map(json.loads, path.read_text(encoding).splitlines())) == [
        "failed",
        "passed",
        "passed",
    ]
    assert set(path.parent.iterdir()) == files


def test_a_device_is_refused():
    with pytest.raises(ValueError, match="not a regular file"):
        survey(CASES, os.devnull)


def test_an_executor_that_was_shut_down(path, pool):
    pool.shutdown()
    with pytest.raises(BrokenExecutor, match="3 cases to go"):
        survey(CASES, path, pool)


@pytest.mark.once
def test_the_command_ends_when_its_cluster_closes(path):
    script = f"""
import pathlib, subprocess, sys, time
from distributed import LocalCluster
path = pathlib.Path({str(path)!r})
with {CLUSTER} as cluster:
    arguments = ["survey", path, "--max-size", "12", "--max-rank", "4", "-n", "1,3", "--scheduler", cluster.scheduler_address]
    command = subprocess.Popen([sys.executable, "-c", {IMPATIENT_COMMAND!r}, *arguments])
    while command.poll() is None and not (path.exists() and path.read_text().count("\\n") >= 20):
        time.sleep(0.05)
try:
    print(command.wait(120))
finally:
    command.kill()
"""
    run = python("-c", script)
    assert run.stdout.split() == ["3"] and "the executor broke" in run.stderr, run.stderr
    assert set(statuses(map(json.loads, path.read_text().splitlines()))) == {"passed"}
    assert survey(survey_cases(1, 1, [1]), path).all_passed()


@pytest.mark.once
def test_only_the_case_that_kills_a_dask_worker_is_blamed(path):
    script = f"""
import dask, os, time
from distributed import Client, LocalCluster, WorkerPlugin
from sage_symplectic_ice import survey

class Deadly(WorkerPlugin):
    def setup(self, worker):
        from sage_symplectic_ice.surveys import cases
        original = cases.spherical_sum
        def deadly(top, *rest):
            time.sleep(0.3 if top == (3,) else 0.8)
            return os._exit(1) if top == (3,) else original(top, *rest)
        cases.spherical_sum = deadly

dask.config.set({{"distributed.scheduler.allowed-failures": 0}})
with {CLUSTER} as cluster, Client(cluster) as client:
    client.register_plugin(Deadly())
    print(*(r["status"] for r in survey({CASES}, {str(path)!r}, client.get_executor())))
"""
    run = python("-c", script)
    assert run.stdout.split() == ["passed", "error", "passed"], run.stderr


@pytest.mark.once
def test_a_dask_cluster_that_lacks_the_package(path):
    script = f"""
import sys
from distributed import Client, LocalCluster
from sage_symplectic_ice import survey

def hide():
    for name in [name for name in sys.modules if name.startswith("sage_symplectic_ice")]:
        sys.modules[name] = None
    sys.modules["sage_symplectic_ice"] = None

with {CLUSTER} as cluster, Client(cluster) as client:
    client.run(hide)
    survey({CASES}, {str(path)!r}, client.get_executor())
"""
    assert "3 cases to go: a worker cannot import this package" in python("-c", script).stderr
    assert path.read_text() == ""
