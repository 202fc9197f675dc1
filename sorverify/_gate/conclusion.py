"""From a finished hunt to its result: the account, the saved file, the replay and the advice."""

import math
import shlex
from collections.abc import Iterator
from pathlib import Path

from .._running.registry import flags_of, name_of
from .._text import brief
from .._verify.claim import FACTORS
from .._verify.result import broken_check
from ..check import Verdict
from ..model import InputError
from .corpus import save_example
from .examiner import MAX_ENUMERATED_POINTS, Trial, timed_out, was_declined
from .ledger import Finding, Ledger
from .outcome import FuzzResult
from .scope import Scope


def conclude(
    ledger: Ledger,
    trial: Trial,
    scope: Scope,
    seed: int,
    finding: Finding | None,
    corpus: Path | None,
    notes: list[str],
) -> FuzzResult:
    notes, path, replay = [*notes, *_notes(ledger, finding)], None, None
    if finding is not None and corpus is not None:
        try:
            path = save_example(corpus, finding.example)
            replay = _replay(trial, finding, path)
        except InputError as error:
            notes.append(f"the instance was not saved: {error}")
    passed = ledger.passed
    if finding is None and (shortfall := ledger.shortfall(scope)):
        notes.append(shortfall)
    otherwise = Verdict.INCONCLUSIVE if ledger.shortfall(scope) else Verdict.PASS
    has_share = passed and trial.ratio != math.inf
    return FuzzResult(
        verdict=otherwise if finding is None else finding.result.verdict,
        solver=name_of(trial.solver),
        problem=scope.problem,
        seed=seed,
        claim=_claim_in_words(trial, scope),
        families=dict(sorted(ledger.tried.items())),
        worst_ratios=dict(sorted(ledger.worst_ratios.items())),
        largest_n=max((n for n, _ in passed), default=0),
        largest_k=max((k for _, k in passed), default=0),
        one_ball_share=ledger.one_ball_failures / len(passed) if has_share else None,
        finding=None if finding is None else finding.result,
        path=path,
        replay=replay,
        notes=tuple(notes),
    )


def _claim_in_words(trial: Trial, scope: Scope) -> str:
    if trial.ratio == math.inf:
        return "feasibility only"
    paper = f"({FACTORS[scope.problem]} + epsilon)"
    within = f", within the tolerance {trial.tolerance:g}" if trial.tolerance else ""
    return f"cost <= {paper if trial.ratio is None else brief(trial.ratio)} * OPT{within}"


def _notes(ledger: Ledger, finding: Finding | None) -> Iterator[str]:
    if finding is None:
        yield from ledger.limits
        if ledger.set_aside:
            yield (
                f"{ledger.set_aside} example(s) count neither way: the bound was missed by a few "
                "ulps, on distances whose sums round"
            )
        return
    result = finding.result
    if was_declined(result):
        yield (
            f"{len(ledger.undecided)} example(s) were left undecided, and none failed; "
            "--max-points, --max-k, --epsilon and --space keep to what the solver accepts"
        )
    elif timed_out(result):
        yield "a time-out shows no fault, and no pass; try --time-limit, --max-points or --max-k"
    elif broken_check(result).name == "solver":
        if result.instance.points is None:
            yield "there are no coordinates here; if the solver needs them, use --space euclidean"
        if result.instance.n > MAX_ENUMERATED_POINTS:
            yield "to decline so many points, raise EffortLimitError or use --max-points"


def _replay(trial: Trial, finding: Finding, path: Path) -> str:
    """A `verify` command; or Python, for a solver that no command line can name."""
    settings = {
        "epsilon": finding.example.epsilon,
        "ratio": trial.ratio,
        "tolerance": trial.tolerance,
        "time_limit": timed_out(finding.result) and trial.time_limit,
    }
    given = {key: float(value) for key, value in settings.items() if value}
    if (flags := flags_of(trial.solver)) is None:
        keywords = ", ".join(f"{key}={value!r}" for key, value in given.items())
        keywords = keywords.replace("=inf", "=math.inf")
        return f"sorverify.verify(sorverify.load({str(path)!r}), solver, {keywords})"
    for key, value in given.items():
        flags += [f"--{key.replace('_', '-')}", repr(value)]
    if broken_check(finding.result).name == "determinism":
        # `verify` calls a solver once, so only the gate can replay this.
        problem = ["--problem", finding.example.instance.problem]
        return shlex.join(
            ["sorverify", "fuzz", *flags, *problem, "--deterministic", f"--corpus={path.parent}"]
        )
    return shlex.join(["sorverify", "verify", str(path), *flags])
