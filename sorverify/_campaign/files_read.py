"""Noting each file that a solver reads, so that a resumed run can tell whether one has changed.

Import statements do not show them all: a solver may extend `sys.path`, read a table of parameters
or start a program. So an audit hook in the solver's process logs each file as it is opened.
"""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from .._running.registry import Solver, find_solver
from ..model import Instance
from .entrants import Entrant

#: A file's path, and the digest it had when read, or _WRITTEN.
Reading = tuple[str, str]
_WRITTEN = "written"


@dataclass(frozen=True)
class WatchedSolver:
    """Turns into the solver itself, under watch, as it is unpickled in the solver's process."""

    entrant: Entrant
    #: On another machine the solver works in its own folder, where its files are.
    travelled: bool
    log: Path
    #: Temporary files go here, and are not watched.
    scratch: Path

    def __call__(self, instance: Instance, epsilon: float) -> object:
        raise TypeError("a watched solver runs only in a process of its own")

    def __reduce__(self) -> tuple[Any, ...]:
        return _loaded, tuple(vars(self).values())


@lru_cache(maxsize=64)
def readings_in(log: str) -> frozenset[Reading]:
    """The whole log comes with every case, so that a lost result loses none of it."""
    whole_lines = log.split("\n")[:-1]
    return frozenset(tuple(json.loads(line)) for line in whole_lines)


def changed(readings: Iterable[Reading]) -> bool:
    """Whether a file differs now. The solver's own output, such as a log, does not count."""
    readings = list(readings)
    output = {path for path, digest in readings if digest == _WRITTEN}
    return any(_digest(path) != digest for path, digest in readings if path not in output)


def _digest(path: str) -> str:
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return "none"


def _loaded(entrant: Entrant, travelled: bool, log: Path, scratch: Path) -> Solver:
    code, tempfile.tempdir = entrant.code, str(scratch)
    # A command's paths, like all others, are relative to the campaign file.
    if travelled or entrant.kind == "command":
        os.chdir(code.folder)
    sys.addaudithook(_Watcher(log, scratch, code.folder))
    with code.findable() as reference:
        return find_solver(entrant.solver(reference))


class _Watcher:
    def __init__(self, log: Path, scratch: Path, folder: Path) -> None:
        self._log = os.open(log, os.O_WRONLY | os.O_APPEND)
        self._unwatched = ("/proc/", "/sys/", f"{scratch}/")
        self._folder = f"{folder}/"
        self._seen: set[tuple[str, bool]] = set()

    def __call__(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._opened(arguments[0], writing=bool(arguments[2] & os.O_WRONLY))
        elif event == "import":
            self._note(arguments[1])
        elif event == "ctypes.dlopen":
            self._note(arguments[0])
        elif event == "subprocess.Popen":
            program, words, folder = arguments[:3]
            self._note(shutil.which(program))
            for word in words:
                path = os.path.join(os.fsdecode(folder or ""), os.fsdecode(word))
                if os.path.isfile(path):
                    self._note(path)

    def _opened(self, path: object, writing: bool) -> None:
        source = None if writing else _source_of(path)
        self._note(source or path, writing)
        if source and source.startswith(self._folder) and "site-packages" not in source:
            # Python then compiles the source. Its cache would miss an edit within one second.
            raise FileNotFoundError(path)

    def _note(self, file: object, writing: bool = False) -> None:
        if not isinstance(file, str | bytes | os.PathLike):
            return
        path = os.path.abspath(os.fsdecode(file))
        if (path, writing) not in self._seen and not path.startswith(self._unwatched):
            self._seen.add((path, writing))
            line = json.dumps([path, _WRITTEN if writing else _digest(path)])
            os.write(self._log, f"{line}\n".encode())


def _source_of(path: object) -> str | None:
    """The source file, if this is its cached bytecode."""
    with suppress(ValueError):
        if isinstance(path, str) and path.endswith(".pyc"):
            return source_from_cache(path)
    return None
