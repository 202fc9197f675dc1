"""Mutation testing of solvers/, oracles/ and sorverify/check/. docs/mutation.md has the method.

mutmut writes the mutants into a copy of the project. `mutmut run` would start pytest anew for each
of them, which takes longer than most kills, so one pytest session forks for each mutant instead.
"""

import argparse
import difflib
import fnmatch
import gc
import hashlib
import json
import multiprocessing
import os
import resource
import shutil
import signal
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from ctypes import c_int
from dataclasses import dataclass
from multiprocessing.connection import wait
from pathlib import Path

import pytest
from mutmut.mutation.file_mutation import mutate_file_contents
from mutmut.mutation.trampoline import set_mutant_under_test
from mutmut.state import state

ROOT = Path(__file__).resolve().parents[2]
ACCOUNT = ROOT / "reports" / "mutation-survivors.toml"
#: For each mutated folder: where it is installed, and the tests that must notice its mutants.
FOLDERS = {
    "sorverify/check": ("sorverify/check", "tests/check"),
    "solvers": ("sorverify_solvers", "tests/solvers"),
    "oracles": ("sorverify_oracles", "tests/oracles"),
}
OUTCOMES = KILLED, TIMED_OUT, SURVIVED, UNREACHED = "killed", "timed out", "survived", "unreached"
REQUIRED_SHARE = 0.9
MEMORY_BYTES = 4 << 30
FORK = multiprocessing.get_context("fork")
#: For each mutant's digest: its outcome, and the test that ran last.
Record = dict[str, tuple[str, str]]


@dataclass(frozen=True)
class Mutant:
    folder: str
    #: mutmut's name, such as sorverify_solvers._search.xǁGridSearchǁrun__mutmut_3.
    name: str
    #: Such as solvers/_search.py:GridSearch.run.
    function: str
    change: str
    #: Changes with the code of the mutated function.
    digest: str


def mutants_of(folder: str, path: Path) -> Iterator[Mutant]:
    """Replaces a module of the copy by one that holds all its mutants, none of them active."""
    source = path.read_text()
    cached = Path("..", "generated", hashlib.sha256(source.encode()).hexdigest())
    if not cached.exists():
        mutated = mutate_file_contents(str(path), source)
        spans = {name: (s.start, s.end) for name, s in mutated.line_span_by_function_name.items()}
        cached.parent.mkdir(exist_ok=True)
        cached.write_text(json.dumps([mutated.code, mutated.mutant_names, spans]))
    code, names, spans = json.loads(cached.read_text())
    path.write_text(code)
    lines = code.splitlines()

    def text(name: str) -> list[str]:
        start, end = spans[name]
        return [line.strip().replace(name, "f") for line in lines[start - 1 : end] if line.strip()]

    module = ".".join(path.with_suffix("").parts)
    for name in names:
        mangled = name.partition("__mutmut_")[0]
        diff = difflib.unified_diff(text(f"{mangled}__mutmut_orig"), text(name), n=0)
        change = "\n".join(line for line in list(diff)[2:] if not line.startswith("@@"))
        function = (
            f"{folder}/{path.relative_to(FOLDERS[folder][0])}:{mangled[2:].replace('ǁ', '.')}"
        )
        digest = hashlib.sha256("\n".join([function, *text(name)]).encode()).hexdigest()
        yield Mutant(folder, f"{module}.{name}", function, change, digest)


def enter_copy(work: Path) -> list[Mutant]:
    """Lays the project out under its installed names, mutates it, and makes it the one imported."""
    copy = work / "copy"
    shutil.rmtree(copy, ignore_errors=True)
    places = {"sorverify": "sorverify", "tests": "tests"}
    places |= {folder: FOLDERS[folder][0] for folder in ("solvers", "oracles")}
    for folder, place in places.items():
        shutil.copytree(ROOT / folder, copy / place, ignore=shutil.ignore_patterns("__pycache__"))
    settings = f"\n[tool.mutmut]\nsource_paths = {[place for place, _ in FOLDERS.values()]}\n"
    (copy / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text() + settings)
    os.chdir(copy)
    sys.path.insert(0, str(copy))
    os.environ["PYTHONPATH"] = str(copy)
    return [
        mutant
        for folder, (place, _) in FOLDERS.items()
        for path in sorted(Path(place).rglob("*.py"))
        for mutant in mutants_of(folder, path)
    ]


def run_test(test: pytest.Item) -> float:
    """Its CPU seconds. A test that had to import something is run again, and timed then."""
    modules, started = len(sys.modules), time.process_time()
    test.ihook.pytest_runtest_protocol(item=test, nextitem=None)
    return time.process_time() - started if len(sys.modules) <= modules else run_test(test)


class Trial:
    """A forked process that runs tests, given with their usual seconds, until one of them fails."""

    def __init__(self, mutant: str, tests: dict[pytest.Item, float]) -> None:
        self.mutant, self._tests = mutant, tests
        self._position = FORK.RawValue(c_int)
        self.process = FORK.Process(target=self._run)
        self.process.start()

    def result(self) -> tuple[str, str]:
        """The outcome, and the test that ran last."""
        self.process.join()
        assert self.process.pid is not None
        assert self.process.exitcode is not None
        # A test that was cut short may have left CBC running.
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        outcomes = {0: SURVIVED, -signal.SIGPROF: TIMED_OUT, -signal.SIGALRM: TIMED_OUT}
        last = list(self._tests)[self._position.value]
        return outcomes.get(self.process.exitcode, KILLED), last.nodeid

    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)

    def _run(self) -> None:
        os.setsid()
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        plugins = next(iter(self._tests)).config.pluginmanager
        plugins.unregister(name="terminalreporter")
        plugins.register(self)
        set_mutant_under_test(self.mutant)
        for position, (test, seconds) in enumerate(self._tests.items()):
            self._position.value = position
            # In CPU time, so that a busy machine changes nothing. The alarm is for deadlocks.
            signal.setitimer(signal.ITIMER_PROF, 1 + 5 * seconds)
            signal.alarm(30 + round(20 * seconds))
            test.ihook.pytest_runtest_protocol(item=test, nextitem=None)
        os._exit(0)


class Trials:
    """A pytest plugin: runs the tests on the sound code, then holds a trial for each mutant."""

    def __init__(self, mutants: Iterable[Mutant], record: Record, jobs: int, budget: float) -> None:
        self._mutants = {mutant.name: mutant for mutant in mutants}
        self._record, self._jobs, self._budget = record, jobs, budget
        self._seconds: dict[pytest.Item, float] = {}
        self._callers: dict[str, list[pytest.Item]] = defaultdict(list)
        self._kills: Counter[tuple[str, str]] = Counter()

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [test for test in items if not hasattr(test.obj, "hypothesis")]

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        set_mutant_under_test("stats")
        for test in session.items:
            state()._stats.clear()
            self._seconds[test] = run_test(test)
            for function in state()._stats:
                self._callers[function].append(test)
        if not session.testsfailed:
            gc.freeze()
            # mutmut's mutant "fail" breaks every function, and "" none.
            controls = [Trial(name, self._seconds).result()[0] for name in ("fail", "")]
            if controls != [KILLED, SURVIVED]:
                pytest.exit("a trial does not tell broken code from sound code", returncode=2)
            self._hold_trials()
        return True

    def _hold_trials(self) -> None:
        running: list[Trial] = []
        for done, mutant in enumerate(self._mutants.values()):
            if done % 200 == 0:
                print(f"\n{done} of {len(self._mutants)} mutants", end="", flush=True)
            if tests := self._tests_for(mutant):
                running.append(Trial(mutant.name, tests))
            else:
                self._record[mutant.digest] = UNREACHED, ""
            if len(running) >= self._jobs:
                self._finish_one(running)
        while running:
            self._finish_one(running)

    def _finish_one(self, running: list[Trial]) -> None:
        ended = wait([trial.process.sentinel for trial in running])
        trial = next(trial for trial in running if trial.process.sentinel in ended)
        running.remove(trial)
        mutant = self._mutants[trial.mutant]
        outcome, test = self._record[mutant.digest] = trial.result()
        self._kills[mutant.function, test] += outcome == KILLED

    def _tests_for(self, mutant: Mutant) -> dict[pytest.Item, float]:
        """The tests that call the mutated function, likely killers first, up to the budget."""
        outcome, last = self._record.get(mutant.digest, ("", ""))

        def promise(test: pytest.Item) -> tuple[bool, float]:
            kills = self._kills[mutant.function, test.nodeid]
            return (outcome, last) != (KILLED, test.nodeid), self._seconds[test] / (1 + 10 * kills)

        tests: dict[pytest.Item, float] = {}
        for test in sorted(self._callers[mutant.name.partition("__mutmut_")[0]], key=promise):
            is_own = test.nodeid.startswith(FOLDERS[mutant.folder][1])
            if is_own and sum(tests.values()) < self._budget:
                tests[test] = self._seconds[test]
        return tests


def summary(outcomes: dict[Mutant, str]) -> str:
    rows = [["folder", "mutants", *OUTCOMES, "share killed"], ["---"] * 7]
    for folder in [*dict.fromkeys(mutant.folder for mutant in outcomes), "all"]:
        count = Counter(outcomes[m] for m in outcomes if folder in (m.folder, "all"))
        share = f"{100 * count[KILLED] / count.total():.1f} %"
        rows.append([folder, str(count.total()), *(str(count[o]) for o in OUTCOMES), share])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def unaccounted(alive: Sequence[Mutant]) -> Iterator[str]:
    """A line for each function that has more living mutants than the account explains."""
    account = tomllib.loads(ACCOUNT.read_text())
    for function, count in Counter(mutant.function for mutant in alive).items():
        file, _, name = function.partition(":")
        entry = account.get(file, {}).get(name, {})
        if count > (explained := sum(entry[kind] for kind in entry if kind != "why")):
            yield f"{function}: {count} alive, {explained} accounted for"


def report(outcomes: dict[Mutant, str], listing: Path) -> bool:
    """Whether enough mutants were killed, and the account explains the living ones."""
    alive = [mutant for mutant, outcome in outcomes.items() if outcome in (SURVIVED, UNREACHED)]
    listing.write_text("".join(f"{mutant.function}\n{mutant.change}\n\n" for mutant in alive))
    complaints = list(unaccounted(alive))
    print(summary(outcomes), *complaints, f"The survivors are in {listing}", sep="\n")
    return not complaints and list(outcomes.values()).count(KILLED) >= REQUIRED_SHARE * len(
        outcomes
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "patterns", nargs="*", default=["*"], help="such as 'solvers/_radius_grid.py:*'"
    )
    parser.add_argument("--survivors", action="store_true", help="skip mutants that died before")
    parser.add_argument("--seconds", type=float, default=2.0, help="of tests for each mutant")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "mutation")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    mutants = [
        mutant
        for mutant in enter_copy(work)
        if any(fnmatch.fnmatch(mutant.function, pattern) for pattern in arguments.patterns)
    ]
    if not mutants:
        parser.error("no function matches")
    stored = work / "outcomes.json"
    record: Record = json.loads(stored.read_text()) if stored.exists() else {}
    dead = {digest for digest, (outcome, _) in record.items() if outcome in (KILLED, TIMED_OUT)}
    due = [mutant for mutant in mutants if not (arguments.survivors and mutant.digest in dead)]
    tests = sorted({FOLDERS[mutant.folder][1] for mutant in mutants})
    trials = Trials(due, record, arguments.jobs, arguments.seconds)
    # A trial ends without tidying up, so its files go into the copy.
    tempfile.tempdir = tempfile.mkdtemp(dir=Path.cwd())
    status = pytest.main(["-q", "--tb=line", "-p", "no:hypothesispytest", *tests], [trials])
    stored.write_text(json.dumps(record))
    if status:
        return status
    outcomes = {mutant: record[mutant.digest][0] for mutant in mutants}
    return 0 if report(outcomes, work / "survivors.txt") else 1


if __name__ == "__main__":
    sys.exit(main())
