"""What a worker does: find optima, run solvers, and judge their answers."""

import re
import tempfile
import threading
import weakref
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from .._report.case import Case
from .._running.attempt import Attempt
from .._running.registry import Oracle, find_oracle
from .._running.runner import Runner, open_runner
from .._verify.judging import with_metric_warning
from .._verify.optima import Decides, optimum
from .._verify.repetition import share_of_risk
from .._verify.sources import oracle_source
from .._verify.verification import examine
from ..check import Check, Verdict
from ..model import InputError, Instance, Optimum, OracleError, handles
from .cache import cache_entry, rechecked
from .definition import Setup, Trial
from .files_read import Reading, WatchedSolver, changed
from .user_code import Code, require_installed

#: An optimum, or why there is none.
Answer = Optimum | str
#: In a solver's exception, or in what a program said as it failed.
_MISSING_FILE = re.compile(
    r"(Module|File)NotFoundError|^the program .*(No such file|not found|cannot open)", re.DOTALL
)
_FOLDERS_OF_A_PATH = re.compile(r"""(?<![^\s'"(=\[])/(?:[^\s/'"]+/)+""")


@dataclass(frozen=True)
class Task:
    """A case that is still to be run."""

    #: Among the campaign's cases, from 0.
    position: int
    instance: Instance
    content: str
    trial: Trial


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

    def run_case(self, task: Task, answer: Answer) -> tuple[Case, str]:
        """The case, and the log of the files that the solver has read up to now."""
        log = None

        def attempt(instance: Instance, epsilon: float, seed: int | None = None) -> Attempt:
            nonlocal log
            run, log = self._runner(task.trial.solver)
            return self._fairly(run(instance, epsilon, seed))

        try:
            case = judged(self._setup, task, attempt, answer)
        except InputError as refusal:
            case = undecided(self._setup, task, str(refusal), answer)
        case = replace(case, detail=self._without_paths(case.detail))
        return case, log.read_text() if log else ""

    def _fairly(self, attempt: Attempt) -> Attempt:
        """A file that did not travel to the worker is no fault of the solver."""
        crash = attempt.outcome
        if (
            self._packages is None
            or not isinstance(crash, Check)
            or crash.verdict is not Verdict.FAIL
        ):
            return attempt
        if not _MISSING_FILE.search(crash.detail):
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
                watched = WatchedSolver(replace(entrant, code=code), travelled, log, scratch)
                runner = open_runner(watched, time_limit=self._setup.time_limit)
                self._runners[key] = self._resources.enter_context(runner), log
            return self._runners[key]


def judged(setup: Setup, task: Task, run: Runner, answer: Answer) -> Case:
    """As `verify` would judge it."""
    instance, (solver, epsilon, listed_seed) = task.instance, task.trial
    entrant, claim, limit = setup.entrants[solver], setup.claim(solver, epsilon), setup.time_limit
    source, seed = partial(_deciding, instance, answer, limit), entrant.seed_for(listed_seed)
    # The risk of a false blame is shared among all the cases of the run.
    risk = share_of_risk(task.position + 1)
    result = examine(run, instance, claim, source, solver, limit, seed, entrant.space, risk)
    judged_by_ratio = any(check.name == "bound" for check in result.checks)
    if not judged_by_ratio and isinstance(answer, Optimum):
        # The verdict did not need it, but the picture and a baseline's ratio do.
        result = replace(result, optimum=answer)
    case = Case.of(with_metric_warning(result), task.content)
    return replace(case, seed=listed_seed)


def undecided(setup: Setup, task: Task, cause: str, answer: Answer = "") -> Case:
    attempt = Attempt(Check("solver", Verdict.INCONCLUSIVE, cause))
    return judged(setup, task, lambda *_, **__: attempt, answer)


def _deciding(instance: Instance, answer: Answer, time_limit: float, decides: Decides) -> Optimum:
    if isinstance(answer, str):
        raise OracleError(answer)
    if not answer.finished or decides(answer.exact_lower, answer.exact_upper):
        return answer
    # The answer has been accepted for this very instance, whatever its features.
    known = handles(*instance.features)(lambda *_: answer)
    return oracle_source(instance, known, time_limit)(decides)
