"""A survey's file: one line of JSON for each case."""

import codecs
import errno
import fcntl
import io
import json
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from .cases import Case, Outcome

FORMAT = "sage_symplectic_ice.survey"
VERSION = 1
STATUSES = ("passed", "failed", "too_large", "error")

Record = dict[str, Any]

_LINE_START = json.dumps({"format": FORMAT})[:-1]
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def _case_of(record: Any) -> Case:
    """Return the case of a record, or say why it is not one that this release can read."""
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError("is not a survey result")
    if record.get("version") != VERSION:
        raise ValueError(
            f"has format version {record.get('version')!r}, and this release reads {VERSION}"
        )
    lam, n = record.get("lambda"), record.get("n")
    if not (
        isinstance(lam, list)
        and all(type(x) is int for x in [*lam, n])
        and record.get("status") in STATUSES
    ):
        raise ValueError("lacks a valid lambda, n or status")
    return tuple(lam), record["n"]


def _is_torn(line: str, after_results: bool) -> bool:
    """Say whether ``line`` is the start of a result whose writing was cut off."""
    text = line.strip().rstrip("\0")
    if text.count("}") >= text.count("{") > 0:
        # It was written to its end, so it has been edited since.
        return False
    if not after_results and line.endswith("\n"):
        # With nothing else to go by, a finished line such as "{" may be anyone's.
        return text.startswith(_LINE_START)
    return text.startswith(_LINE_START) or (
        _LINE_START.startswith(text) and bool(text or after_results)
    )


class SurveyFile:
    """An open, locked survey file. ``records`` holds its results by case."""

    def __init__(self, path: Any) -> None:
        self.path = Path(path).expanduser()
        self._open()

    def _open(self) -> None:
        self.records: dict[Case, Record] = {}
        self._file = self.path.open("a+b", buffering=0)
        try:
            self._lock()
            self._read()
        except BaseException:
            self._file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def _lock(self) -> None:
        # Unlike flock, this lock is not inherited, so workers that outlive a killed run do not hold
        # it.
        try:
            fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            # Any other error means a file system without locks, as on some clusters.
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise ValueError(
                    f"another survey is writing to {self.path}; wait, or use another path"
                ) from None

    def _refusal(self, reason: str) -> ValueError:
        return ValueError(
            f"{self.path} is not a survey file that can be resumed: {reason}. It was left untouched; use another path"
        )

    def _read(self) -> None:
        self._file.seek(0)
        data = self._file.readall() if self.path.is_file() else b""
        mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
        self._encoding = _MARKS.get(mark, "utf-8")
        try:
            # Results are ASCII, so only in UTF-16 can the last character be cut in two.
            decoder = codecs.getincrementaldecoder(self._encoding)()
            text = decoder.decode(data[len(mark) :], final=self._encoding == "utf-8")
        except UnicodeDecodeError:
            raise self._refusal(f"it is not {self._encoding} text") from None
        lines = io.StringIO(text, newline="").readlines()
        while lines and not lines[-1].strip():
            lines.pop()
        kept = len(text)
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            try:
                record = json.loads(line)
            except (ValueError, RecursionError):
                if number == len(lines) and _is_torn(line, bool(self.records)):
                    kept = sum(map(len, lines[:-1]))
                    break
                raise self._refusal(f"line {number} is not JSON") from None
            try:
                self.records.setdefault(_case_of(record), record)
            except ValueError as error:
                raise self._refusal(f"line {number} {error}") from None
        text = text[:kept]
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._open_line = bool(text) and not text.endswith(("\n", "\r"))
        self._size = len(mark) + len(text.encode(self._encoding))
        if self._size < len(data):
            self._file.truncate(self._size)

    def forget(self, cases: set[Case]) -> None:
        """
        Remove the lines of ``cases``, by putting a complete new file in the place of this one.
        """
        if not cases:
            return
        kept = (
            json.dumps(record) + "\n" for case, record in self.records.items() if case not in cases
        )
        target = self.path.resolve()
        handle, draft = tempfile.mkstemp(dir=target.parent, prefix=target.name)
        try:
            with open(handle, "w", encoding="utf-8") as file:
                file.writelines(kept)
                file.flush()
                os.fsync(handle)
            shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            Path(draft).unlink(missing_ok=True)
        with self._file:
            self._open()

    def append(self, case: Case, outcome: Outcome) -> None:
        """Write one result through to the disk, or leave the file as it was."""
        line = json.dumps(
            {"format": FORMAT, "version": VERSION, "lambda": case[0], "n": case[1], **outcome}
        )
        data = (self._newline * self._open_line + line + self._newline).encode(self._encoding)
        try:
            written = 0
            while written < len(data):
                written += self._file.write(data[written:])
            os.fsync(self._file.fileno())
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._size)
            raise OSError(
                error.errno,
                f"cannot write to {self.path} ({error.strerror}); its {len(self.records)} results "
                "are safe, so make room and run the survey again",
            ) from None
        self._size += len(data)
        self._open_line = False
        self.records[case] = json.loads(line)
