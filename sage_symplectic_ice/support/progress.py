"""The outermost running job: its watch on memory, and a progress line for a person who looks on."""

import sys
import threading
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from . import memory
from .limits import TooLargeError

if TYPE_CHECKING:
    from tqdm import tqdm

Item = TypeVar("Item")

DELAY_SECONDS = 2.0
REFRESH_SECONDS = 0.2
LOOK_SECONDS = 0.01


class _Display:
    """The line of one job. Its bar is made only once the job has proved to be long."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.started = time.monotonic()
        self.due = self.started + DELAY_SECONDS
        self.stage: tuple[str, int, int | None] = ("", 0, None)
        self.bar: tqdm | None = None

    def refresh(self) -> None:
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + REFRESH_SECONDS
        name, done, total = self.stage
        count = f"{done}" if total is None else f"{done}/{total}"
        text = f"{self.title}: {name} {count}" if name else self.title
        text += f" [{now - self.started:.0f} s]"
        if self.bar is None:
            from tqdm import tqdm

            self.bar = tqdm(desc=text, bar_format="{desc}", leave=False, file=sys.stderr)
        else:
            self.bar.set_description_str(text)


class _Job:
    """A short job does nothing but read the clock."""

    def __init__(self, title: str) -> None:
        self.display = _Display(title) if _is_watched() else None
        self.watch: memory.Watch | None = None
        self.due = time.monotonic() + LOOK_SECONDS
        self._swallowed: list[BaseException] = []
        self.outer_hook = sys.unraisablehook

    def keep_swallowed(self, report: "sys.UnraisableHookArgs") -> None:
        """Sage drops a Ctrl-C that comes as it hands a number to Singular, and goes on with a wrong one."""
        error, where = report.exc_value, report.object
        is_singular = isinstance(where, str) and where.startswith("sage.libs.singular")
        if error is not None and (isinstance(error, KeyboardInterrupt) or is_singular):
            self._swallowed.append(error)
            self.due = 0
        else:
            self.outer_hook(report)

    def raise_swallowed(self) -> None:
        if self._swallowed:
            raise self._swallowed[0]

    def look(self) -> None:
        self.raise_swallowed()
        self.watch = self.watch or memory.Watch()
        self.watch.look()
        self.due = time.monotonic() + LOOK_SECONDS


class _Running(threading.local):
    job: _Job | None = None


_running = _Running()
_silenced = threading.Event()


def silence() -> None:
    """Show no progress in this process, which works for another one."""
    _silenced.set()
    _running.job = None


def _is_watched() -> bool:
    if _silenced.is_set() or threading.current_thread() is not threading.main_thread():
        return False
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


def _drop_frames(error: BaseException) -> None:
    """A prompt keeps the last traceback, whose frames would keep all that the job has built."""
    link = error.__traceback__
    error.__traceback__ = error.__context__ = None
    while link is not None:
        following, link.tb_next = link.tb_next, None
        link = following


@contextmanager
def job(title: str) -> Iterator[None]:
    """
    Watch memory at the calls of :func:`tick` in this block, and show them if it runs for long.

    A Ctrl-C that Sage has swallowed is raised again before the block is left.
    """
    if (running := _running.job) is not None:
        yield
        running.raise_swallowed()
        return
    running, is_main = _Job(title), threading.current_thread() is threading.main_thread()
    try:
        _running.job = running
        if is_main:
            sys.unraisablehook = running.keep_swallowed
        try:
            yield
        finally:
            running.raise_swallowed()
    except (MemoryError, TooLargeError) as error:
        if isinstance(error, TooLargeError) and not error.depends_on_machine:
            raise
        _drop_frames(error)
        memory.release()
        # A refusal keeps its figures, which are those of the moment when the job was stopped.
        raise error if isinstance(error, TooLargeError) else memory.out_of_room() from None
    finally:
        _running.job = None
        if is_main:
            sys.unraisablehook = running.outer_hook
        if running.display is not None and running.display.bar is not None:
            running.display.bar.close()


def tick(stage: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Report how far the running job is or, with no ``stage``, only that it is alive."""
    running = _running.job
    if running is None:
        return
    if time.monotonic() > running.due:
        running.look()
    if running.display is not None:
        if stage is not None:
            running.display.stage = (stage, done, total)
        running.display.refresh()


def track(items: Iterable[Item], stage: str, total: int | None = None) -> Iterator[Item]:
    """Yield ``items``, with a :func:`tick` before each."""
    if total is None and isinstance(items, Collection):
        total = len(items)
    for done, item in enumerate(items, 1):
        tick(stage, done, total)
        yield item
