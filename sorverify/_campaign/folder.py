"""The folder of a run: which files in it are ours, who may write them, and in what order."""

import fcntl
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from .._io.atomic import write_atomically
from .._report.exports import RESULTS_FORMAT
from .._report.tally import AXES
from ..model import InputError

RESULTS = "results.json"
_BY_CONTENT = "[0-9a-f]" * 32 + ".json"
_ANY_PROBLEM = ("*SoR", "*SoR-*")
_REPORTS = (
    *("results.csv", "junit.xml", "summary.md", "report.html"),
    *(f"figures/ratios-{problem}.svg" for problem in _ANY_PROBLEM),
    *(f"figures/by-{axis}.svg" for axis in AXES),
    *(f"figures/by-{axis}-{problem}.svg" for axis in AXES for problem in _ANY_PROBLEM),
    f"failures/{_BY_CONTENT}",
)


class RunFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._work = path / ".sorverify-run"
        self.journal = self._work / "journal.sqlite"

    def is_output(self, file: Path) -> bool:
        if file.match(f"optima/{_BY_CONTENT}"):
            return True
        patterns = (pattern for pattern in (RESULTS, *_REPORTS) if file.match(pattern))
        return any(file.resolve().parents[p.count("/")] == self.path.resolve() for p in patterns)

    def refuse_to_clobber(self) -> None:
        if self._work.is_dir() or self._holds_results():
            return
        for file in self._matching(RESULTS, *_REPORTS):
            raise InputError(f"{file}: a run would overwrite this file; choose another folder")

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Lock the folder, and withdraw the last run's reports: they may no longer be true."""
        try:
            self._work.mkdir(parents=True, exist_ok=True)
            with (self._work / "lock").open("w") as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError(f"{self.path}: another run is writing here") from None
                unfinished = {**RESULTS_FORMAT, "finished": False, "verdict": "inconclusive"}
                write_atomically(self.path / RESULTS, json.dumps(unfinished) + "\n")
                for file in self._matching(*_REPORTS):
                    file.unlink()
                yield
        except OSError as error:
            place = error.filename or self.path
            raise InputError(f"{place}: cannot be written: {error.strerror or error}") from None

    @contextmanager
    def writing(self, name: str) -> Iterator[TextIO]:
        """A file that appears only once it is whole, and is never held in memory."""
        draft, target = self._work / "draft", self.path / name
        with draft.open("w", encoding="utf-8", newline="") as out:
            yield out
        target.parent.mkdir(exist_ok=True)
        draft.replace(target)

    def _matching(self, *patterns: str) -> list[Path]:
        return [file for pattern in patterns for file in self.path.glob(pattern)]

    def _holds_results(self) -> bool:
        try:
            with (self.path / RESULTS).open("rb") as file:
                return json.dumps(RESULTS_FORMAT["format"]).encode() in file.read(100)
        except OSError:
            return False
