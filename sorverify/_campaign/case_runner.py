"""What a worker does: find optima, run solvers, and judge their answers."""

import re
import tempfile
import threading
import weakref
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._report.case import Case
from .._running.attempt import Attempt
from .._running.registry import Oracle, find_oracle
from .._running.runner import Runner, open_runner
from .._verify.optima import Decides, optimum
from .._verify.verification import judge, oracle_source, with_metric_warning
from ..check import Check, Verdict
from ..model import InputError, Instance, Optimum, OracleError
from .cache import cache_entry, rechecked
from .definition import Setup
from .files_read import Reading, WatchedSolver, changed
from .user_code import Code, require_installed

#: An optimum, or why there is none.
Answer = Optimum | str
_FOLDERS_OF_A_PATH = re.compile(r"""(?<![^\s'"(=\[])/(?:[^\s/'"]+/)+""")


class CaseRunner:
    """Keeps a process per solver and thread. Sent to another machine, it arrives new."""

    def __init__(self, setup: Setup, packages: Mapping[str, str] | None = None) -> None:
        """`packages` is given where no disk is shared: what the worker must have installed."""
        self._setup, self._packages = setup, packages
        self._lock = threading.RLock()
        self._resources = ExitStack()
        self._placed: dict[int, tuple[Code, Path]] = {}
        self._runners: dict[tuple[str, int], tuple[Runner, Path]] = {}
        self._oracle: Oracle | None = None
        weakref.finalize(self, self._resources.close)

    def __reduce__(self) -> tuple[Any, ...]:
        return CaseRunner, (self._setup, self._packages)

    def prepare(self) -> None:
        """Load the oracle and the solvers. Raises InputError if one cannot be loaded."""
        self._loaded_oracle()
        for solver in self._setup.entrants:
            self._runner(solver)

    def has_changed(self, readings: list[Reading]) -> bool:
        return changed(readings)

    def find_optimum(self, instance: Instance, cached: str | None) -> tuple[Answer, str | None]:
        """The answer, and a new entry for the cache if there is one to store."""
        best, entry = rechecked(instance, cached), None
        if best is None:
            try:
                best = optimum(instance, self._loaded_oracle(), time_limit=self._setup.time_limit)
            except (InputError, OracleError) as error:
                return str(error), None
            entry = cache_entry(best)
        # Fresh or cached, a certified optimum reads the same.
        name = "certified" if best.certified else best.oracle
        return replace(best, oracle=name, certificate=None), entry

    def run_case(
        self, instance: Instance, content: str, solver: str, epsilon: float, answer: Answer
    ) -> tuple[Case, str]:
        """The case, and the log of the files that the solver has read up to now."""
        log = None
        try:
            run, log = self._runner(solver)
            attempt = self._fairly(run(instance, epsilon))
        except InputError as refusal:
            attempt = Attempt(Check("solver", Verdict.INCONCLUSIVE, str(refusal)))
        case = judged(self._setup, instance, content, solver, epsilon, attempt, answer)
        case = replace(case, detail=self._without_paths(case.detail))
        return case, log.read_text() if log else ""

    def _fairly(self, attempt: Attempt) -> Attempt:
        """A file that did not travel to the worker is no fault of the solver."""
        crash = attempt.outcome
        if self._packages is None or not isinstance(crash, Check):
            return attempt
        if crash.witness.get("error") not in ("ModuleNotFoundError", "FileNotFoundError"):
            return attempt
        detail = f"{crash.detail}; install it on the workers, or list it in the solver's `files`"
        return replace(attempt, outcome=Check("solver", Verdict.INCONCLUSIVE, detail))

    def _without_paths(self, text: str) -> str:
        with self._lock:
            folders = [f"{code.folder}/" for code, _ in self._placed.values() if code.folder.name]
        for folder in sorted(folders, key=len, reverse=True):
            text = text.replace(folder, "")
        return _FOLDERS_OF_A_PATH.sub("", text)

    def _place(self, code: Code) -> tuple[Code, Path]:
        """The code as it lies on this machine, and a scratch folder for it."""
        if id(code) not in self._placed:
            scratch = Path(self._resources.enter_context(tempfile.TemporaryDirectory())).resolve()
            if self._packages is not None:
                require_installed(self._packages)
            here = code if self._packages is None else code.unpacked(scratch / "code")
            self._placed[id(code)] = here, scratch
        return self._placed[id(code)]

    def _loaded_oracle(self) -> Oracle:
        with self._lock:
            if self._oracle is None:
                code, _ = self._place(self._setup.oracle)
                with code.findable() as reference:
                    self._oracle = find_oracle(reference)
            return self._oracle

    def _runner(self, solver: str) -> tuple[Runner, Path]:
        key = solver, threading.get_ident()
        with self._lock:
            if key not in self._runners:
                entrant = self._setup.entrants[solver]
                code, scratch = self._place(entrant.code)
                log = scratch / f"{key[1]}.log"
                log.touch()
                travelled = self._packages is not None
                watched = WatchedSolver(code, entrant.keywords, travelled, log, scratch)
                runner = open_runner(watched, time_limit=self._setup.time_limit)
                self._runners[key] = self._resources.enter_context(runner), log
            return self._runners[key]


def judged(
    setup: Setup,
    instance: Instance,
    content: str,
    solver: str,
    epsilon: float,
    attempt: Attempt,
    answer: Answer,
) -> Case:
    def source(decides: Decides) -> Optimum:
        if isinstance(answer, str):
            raise OracleError(answer)
        if not answer.finished or decides(answer.exact_lower, answer.exact_upper):
            return answer
        return oracle_source(instance, lambda *_: answer, setup.time_limit)(decides)

    result = judge(
        instance, attempt, setup.claim(solver, epsilon), source, solver, setup.time_limit
    )
    judged_by_ratio = any(check.name == "bound" for check in result.checks)
    if not judged_by_ratio and isinstance(answer, Optimum):
        # The verdict did not need it, but the picture and a baseline's ratio do.
        result = replace(result, optimum=answer)
    return Case.of(with_metric_warning(result), content)
