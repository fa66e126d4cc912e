"""One progress line for the outermost running job, shown only to a person who is watching."""

import sys
import threading
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")

DELAY_SECONDS = 2.0
REFRESH_SECONDS = 0.2


class _Display:
    """The line of one job. Its bar is made only once the job has proved to be long."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.started = time.monotonic()
        self.due = self.started + DELAY_SECONDS
        self.stage: tuple[str, int, int | None] = ("", 0, None)
        self.bar: Any = None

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


class _Running(threading.local):
    display: _Display | None = None


_running = _Running()
_silenced = threading.Event()


def silence() -> None:
    """Show no progress in this process, which works for another one."""
    _silenced.set()


def _is_watched() -> bool:
    if _silenced.is_set() or threading.current_thread() is not threading.main_thread():
        return False
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


@contextmanager
def job(title: str) -> Iterator[None]:
    """Show the calls of :func:`tick` in this block, if it runs for long."""
    if _running.display is not None or not _is_watched():
        yield
        return
    display = _running.display = _Display(title)
    try:
        yield
    finally:
        _running.display = None
        if display.bar is not None:
            display.bar.close()


def tick(stage: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Report how far the running job is or, with no ``stage``, only that it is alive."""
    display = _running.display
    if display is not None:
        if stage is not None:
            display.stage = (stage, done, total)
        display.refresh()


def track(items: Iterable[Item], stage: str, total: int | None = None) -> Iterator[Item]:
    """Yield ``items``, with a :func:`tick` before each."""
    if total is None and isinstance(items, Collection):
        total = len(items)
    for done, item in enumerate(items, 1):
        tick(stage, done, total)
        yield item
