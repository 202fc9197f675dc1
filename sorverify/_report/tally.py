"""What the reports say about a run, gathered in one pass and in bounded memory."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, zip_longest

from .._verify.summary import PROBLEM_NAMES
from ..check import Verdict
from ..check._verdict import overall
from .case import Case

AXES = ("epsilon", "n", "k", "outliers")
_LISTED_PER_KIND = 100
_LISTED_WARNINGS = 20


@dataclass
class Group:
    """Running totals over some cases."""

    #: Of the cases that were not skipped.
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    skipped: int = 0
    #: Of the cases that leave a choice of clusters, how many more were skipped than were not.
    skipped_surplus: int = 0
    bounds: set[float] = field(default_factory=set)
    #: How many cases have each ratio, to three digits, and whether they passed.
    ratios: Counter[tuple[float, bool]] = field(default_factory=Counter)
    worst: Case | None = None
    worst_ratio: float | None = None
    ratio_sum: float = 0.0
    seconds: float = 0.0
    log_seconds: float = 0.0

    def add(self, case: Case) -> None:
        if 1 < case.k < case.n:
            self.skipped_surplus += 1 if case.skipped else -1
        if case.skipped:
            self.skipped += 1
            return
        self.verdicts[case.verdict] += 1
        self.seconds += case.seconds
        self.log_seconds += math.log(max(case.seconds, 1e-6))
        if case.bound is not None:
            self.bounds.add(case.bound)
        if (ratio := case.measured_ratio) is None:
            return
        if self.worst_ratio is None or ratio > self.worst_ratio:
            self.worst, self.worst_ratio = case, ratio
        self.ratios[float(f"{ratio:.3g}"), case.verdict is Verdict.PASS] += 1
        self.ratio_sum += ratio

    @property
    def cases(self) -> int:
        return self.verdicts.total() + self.skipped

    @property
    def mostly_skipped(self) -> bool:
        return self.skipped > self.verdicts.total() or self.skipped_surplus > 0

    @property
    def verdict(self) -> Verdict:
        return overall([*self.verdicts, *[Verdict.INCONCLUSIVE] * self.mostly_skipped])

    @property
    def mean_ratio(self) -> float | None:
        return self.ratio_sum / self.ratios.total() if self.ratios else None

    @property
    def mean_seconds(self) -> float | None:
        return self.seconds / self.verdicts.total() if self.verdicts else None

    @property
    def typical_seconds(self) -> float:
        """The geometric mean, which one slow start does not dominate."""
        return math.exp(self.log_seconds / self.verdicts.total())


#: By solver, then by the value on an axis.
Trend = dict[str, dict[float, Group]]


class Tally:
    def __init__(self, cases: Iterable[Case]) -> None:
        self.total = Group()
        self.certified = 0
        #: Of the oldest run file that can hold every case.
        self.version = 1
        self.solvers: list[str] = []
        #: By the problem's name and the axis.
        self._trends: dict[tuple[str, str], Trend] = defaultdict(
            lambda: defaultdict(lambda: defaultdict(Group))
        )
        #: For each way in which answers were scored, the solvers that gave such answers.
        self.scorings: dict[str, dict[str, None]] = defaultdict(dict)
        #: By solver and the probability that it claims: its `calls`, and its `misses`.
        self.repeats: dict[tuple[str, float], Counter[str]] = defaultdict(Counter)
        #: The first skipped case, by solver.
        self.skips: dict[str, Case] = {}
        #: The first few, by instance.
        self.warnings: dict[str, list[str]] = {}
        self._groups: dict[str, dict[str, Group]] = defaultdict(lambda: defaultdict(Group))
        self._faults: dict[tuple[Verdict, str, str, str], list[Case]] = defaultdict(list)
        for case in cases:
            self._add(case)

    def _add(self, case: Case) -> None:
        self.total.add(case)
        self.certified += case.certified
        self.version = max(self.version, case.version)
        problem = case.problem_name
        self._groups[problem][case.solver].add(case)
        if case.solver not in self.solvers:
            self.solvers.append(case.solver)
        if case.warnings and len(self.warnings) < _LISTED_WARNINGS:
            self.warnings[case.instance] = case.warnings
        if case.skipped:
            self.skips.setdefault(case.solver, case)
            return
        for axis in AXES:
            self._trends[problem, axis][case.solver][getattr(case, axis)].add(case)
        if case.probability is not None:
            self.repeats[case.solver, case.probability].update(calls=case.calls, misses=case.misses)
        if case.scoring:
            self.scorings[case.scoring][case.solver] = None
        if case.verdict is not Verdict.PASS:
            kind = self._faults[case.verdict, case.solver, problem, case.check]
            if len(kind) < _LISTED_PER_KIND:
                kind.append(case)

    @property
    def problems(self) -> dict[str, dict[str, Group]]:
        """The groups, by the problem's name and then by solver."""
        return {
            name: groups
            for constraint in PROBLEM_NAMES.values()
            for name, groups in self._groups.items()
            if name.partition(",")[0] == constraint
        }

    def trends(self, problem: str) -> dict[str, Trend]:
        """By axis, for those on which this problem's cases differ."""
        trends = {axis: self._trends[problem, axis] for axis in AXES}
        return {axis: each for axis, each in trends.items() if len(set(chain(*each.values()))) > 1}

    @property
    def verdict(self) -> Verdict:
        groups = (group for each in self._groups.values() for group in each.values())
        return overall(group.verdict for group in groups)

    def is_undecided(self, case: Case) -> bool:
        """Inconclusive itself, or one of the skips that leave too little to judge a solver by."""
        if case.skipped:
            return self._groups[case.problem_name][case.solver].mostly_skipped
        return case.verdict is Verdict.INCONCLUSIVE

    @property
    def fault_count(self) -> int:
        return self.total.verdicts.total() - self.total.verdicts[Verdict.PASS]

    def faults(self, limit: int) -> list[Case]:
        """Cases that did not pass, one of each kind in turn: a common fault hides no rare one."""
        keys = sorted(self._faults, key=lambda kind: kind[0] is not Verdict.FAIL)
        kinds = [_repeats_last(self._faults[key]) for key in keys]
        mixed = [case for case in chain.from_iterable(zip_longest(*kinds)) if case][:limit]
        return sorted(mixed, key=lambda case: case.verdict is not Verdict.FAIL)

    @property
    def headline(self) -> str:
        counts, cases = self.total.verdicts, self.total.cases
        parts = [f"{counts[Verdict.PASS]:,} of {cases:,} cases pass"]
        parts += [f"{counts[v]:,} {v}" for v in (Verdict.FAIL, Verdict.INCONCLUSIVE) if counts[v]]
        parts += [f"{self.total.skipped:,} skipped"] if self.total.skipped else []
        return ", ".join(parts)


def _repeats_last(cases: list[Case]) -> list[Case]:
    """Every instance once, before any comes again with another epsilon."""
    contents = [case.content for case in cases]
    order = sorted(range(len(cases)), key=lambda i: contents[:i].count(contents[i]))
    return [cases[i] for i in order]
