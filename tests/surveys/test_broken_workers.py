"""Workers that cannot start or answer: the survey gives the cause, and blames no case."""

import errno
import multiprocessing
import os
import threading
import time
import warnings
from concurrent.futures import BrokenExecutor, Executor, Future
from pathlib import Path

import pytest
from helpers import ROOT, python

from sage_symplectic_ice import survey
from sage_symplectic_ice.surveys import cases as cases_module

CASES = [([k], 3) for k in range(7)]
WITH_CHECKOUT = os.environ | {"PYTHONPATH": str(ROOT)}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "survey.jsonl"


def refuse(code):
    def call(*arguments, **options):
        raise OSError(code, os.strerror(code))

    return call


def test_inside_a_pool_it_gives_the_cause(path):
    with (
        multiprocessing.get_context("fork").Pool(1) as pool,
        pytest.raises(BrokenExecutor, match=r"multiprocessing\.Pool.*ThreadPoolExecutor"),
    ):
        pool.apply_async(survey, (CASES, path)).get(60)
    assert path.read_text() == ""


@pytest.mark.parametrize("successes", [0, 1])
def test_a_fork_that_fails_is_not_blamed_on_the_cases(path, monkeypatch, successes):
    forks = iter([os.fork] * successes)
    monkeypatch.setattr(os, "fork", lambda: next(forks, refuse(errno.EAGAIN))())
    with pytest.raises(BrokenExecutor, match=os.strerror(errno.EAGAIN)):
        survey(CASES, path, jobs=2)
    assert path.read_text() == ""
    deadline = time.monotonic() + 30
    while multiprocessing.active_children():
        assert time.monotonic() < deadline


@pytest.mark.parametrize("where", ["parent", "worker", "semaphore"])
def test_other_things_that_keep_processes_from_starting(path, monkeypatch, where):
    parent, start = os.getpid(), threading.Thread.start

    def no_thread(thread):
        if (os.getpid() == parent) == (where == "parent"):
            raise RuntimeError("can't start new thread")
        start(thread)

    if where == "semaphore":
        monkeypatch.setattr("_multiprocessing.SemLock", refuse(errno.ENOSYS))
    else:
        monkeypatch.setattr(threading.Thread, "start", no_thread)
    with pytest.raises(BrokenExecutor, match="cannot run local processes"):
        survey(CASES, path, jobs=2)
    assert path.read_text() == ""


def test_a_requirement_that_a_worker_lacks_is_not_blamed_on_the_cases(path, monkeypatch):
    monkeypatch.setattr(cases_module, "spherical_sum", lambda *_: __import__("no_such_module"))
    with pytest.raises(BrokenExecutor, match=r"cannot import.*no_such_module"):
        survey(CASES, path)
    assert path.read_text() == ""


def test_other_threads_raise_no_warning(path):
    finished = threading.Event()
    threading.Thread(target=finished.wait).start()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            assert survey(CASES, path, jobs=2).all_passed()
    finally:
        finished.set()
    assert not [w for w in caught if "fork" in str(w.message)]


def test_an_executor_that_cancels_its_tasks(path):
    class Cancelling(Executor):
        def submit(self, task):
            future = Future()
            future.cancel()
            return future

    with pytest.raises(BrokenExecutor, match="7 cases to go: they were cancelled"):
        survey(CASES, path, Cancelling())


def endings(path, *faults):
    """Return how a survey on a real Dask cluster ended under each fault, and the lines it wrote."""
    run = python(Path(__file__).with_name("unsteady_network.py"), path, *faults, env=WITH_CHECKOUT)
    assert run.returncode == 0, run.stderr
    lines = [Path(f"{path} {fault}").read_text().count("\n") for fault in faults]
    return list(zip(run.stdout.splitlines(), lines, strict=True))


@pytest.mark.once
def test_a_dask_survey_outlasts_a_short_fault_of_the_network(path):
    for ending, lines in endings(path, "blink", "outage", "lost result"):
        assert ending.startswith("1 faults. Survey of 7 cases: 7 passed") and lines == 7


@pytest.mark.once
def test_a_dask_survey_names_a_fault_that_it_cannot_outlast(path):
    causes = {
        "always down again": "dropped them 5 times in a row",
        "gone": "went away",
        "restart": "was restarted",
    }
    for (ending, lines), cause in zip(endings(path, *causes), causes.values(), strict=True):
        assert f"{7 - lines} cases to go: its cluster {cause}." in ending
