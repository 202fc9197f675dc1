"""The stages of a run, in order, each with its share of the examples."""

import math
from random import Random

from .._generate.pairs import Pair
from . import schedule, search
from .ledger import Ledger
from .scope import CORE_EFFORT, SMALL_POINTS, Scope
from .supply import Supply

_STAGES = (
    *("core", "close calls", "deep", "chains", "clusters", "points", "crowded", "even"),
    *("sample", "refine"),
)
_MAX_CLIMBING_POINTS = 130
# Beyond, the time of a sound search leaps too far to be seen coming. Chains go on to the largest k.
_MAX_MATROID_CLUSTERS = 14
_MAX_CROWDED_K = 13
# Evenly spread points break no looser claim, and are the slowest of all for a sound approximation.
_SHARP_RATIO = 1.5


class Hunt:
    def __init__(self, ledger: Ledger, scope: Scope, seed: int) -> None:
        self._ledger, self._scope, self._seed = ledger, scope, seed
        self._supplies = {stage: Supply(scope, Random(f"{stage} {seed}")) for stage in _STAGES}

    @property
    def pairs(self) -> set[Pair]:
        """The pairs of choices that could have come up."""
        return self._supplies["core"].pairs | self._supplies["points"].pairs

    def run(self) -> None:
        """Raises HuntOver."""
        ledger, core = self._ledger, schedule.core(self._supplies["core"])
        ledger.try_some(core, math.ceil(ledger.left / 8))
        ledger.keep_pace()
        budget = ledger.left
        is_quick = self._climb_on_few_points(budget)
        self._climb_in_size(budget, is_quick)
        self._climb_in_both(budget)
        self._search(budget, is_quick)
        ledger.try_some(core, ledger.left)

    def _climb_on_few_points(self, budget: int) -> bool:
        """Whether the solver kept up with a small epsilon."""
        ledger, scope = self._ledger, self._scope
        supply = self._supplies["close calls"]
        sizes = schedule.close_calls(scope, supply.rng, budget // 16)
        ledger.climb(sizes, supply, "close calls between clusters", "close calls")

        supply = self._supplies["deep"]
        sizes = schedule.deep(scope, supply.rng, budget // 10)
        return ledger.climb(sizes, supply, "examples with a small epsilon for their k")

    def _climb_in_size(self, budget: int, is_quick: bool) -> None:
        ledger, scope = self._ledger, self._scope
        supply = self._supplies["chains"]
        sizes = schedule.wide(scope, supply.rng, budget // (60 if scope.problem == "sor" else 15))
        ledger.climb(sizes, supply, "long chains of rival centers", "chains")

        supply = self._supplies["clusters"]
        max_k = _MAX_MATROID_CLUSTERS if scope.problem == "matroid" else scope.max_k
        sizes = [size for size in schedule.wide(scope, supply.rng, budget // 13) if size.k <= max_k]
        ledger.climb(sizes, supply, "examples with many clusters", "many clusters")

        supply = self._supplies["points"]
        sizes = schedule.many_points(scope, supply.rng, budget // 5, quick=is_quick)
        ledger.climb(sizes, supply, "examples with many points")

    def _climb_in_both(self, budget: int) -> None:
        """Many points and many centers. These steps are long, so they keep clear of slow sizes."""
        ledger, scope = self._ledger, self._scope
        supply = self._supplies["crowded"]
        sizes = schedule.wide(scope, supply.rng, budget // 55, _MAX_CROWDED_K, crowd=range(5, 26))
        subject = "examples with many large clusters"
        ledger.climb(ledger.within_reach(sizes), supply, subject, "many clusters")

        if ledger.account.tightest_bound <= _SHARP_RATIO:
            supply = self._supplies["even"]
            sizes = schedule.wide(scope, supply.rng, budget // 16, crowd=range(3, 8))
            subject = "evenly spread examples with many centers"
            ledger.climb(ledger.within_reach(sizes), supply, subject, "even")

    def _search(self, budget: int, is_quick: bool) -> None:
        ledger, scope, supply = self._ledger, self._scope, self._supplies["sample"]
        sizes = schedule.weighted(scope.sizes(4, math.inf if is_quick else CORE_EFFORT))
        search.steer(ledger, ledger.stage(budget // 40), supply, sizes, self._seed)
        rng = self._supplies["refine"].rng
        small, middle = range(SMALL_POINTS + 1), range(SMALL_POINTS + 1, _MAX_CLIMBING_POINTS + 1)
        search.refine(ledger, ledger.stage(budget // 7), scope, rng, points=small, steps=50)
        search.refine(ledger, ledger.stage(budget // 30), scope, rng, points=middle, steps=20)
