"""Running `coqc` on the shipped sources, in a folder of its own."""

import logging
import math
import re
import shutil
import subprocess
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

from .._running.process_group import ending, guarded_process

#: The proofs are scripts for this version, and another may not replay them.
VERSION = "8.16"
MISSING = f"coqc is not on the PATH; install Coq {VERSION} (on Debian 12: apt-get install coq)"
#: All that `Print Assumptions` says of a theorem that rests on no axiom.
CLOSED = "Closed under the global context"
_LIBRARY = "SoR"
_MAX_ERROR = 400
_progress = logging.getLogger("sorverify.progress")
# Compiled files, by the texts that they were made from. They stay in memory, since the kernel
# believes a compiled file and one on disk could have been changed.
_compiled: dict[tuple[tuple[str, str], ...], bytes] = {}


class NoAnswerError(Exception):
    """Coq was not asked or did not finish, so it has said nothing for or against."""


@dataclass(frozen=True)
class Reply:
    #: What each `Redirect "name"` that was reached has printed, on one line.
    answers: Mapping[str, str]
    #: Why Coq refused a file, if it did.
    error: str | None = None


def shipped_sources() -> dict[str, str]:
    """The text of each module."""
    files = resources.files(f"{__package__}.sources").iterdir()
    return {f.name[:-2]: f.read_text(encoding="utf-8") for f in files if f.name.endswith(".v")}


def needed_by(text: str, sources: Mapping[str, str]) -> list[str]:
    """The modules that a file rests on, each after those that it rests on."""
    lines = re.findall(rf"^From {_LIBRARY} Require \w+ ([\w ]+)\.", text, re.MULTILINE)
    direct = " ".join(lines).split()
    order = (each for name in direct for each in (*needed_by(sources[name], sources), name))
    return list(dict.fromkeys(order))


def header(modules: Iterable[str]) -> str:
    return f"From {_LIBRARY} Require Import {' '.join(modules)}.\n"


def installed_version() -> str | None:
    try:
        with TemporaryDirectory() as folder:
            status, output = _coqc(["--print-version"], Path(folder), math.inf)
    except (NoAnswerError, OSError):
        return None
    return output.split()[0] if status == 0 and output.split() else None


def run(text: str, time_limit: float | None = None) -> Reply:
    """Compile what `text` requires, unless this process has done so, and then `text`."""
    sources = shipped_sources()
    deadline = time.monotonic() + (time_limit or math.inf)
    try:
        with TemporaryDirectory(prefix="sorverify-coq-") as name:
            folder, modules = Path(name), needed_by(text, sources)
            for done, module in enumerate(modules):
                _progress.info("Coq: compiled %d of %d files", done, len(modules))
                key = tuple((m, sources[m]) for m in (*needed_by(sources[module], sources), module))
                compiled = folder / f"{module}.vo"
                if key in _compiled:
                    compiled.write_bytes(_compiled[key])
                elif error := _compile(module, sources[module], folder, deadline):
                    return Reply({}, error)
                else:
                    _compiled[key] = compiled.read_bytes()
            _progress.info("Coq: the kernel is at work (%d files compiled)", len(modules))
            error = _compile("Question", text, folder, deadline)
            answers = {path.stem: _one_line(path.read_text()) for path in folder.glob("*.out")}
            return Reply(answers, error)
    except subprocess.TimeoutExpired:
        raise NoAnswerError(f"Coq did not finish in the time limit of {time_limit:g} s") from None
    except OSError as error:
        raise NoAnswerError(f"coqc could not be run: {error}") from None


def _compile(module: str, text: str, folder: Path, deadline: float) -> str | None:
    (folder / f"{module}.v").write_text(text, encoding="utf-8")
    arguments = ["-q", "-noglob", "-w", "-all", "-Q", ".", _LIBRARY, f"{module}.v"]
    status, output = _coqc(arguments, folder, deadline)
    if status == 0:
        return None
    said = _one_line(output)[:_MAX_ERROR]
    if status != 1 or not said.startswith("File ") or re.search("Stack overflow|Out of mem", said):
        raise NoAnswerError(f"coqc {ending(status)}" + (f": {said}" if said else ""))
    return said


def _coqc(arguments: list[str], folder: Path, deadline: float) -> tuple[int, str]:
    if (program := shutil.which("coqc")) is None:
        raise NoAnswerError(MISSING)
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with guarded_process([str(Path(program).absolute()), *arguments], cwd=folder, **pipes) as coqc:
        left = deadline - time.monotonic()
        # A wait of more than some weeks overflows.
        output, _ = coqc.communicate(timeout=left if left < 1e6 else None)
        return coqc.returncode, output.decode(errors="replace")


def _one_line(text: str) -> str:
    return " ".join(text.split())
