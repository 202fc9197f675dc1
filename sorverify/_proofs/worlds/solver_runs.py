"""Holding a solver to its claim on instances whose optimum is known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from ..._running.attempt import Attempt
from ..._running.registry import Solver, name_of
from ..._running.runner import Runner, open_runner
from ..._verify.claim import Claim, Ratio, checked_ratio
from ..._verify.optima import optimum
from ..._verify.ratio import parse_ratio
from ..._verify.result import Result, broken_check
from ..._verify.verification import judge, oracle_source
from ...check import Check, Verdict, check_coverage, check_feasibility
from ...check._bound import compare_to_bound
from ...model import EffortLimitError, Instance, OracleError
from ..obligation import Finding


@dataclass(frozen=True)
class Subject:
    """The solver under test, and what it claims. Without `epsilon`, each check picks its own."""

    solver: str | Solver
    epsilon: float | None = None
    ratio: Ratio | None = None
    time_limit: float | None = None

    def __post_init__(self) -> None:
        if self.ratio is not None:
            vars(self)["ratio"] = checked_ratio(self.ratio)

    @property
    def claim(self) -> Claim:
        return Claim(0.5 if self.epsilon is None else self.epsilon, self.ratio)

    @property
    def fixes_epsilon(self) -> bool:
        """A ratio that does not mention it is a claim about one epsilon."""
        varies = isinstance(self.ratio, str) and "eps" in parse_ratio(self.ratio).variables
        return self.epsilon is not None or not (self.ratio is None or varies)

    @property
    def is_the_papers(self) -> bool:
        """Whether running it says anything about the paper's algorithms."""
        return self.solver in ("fpt", "fpt-exhaustive") and self.ratio is None

    def describe(self, *epsilons: float) -> str:
        text = f"epsilon {', '.join(f'{each:g}' for each in epsilons or [self.claim.epsilon])}"
        if self.ratio is None:
            return text
        ratio = self.ratio if isinstance(self.ratio, str) else f"{self.ratio:g}"
        return f"{text}, {'no ratio' if self.ratio == math.inf else f'ratio {ratio}'} claimed"


class Trial(NamedTuple):
    instance: Instance
    claim: Claim
    opt: Fraction


@dataclass(frozen=True)
class Tally:
    passed: int = 0
    #: The largest cost / OPT among those that passed, claim a ratio and have OPT > 0.
    worst: Fraction = Fraction(0)
    #: The first run that did not pass. Nothing after it was tried.
    stopped_at: Result | None = None
    #: The instances that the solver said it does not apply to, and its reason for the first.
    declined: int = 0
    reason: str = ""

    def followed_by(self, later: "Tally") -> "Tally":
        return Tally(
            self.passed + later.passed,
            max(self.worst, later.worst),
            later.stopped_at,
            self.declined + later.declined,
            self.reason or later.reason,
        )

    def finding(self, **figures: Any) -> Finding:
        counts = {"instances": self.passed, **figures}
        if (run := self.stopped_at) is not None:
            check = broken_check(run)
            detail = f"after {self.passed:,} instances passed, {check.name}: {check.detail}"
            return Finding(run.verdict, detail, counts, run)
        if self.declined:
            detail = (
                f"{self.passed:,} instances passed, but the solver does not apply to "
                f"{self.declined:,} others: {self.reason}"
            )
            return Finding(
                Verdict.INCONCLUSIVE, detail, {**counts, "not_applicable": self.declined}
            )
        if not self.passed:
            return Finding(Verdict.INCONCLUSIVE, "no instance was tried", counts)
        worst = float(self.worst) or None
        detail = f"{self.passed:,} instances" + (f", worst ratio {worst:.4f}" if worst else "")
        return Finding(Verdict.PASS, detail, {**counts, "worst_ratio": worst})


def enumerated_trial(instance: Instance, claim: Claim) -> Trial:
    return Trial(instance, claim, optimum(instance, "brute").exact_lower)


def run_trials(subject: Subject, trials: Iterable[Trial]) -> Tally:
    passed, worst, declined, reason = 0, Fraction(0), 0, ""
    with open_runner(subject.solver, time_limit=subject.time_limit, quiet=True) as run:
        for trial in trials:
            attempt = _attempt(run, trial)
            if isinstance(said := attempt.outcome, Check) and "not_applicable" in said.witness:
                declined, reason = declined + 1, reason or said.witness["not_applicable"]
                continue
            cost = cost_if_good(trial, attempt)
            if cost is None:
                judged = _judged(trial, attempt, name_of(subject.solver))
                return Tally(passed, worst, judged, declined, reason)
            passed += 1
            if trial.opt and trial.claim.ratio != math.inf and cost > worst * trial.opt:
                worst = cost / trial.opt
    return Tally(passed, worst, None, declined, reason)


def cost_if_good(trial: Trial, attempt: Attempt) -> Fraction | None:
    """The cost, if the trusted checker accepts the solution and it is within the claim."""
    instance, solution = trial.instance, attempt.outcome
    if isinstance(solution, Check):
        return None
    if not (check_coverage(instance, solution) and check_feasibility(instance, solution)):
        return None
    cost, bound = solution.exact_cost, trial.claim.bound(instance)
    if cost < trial.opt:
        raise OracleError(f"a feasible solution costs {cost}, below the optimum {trial.opt}")
    within = bound is None or compare_to_bound(cost, bound, trial.opt, trial.opt) is Verdict.PASS
    return cost if within else None


def _attempt(run: Runner, trial: Trial) -> Attempt:
    try:
        return run(trial.instance, trial.claim.epsilon)
    except EffortLimitError as error:
        return Attempt(Check("solver", Verdict.INCONCLUSIVE, str(error)))


def _judged(trial: Trial, attempt: Attempt, solver: str) -> Result:
    """Blame rests on what `verify` says, with an optimum that `brute` finds afresh."""
    instance = replace(trial.instance, name="counterexample")
    result = judge(instance, attempt, trial.claim, oracle_source(instance, "brute"), solver)
    if result:
        raise OracleError(f"`brute` does not confirm the optimum {trial.opt} of a small world")
    return result
