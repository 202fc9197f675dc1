"""Feeding a pool: an instance's optimum first, then its cases, and only a few at a time."""

import logging
import math
import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._report.case import Case
from .._running.pool import Job, Lost, Pool
from ..check import Verdict
from .cache import OptimumCache
from .case_runner import Answer, CaseRunner, Task, undecided
from .definition import Campaign
from .files_read import readings_in
from .instances import content_of
from .journal import Journal
from .user_code import installed

#: An oracle checks its own clock, and is given this much longer before it counts as hung.
_SECONDS_OF_GRACE = 60.0
_PROGRESS = logging.getLogger("sorverify.progress")


@dataclass(frozen=True)
class _Pending:
    task: Task
    #: Stands for all that the case depends on, besides the files that its solver reads.
    key: str


class Scheduler:
    def __init__(
        self, campaign: Campaign, total: int, pool: Pool, journal: Journal, cache: OptimumCache
    ) -> None:
        self._campaign, self._setup, self._total = campaign, campaign.setup, total
        self._pool, self._journal, self._cache = pool, journal, cache
        self._ready: deque[Job] = deque()
        #: By content, so that instances that differ only in name share one optimum.
        self._awaiting_optimum: dict[str, list[_Pending]] = {}
        self._computed = self._not_passed = 0
        #: How many cases an interrupted run had already stored.
        self.resumed = 0

    def run(self) -> None:
        """Bring every case into the journal."""
        for solver, readings in list(self._journal.readings.items()):
            if (
                ask(self._pool, partial(CaseRunner.has_changed, readings=list(readings)))
                is not False
            ):
                self._journal.forget(solver)
        self._journal.keep_first(self._total)
        instances, running = self._pending_by_instance(), 0
        while True:
            self._show_progress()
            # A second job per worker waits in line, so that no worker waits for this process.
            room = 2 * self._pool.workers
            while running < room:
                if self._ready:
                    self._pool.submit(self._ready.popleft())
                    running += 1
                elif cases := next(instances, None):
                    self._start(cases)
                else:
                    break
            if not running:
                return
            self._pool.complete_one()
            running -= 1

    def _pending_by_instance(self) -> Iterator[list[_Pending]]:
        trials, keys = self._campaign.trials, self._solver_keys()
        for index, recipe in enumerate(self._campaign.recipes()):
            instance = recipe()
            content, cases = content_of(instance), []
            names = instance.name, instance.notices, instance.labels
            identity = ascii((content, instance.metric.known_metric, names))
            for position, trial in enumerate(trials, index * len(trials)):
                key = f"{keys[trial.solver]} {trial.epsilon} {trial.seed} {identity}"
                if self._journal.has(position, key):
                    self.resumed += 1
                else:
                    cases.append(_Pending(Task(position, instance, content, trial), key))
            if cases:
                yield cases

    def _solver_keys(self) -> dict[str, str]:
        """All that a solver's cases depend on, besides the instance and the files that it reads."""
        setup = self._setup
        platform = sys.prefix, sys.version, os.environ.get("PYTHONPATH"), np.__version__
        judging = installed("sorverify"), setup.oracle.digest, setup.time_limit, setup.tolerance
        return {
            name: ascii((each.identity, judging, platform)) for name, each in setup.entrants.items()
        }

    def _start(self, cases: list[_Pending]) -> None:
        instance, content = cases[0].task.instance, cases[0].task.content
        if content in self._awaiting_optimum:
            self._awaiting_optimum[content] += cases
            return
        self._awaiting_optimum[content] = cases
        if all(entrant.ratio == math.inf for entrant in self._setup.entrants.values()):
            self._optimum_found(content, ("no ratio is claimed", None))
            return
        work = partial(CaseRunner.find_optimum, instance=instance, cached=self._cache.read(content))
        patience = 2 * self._setup.time_limit + _SECONDS_OF_GRACE
        self._ready.append(Job(work, partial(self._optimum_found, content), patience))

    def _optimum_found(self, content: str, result: tuple[Answer, str | None] | Lost) -> None:
        if isinstance(result, Lost):
            result = f"the oracle failed: {result.cause}", None
        answer, entry = result
        if entry is not None:
            self._cache.write(content, entry)
        for case in self._awaiting_optimum.pop(content):
            work = partial(CaseRunner.run_case, task=case.task, answer=answer)
            self._ready.append(Job(work, partial(self._case_done, case)))

    def _case_done(self, pending: _Pending, result: tuple[Case, str] | Lost) -> None:
        if isinstance(result, Lost):
            result = undecided(self._setup, pending.task, f"the case was lost: {result.cause}"), ""
        case, log = result
        # Without a log nothing is known of the solver's files, so a resumed run tries it again.
        self._journal.add(pending.task.position, pending.key if log else "", case, readings_in(log))
        self._computed += 1
        self._not_passed += case.verdict is not Verdict.PASS and not case.skipped

    def _show_progress(self) -> None:
        done = self.resumed + self._computed
        faults = f"{self._not_passed:,} did not pass, " if self._not_passed else ""
        _PROGRESS.info("%s%d of %d cases", faults, done, self._total)


def ask(pool: Pool, work: Callable[[CaseRunner], Any], times: int = 1) -> Any:
    """Run a job on an idle pool, on up to `times` workers at once, and return a result."""
    results: list[Any] = []
    for _ in range(times):
        pool.submit(Job(work, results.append))
    for _ in range(times):
        pool.complete_one()
    return results[0]
