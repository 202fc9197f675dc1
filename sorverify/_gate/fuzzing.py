"""The gate: replay, try the hard families, search, and shrink what fails."""

import math
import os
from contextlib import suppress
from itertools import islice
from pathlib import Path
from random import Random

from .._running.clusterer import Clusterer
from .._running.registry import Solver
from .._verify.claim import Claim
from ..check import Verdict
from ..model import InputError
from ..model._numbers import whole_number
from . import schedule, search
from .conclusion import conclude
from .corpus import SAVED, saved_examples
from .defaults import EXAMPLES, TIME_LIMIT
from .examiner import Examiner, Trial
from .ledger import Finding, HuntOver, Ledger
from .outcome import FuzzResult
from .scope import CORE_EFFORT, Scope, choose_scope
from .shrinking import fails_alike, shrink

__all__ = ["FuzzResult", "fuzz"]

# The bound is tightest at a small epsilon, so that is where most examples go.
_EPSILONS = (0.01, 0.01, 0.001, 0.1, 0.5, 0.5, 1.0, 4.0)
_NOT_REPEATED = (
    "a new worker did not repeat this failure, so it depends on earlier calls or on chance; "
    "the instance is not shrunk, and may pass when it is replayed alone"
)


def fuzz(
    solver: str | Solver = "fpt",
    problem: str = "sor",
    epsilon: float | None = None,
    *,
    ratio: float | None = None,
    tolerance: float = 0.0,
    examples: int = EXAMPLES,
    seed: int = 0,
    max_points: int | None = None,
    max_k: int | None = None,
    space: str | None = None,
    time_limit: float | None = TIME_LIMIT,
    deterministic: bool = False,
    corpus: str | os.PathLike[str] | None = None,
) -> FuzzResult:
    """Hunt for an instance on which the solver is infeasible, crashes or misses its claim.

    `problem` is sor, fair or matroid. Without `epsilon`, several are tried. `ratio` replaces the
    whole claim of 2 + epsilon or 3 + epsilon. `space` is any, coordinates, euclidean or distances.
    Counterexamples are saved in the folder `corpus`, and replayed from it first.

    The solver runs in a worker process and gets `time_limit` seconds for each example; with None,
    a Python callable runs in this process. With `deterministic`, it must answer twice alike.
    """
    Claim(0.5 if epsilon is None else epsilon, ratio, tolerance)  # Refuses a bad claim now.
    examples, seed = whole_number(examples, "examples", 1), whole_number(seed, "seed")
    scope = choose_scope(
        problem, _epsilons(epsilon, ratio), max_points, max_k, _space(solver, problem, space)
    )
    trial = Trial(solver, ratio, tolerance, time_limit, deterministic)
    folder = None if corpus is None else Path(corpus)
    with trial.examiner() as examine:
        ledger = Ledger(examine, examples)
        finding = _first_finding(ledger, scope, seed, folder)
        notes: list[str] = []
        if finding is not None and finding.result.verdict is Verdict.FAIL:
            replayable = _smallest_replayable(examine, finding)
            finding, notes = (replayable, []) if replayable else (finding, [_NOT_REPEATED])
            ledger.note_ratio(finding.result)
    return conclude(ledger, trial, scope, seed, finding, folder, notes)


def _first_finding(ledger: Ledger, scope: Scope, seed: int, corpus: Path | None) -> Finding | None:
    """The first failure or time-out; otherwise the first example that was left undecided."""
    # A stream per stage, so that one stage ending early does not change the next.
    rng = {
        stage: Random(f"{stage} {seed}") for stage in ("core", "deep", "large", "sample", "refine")
    }
    core = schedule.core(scope, rng["core"])
    try:
        ledger.try_all(saved_examples(corpus, scope) if corpus else ())
        budget = max(ledger.left, 0)
        ledger.try_all(islice(core, math.ceil(budget / 8)))
        deep = schedule.deep(scope, rng["deep"], budget // 7)
        quick = ledger.climb(deep, "examples with a large k or a small epsilon")
        large = schedule.large(scope, rng["large"], budget // 8, quick=quick)
        ledger.climb(large, "examples with many points")
        sizes = scope.sizes(4) if quick else scope.sizes(4, CORE_EFFORT)
        ledger.try_all(islice(schedule.sample(scope, rng["sample"], sizes), budget // 5))
        search.steer(ledger, scope, sizes, budget // 6, seed)
        search.refine(ledger, sizes, rng["refine"])
        ledger.try_all(islice(core, max(ledger.left, 0)))
    except HuntOver as over:
        return over.finding
    return next(iter(ledger.undecided), None)


def _smallest_replayable(examine: Examiner, finding: Finding) -> Finding | None:
    is_new = finding.example.family != SAVED
    versions = [shrink(examine, finding), finding] if is_new else [finding]
    return next((each for each in versions if _repeats(examine.trial, each)), None)


def _repeats(trial: Trial, finding: Finding) -> bool:
    """Whether it also fails as a new worker's first call, which is what a replay is."""
    with trial.examiner() as examine, suppress(TimeoutError):
        return fails_alike(examine, finding.example, finding) is not None
    return False


def _epsilons(epsilon: float | None, ratio: float | None) -> tuple[float, ...]:
    if epsilon is not None:
        return (float(epsilon),)
    # A fixed ratio is not a claim about a looser epsilon than the one `verify` would pass.
    return tuple(each for each in _EPSILONS if ratio in (None, math.inf) or each <= 0.5)


def _space(solver: str | Solver, problem: str, space: str | None) -> str:
    if not isinstance(solver, Clusterer):
        return "any" if space is None else space
    if problem != "sor" or space in ("any", "distances"):
        raise InputError("a clusterer solves only SoR, and needs coordinates")
    return "euclidean" if space is None else space
