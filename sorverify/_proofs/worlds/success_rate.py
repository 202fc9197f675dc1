"""How often one round of `fpt-random` succeeds, against the probability in the theorems."""

import logging
from functools import partial
from typing import Any

from ..._running.attempt import attempt
from ..._running.registry import find_solver
from ..._verify.claim import FACTORS, Claim
from ...check import Verdict
from ...check._verdict import overall
from ...model._constraints import Problem
from ..obligation import Finding, Method, Obligation
from ..tiers import Tier
from .solver_runs import Trial, cost_if_good, enumerated_trial
from .tight_instances import rim_instance

_EPSILON = 0.5
_RADII = (100, 41, 13)
#: The chance that one end of a Clopper-Pearson interval is on the wrong side of the rate.
_RISK = 0.001
_progress = logging.getLogger("sorverify.progress")


def promised_rate(n: int, k: int, grid_epsilon: float) -> float:
    """From the proof of Theorem 1. The grid gets epsilon/2 or epsilon/3, by Lemmas 2, 5 and 6."""
    return (grid_epsilon / (k - 1)) ** (k - 1) / n**2 / int(k**k)


def rate_interval(successes: int, rounds: int) -> tuple[float, float]:
    from scipy.special import betaincinv

    failures = rounds - successes
    return (
        float(betaincinv(successes, failures + 1, _RISK)) if successes else 0.0,
        float(betaincinv(successes + 1, failures, 1 - _RISK)) if failures else 1.0,
    )


def rate_obligation(problem: Problem, tier: Tier) -> Obligation:
    draws = " and ".join(f"{rounds:,} seeds for k = {k}" for k, rounds in tier.rounds)
    return Obligation(
        f"random-{problem}",
        Method.TEST,
        "a round of fpt-random is within the ratio at least as often as the paper says",
        f"rim instances of 3k points, epsilon {_EPSILON}, {draws}; {1 - _RISK:.1%} confidence each",
        partial(_measure, problem, tier),
    )


def _measure(problem: Problem, tier: Tier) -> Finding:
    rows = [_rate(problem, k, rounds) for k, rounds in tier.rounds]
    detail = "; ".join(
        f"k = {row['k']}: {row['successes']:,} of {row['rounds']:,} rounds, a rate in "
        f"[{row['lower']:.2g}, {row['upper']:.2g}] against {row['promised']:.2g}"
        for row in rows
    )
    return Finding(overall(map(_verdict, rows)), detail, {"rates": rows})


def _rate(problem: Problem, k: int, rounds: int) -> dict[str, Any]:
    # The clusters lie far apart, so the single ball that a failed round returns is no success.
    trial = enumerated_trial(rim_instance(problem, _RADII[:k]), Claim(_EPSILON))
    _progress.info("random-%s: k = %d", problem, k)
    successes = _successes(trial, rounds)
    lower, upper = rate_interval(successes, rounds)
    promised = promised_rate(trial.instance.n, k, _EPSILON / FACTORS[problem])
    counts = {"k": k, "rounds": rounds, "successes": successes}
    return {**counts, "lower": lower, "upper": upper, "promised": promised}


def _successes(trial: Trial, rounds: int) -> int:
    solver: Any = find_solver("fpt-random")
    attempts = (
        attempt(partial(solver, seed=seed, rounds=1), trial.instance, _EPSILON)
        for seed in range(rounds)
    )
    return sum(cost_if_good(trial, each) is not None for each in attempts)


def _verdict(row: dict[str, Any]) -> Verdict:
    if row["lower"] >= row["promised"]:
        return Verdict.PASS
    return Verdict.FAIL if row["upper"] < row["promised"] else Verdict.INCONCLUSIVE
