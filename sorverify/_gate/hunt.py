"""The stages of a run, in order, each with its share of the examples."""

import math
from collections.abc import Callable
from functools import partial
from random import Random

from .._generate.pairs import Pair
from . import schedule, search
from .ledger import Ledger
from .scope import CORE_EFFORT, SMALL_POINTS, Scope, Size
from .supply import Supply

Schedule = Callable[[Scope, Random, int], list[Size]]
#: For each stage that climbs: what a note calls its examples, and the key of its cores.
_CLIMBS = {
    "close calls": ("close calls between clusters", "close calls"),
    "deep": ("examples with a small epsilon for their k", None),
    "chains": ("long chains of rival centers", "chains"),
    "clusters": ("examples with many clusters", "many clusters"),
    "points": ("examples with many points", None),
    "coarse": ("worst cases at a large epsilon", "rims"),
    "strays": ("examples with a few strays among many points", "strays"),
    "crowded": ("examples with many large clusters", "many clusters"),
    "even": ("evenly spread examples with many centers", "even"),
}
_MAX_CLIMBING_POINTS = 130
# Beyond, the time of a sound search leaps too far to be seen coming. Chains go on to the largest k.
_MAX_MATROID_CLUSTERS = 14
_MAX_CROWDED_K = 13
# Evenly spread points break no looser claim, and are the slowest of all for a sound approximation.
_SHARP_RATIO = 1.5


class Hunt:
    def __init__(self, ledger: Ledger, scope: Scope, seed: int) -> None:
        self._ledger, self._scope, self._seed = ledger, scope, seed
        stages = ("core", *_CLIMBS, "sample", "refine")
        self._supplies = {stage: Supply(scope, Random(f"{stage} {seed}")) for stage in stages}

    @property
    def pairs(self) -> set[Pair]:
        """The pairs of choices that could have come up."""
        return self._supplies["core"].pairs | self._supplies["points"].pairs

    def run(self) -> None:
        """Raises HuntOver."""
        ledger, problem = self._ledger, self._scope.problem
        core = schedule.core(self._supplies["core"])
        ledger.try_some(core, math.ceil(ledger.left / 8))
        ledger.keep_pace()
        budget, wide = ledger.left, schedule.wide

        self._climb("close calls", schedule.close_calls, budget // 16)
        is_quick = self._climb("deep", schedule.deep, budget // 10)
        self._climb("chains", wide, budget // (60 if problem == "sor" else 15))
        clusters = partial(wide, max_k=_MAX_MATROID_CLUSTERS) if problem == "matroid" else wide
        self._climb("clusters", clusters, budget // (20 if problem == "matroid" else 13))
        self._climb("points", partial(schedule.many_points, quick=is_quick), budget // 5)

        self._leap("coarse", schedule.coarse, budget // 25)
        self._leap("strays", partial(schedule.strays, quick=is_quick), budget // 55)
        self._leap("crowded", partial(wide, max_k=_MAX_CROWDED_K, crowd=range(5, 26)), budget // 55)
        if ledger.account.tightest_bound <= _SHARP_RATIO:
            self._leap("even", partial(clusters, crowd=range(3, 8)), budget // 16)

        self._search(budget, is_quick)
        ledger.try_some(core, ledger.left)

    def _climb(self, stage: str, sizes: Schedule, count: int) -> bool:
        """Whether the solver answered them all."""
        supply = self._supplies[stage]
        return self._ledger.climb(sizes(self._scope, supply.rng, count), supply, *_CLIMBS[stage])

    def _leap(self, stage: str, sizes: Schedule, count: int) -> None:
        """A climb that starts high, and so keeps below the sizes that were slow before."""
        self._climb(stage, lambda *given: self._ledger.within_reach(sizes(*given)), count)

    def _search(self, budget: int, is_quick: bool) -> None:
        ledger, scope, supply = self._ledger, self._scope, self._supplies["sample"]
        sizes = schedule.weighted(scope.sizes(4, math.inf if is_quick else CORE_EFFORT))
        search.steer(ledger, ledger.stage(budget // 40), supply, sizes, self._seed)
        rng = self._supplies["refine"].rng
        small, middle = range(SMALL_POINTS + 1), range(SMALL_POINTS + 1, _MAX_CLIMBING_POINTS + 1)
        search.refine(ledger, ledger.stage(budget // 7), scope, rng, points=small, steps=50)
        search.refine(ledger, ledger.stage(budget // 30), scope, rng, points=middle, steps=20)
