"""What a hunt covered, and whether that is enough for a pass."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from .._generate.pairs import Pair, pairs_in
from .._generate.spaces import name_of_metric
from .._verify.repetition import UNSEEDED
from ..model import Instance
from .finding import Finding
from .scope import SAVED, SMALL_POINTS, Scope


class Account:
    def __init__(self, scope: Scope, floor: int) -> None:
        self.tried: Counter[str] = Counter()
        #: How many passed examples had each (axis, choice).
        self.choices: Counter[tuple[str, str]] = Counter()
        self.pairs: set[Pair] = set()
        #: The most points, centers, columns and groups of any example that passed.
        self.largest: Counter[str] = Counter()
        self.worst_ratios: dict[float, float] = {}
        #: The least ratio that was claimed of a passed example with k >= 2.
        self.tightest_bound = math.inf
        #: For each example that passed and is small enough to ask: whether one ball would not.
        self.beyond_one_ball: list[bool] = []
        self.skipped: Counter[str] = Counter()
        self.lost_to_rounding = 0
        self.beyond_the_oracle = 0
        #: Misses under a probability that were tested, and did not refute it.
        self.borne_out = 0
        #: What the run would have tried, had the solver kept up.
        self.untried: list[str] = []
        #: A stage of the search ran out of time.
        self.was_hurried = False
        #: Under a probability, the solver is a program that no seed reaches.
        self.is_unseeded = False
        spare_points = scope.max_points - ("outliers" in scope.posing.features)
        self._least_k = 2 if scope.max_k > 1 and spare_points > 2 else 1
        self._floor, self._worked, self._unjudged = floor, 0, 0

    @property
    def fresh(self) -> int:
        """The examples that the budget and a pass go by. Saved ones show nothing new."""
        return self.tried.total() - self.tried[SAVED]

    @property
    def has_reached_floor(self) -> bool:
        return self._worked >= self._floor

    def shortfalls(self) -> Iterator[str]:
        """Why too little was done for a pass, if it was."""
        if not self.has_reached_floor:
            yield (
                f"a pass needs {self._floor} passed example(s) with k >= {self._least_k} and a "
                f"positive optimum, and there were {self._worked}"
            )
        if 2 * self._unjudged > self.fresh:
            yield (
                f"a pass needs a verdict on half of the examples, and {self._unjudged} of "
                f"{self.fresh} have none; --min-points, --max-points, --max-k, --space "
                "and --numbers keep to what the solver is for"
            )

    def add(self, finding: Finding) -> None:
        self.tried[finding.example.family] += 1
        self.is_unseeded |= UNSEEDED in finding.result.warnings
        is_fresh = finding.example.family != SAVED
        if (reason := finding.skipped_because) is not None:
            self.skipped[reason] += 1
            self._unjudged += is_fresh
        elif finding.is_set_aside:
            self._unjudged += is_fresh
            by_rounding = finding.lost_to_rounding or finding.broke_a_triangle
            self.lost_to_rounding += by_rounding
            self.beyond_the_oracle += not by_rounding
        elif finding.is_failure:
            self.note_ratio(finding)
        elif finding.result:
            self.note_ratio(finding)
            self._add_passed(finding)

    def note_ratio(self, finding: Finding) -> None:
        if finding.ratio is not None and math.isfinite(finding.ratio):
            epsilon = finding.example.epsilon
            self.worst_ratios[epsilon] = max(self.worst_ratios.get(epsilon, 0.0), finding.ratio)

    def _add_passed(self, finding: Finding) -> None:
        result, instance = finding.result, finding.example.instance
        choices = finding.example.choices
        self.choices.update({"metric": name_of_metric(instance.metric), **choices}.items())
        self.pairs.update(pairs_in(choices))
        self.largest |= _dimensions(instance)
        if result.bound is not None and instance.k > 1:
            self.tightest_bound = min(self.tightest_bound, result.bound)
        self.borne_out += finding.was_tested
        if finding.best_cost and instance.k >= self._least_k and finding.example.family != SAVED:
            self._worked += 1
        small = instance.n <= SMALL_POINTS and not instance.features
        if small and result.bound is not None and finding.best_cost is not None:
            radius = np.min(instance.distances[list(instance.non_loops)].max(axis=1))
            self.beyond_one_ball.append(bool(radius > result.bound * finding.best_cost))


def _dimensions(instance: Instance) -> Counter[str]:
    return Counter(
        n=instance.n,
        k=instance.k,
        columns=0 if instance.points is None else instance.points.shape[1],
        groups=len(set(instance.groups or ())),
        quota=max((instance.quotas or {}).values(), default=0),
    )
