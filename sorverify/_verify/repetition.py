"""A sequential test of "each call meets the claim with probability at least P", on one instance.

Either verdict waits for a likelihood ratio to reach 1 / risk. Where the verdict would be wrong that
ratio is a supermartingale, so by Ville's inequality it ever gets there with at most that risk.
"""

import hashlib
import logging
import math
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from ..check import Check, Verdict
from .result import Result, broken_check

RISK = 1e-6
MAX_CALLS = 10_000
MAX_SECONDS = 600.0
#: The warning on a call of such a program, by which `repeat` knows it.
UNSEEDED = (
    "the command has no {seed}, so its calls cannot be replayed and may not be independent, as "
    "under a seed from the clock; misses then refute no probability below 1, and the risk of a "
    "pass holds only if the calls are independent"
)
#: The true rates that a refutation bets on, as shares of the odds that are claimed.
_ALTERNATIVES = (0.0, 0.1, 1 / 3, 0.6, 0.8)
_HIGHEST_FLOOR = 0.95
#: In logarithms: more than their rounding can add up to.
_MARGIN = 1e-6
_progress = logging.getLogger("sorverify.progress")


def fresh_seed(*parts: object) -> int:
    """The same for the same parts, unrelated for others, and small enough for a C int."""
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:4]) >> 1


def share_of_risk(test: int) -> float:
    """For a run's test number 1, 2, ... However many there are, the shares add up to RISK."""
    return RISK / (test * (test + 1))


def repeat(
    call: Callable[[int], Result],
    probability: float,
    seed: int,
    *,
    risk: float = RISK,
    luck: float = RISK,
    max_calls: int = MAX_CALLS,
    seconds: float = MAX_SECONDS,
) -> Result:
    """One of the results of `call(a fresh seed)`, with the check `probability` added.

    Every failed call is a miss. A true claim fails with at most `risk`. A solver that is no better
    than `floor_of(probability)` passes with at most `luck`. An inconclusive call ends the test,
    since leaving it out could bias it.

    What fails here also fails from the same seed with more `risk` or less `luck`.
    """
    probability, deadline = float(probability), time.monotonic() + seconds
    first: dict[Verdict, tuple[int, Result]] = {}
    missed: Counter[str] = Counter()
    verdict, calls, hits = Verdict.INCONCLUSIVE, 0, 0
    while verdict is Verdict.INCONCLUSIVE and Verdict.INCONCLUSIVE not in first:
        if calls and (calls >= max_calls or time.monotonic() > deadline):
            break
        result = call(call_seed := fresh_seed(seed, calls))
        first.setdefault(result.verdict, (call_seed, result))
        calls, hits = calls + 1, hits + bool(result)
        if result.verdict is Verdict.FAIL:
            missed[broken_check(result).name] += 1
        verdict = _decision(probability, hits, missed.total(), risk, luck)
        _progress.info("repeating: %d call(s), %d missed", calls, missed.total())
    call_seed, shown = first.get(verdict) or first.get(Verdict.PASS) or first[Verdict.FAIL]
    kinds = ", ".join(f"{name}: {count}" for name, count in sorted(missed.items()))
    meaning = {
        Verdict.PASS: f"that does not refute a probability of {probability:g}, and rules out "
        f"{floor_of(probability):.3g} or less at a risk of {luck:.2g}",
        Verdict.FAIL: f"that refutes a probability of {probability:g}, at a risk of {risk:.2g}",
        Verdict.INCONCLUSIVE: f"that leaves a probability of {probability:g} undecided",
    }[verdict]
    unseeded = any(UNSEEDED in result.warnings for _, result in first.values())
    if verdict is Verdict.FAIL and unseeded and probability < 1:
        verdict = Verdict.INCONCLUSIVE
        meaning = (
            f"independent calls would refute a probability of {probability:g}, but these may all "
            "have had one seed; write {seed} in the command"
        )
    detail = f"{hits} of {calls} calls met the claim{kinds and f' (misses by {kinds})'}; {meaning}"
    witness = {"calls": calls, "met": hits, "missed": dict(missed)}
    witness |= {"seed": seed, "seed_of_call": call_seed}
    # One miss is no fault until the claim is refuted.
    checks = (
        replace(check, verdict=verdict) if check.verdict is Verdict.FAIL else check
        for check in shown.checks
    )
    return replace(shown, checks=(*checks, Check("probability", verdict, detail, witness)))


def floor_of(probability: float) -> float:
    """What a pass shows a solver to be above. No test tells P from a rate just below P."""
    return min(_with_odds_times(probability, 1 / 3), _HIGHEST_FLOOR)


def _decision(probability: float, hits: int, misses: int, risk: float, luck: float) -> Verdict:
    claimed = _log_likelihood(probability, hits, misses)
    if claimed == -math.inf:
        return Verdict.FAIL
    rates = (_with_odds_times(probability, share) for share in _ALTERNATIVES)
    best = max(_log_likelihood(rate, hits, misses) for rate in rates)
    if best - claimed > math.log(len(_ALTERNATIVES) / risk) + _MARGIN:
        return Verdict.FAIL
    if claimed - _log_likelihood(floor_of(probability), hits, misses) > _MARGIN - math.log(luck):
        return Verdict.PASS
    return Verdict.INCONCLUSIVE


def _with_odds_times(rate: float, factor: float) -> float:
    return factor and rate * factor / (rate * factor + (1 - rate))


def _log_likelihood(rate: float, hits: int, misses: int) -> float:
    terms = ((hits, rate), (misses, 1 - rate))
    return sum(count * (math.log(p) if p else -math.inf) for count, p in terms if count)
