"""From a finished hunt to its result: each failure shrunk and saved, and the verdict."""

from collections.abc import Collection, Iterator
from pathlib import Path

from .._generate.pairs import Pair
from .._running.registry import name_of
from .._verify.repetition import UNSEEDED
from .._verify.result import broken_check
from ..check import Verdict
from ..model import FunctionMatroid, InputError
from . import shrinking
from .corpus import save_example
from .coverage import coverage_of
from .diagnosis import diagnose
from .examiner import Examiner, Trial
from .finding import Finding
from .ledger import Ledger
from .outcome import FuzzResult, Report
from .replay import replay_command
from .scope import SAVED, SMALL_POINTS, Scope

_NOT_REPEATED = (
    "a new worker did not repeat this failure, so it depends on earlier calls or on chance; "
    "the instance is not shrunk, and may pass when it is replayed alone; "
    "--probability states a claim that holds only by chance"
)


def investigate(
    examine: Examiner, scope: Scope, ledger: Ledger, corpus: Path | None, *, shrink: bool
) -> list[Report]:
    """One for each kind of failure; without any, one for the first example left undecided."""
    reports = []
    for finding in ledger.failures.values() or ledger.undecided[:1]:
        count = ledger.recurrences[finding.kind] or len(ledger.undecided)
        notes, diagnosis, path, replay = [], tuple[str, ...](), None, None
        if finding.is_failure and shrink:
            if replayable := _smallest_replayable(examine, scope, finding):
                finding, diagnosis = replayable, diagnose(examine, scope, replayable)
                ledger.account.note_ratio(finding)
            else:
                notes.append(_NOT_REPEATED)
        notes += _advice(finding, scope, count)
        if corpus is not None:
            try:
                path = save_example(corpus, finding.example)
                replay = replay_command(examine.trial, scope, finding, path)
            except InputError as error:
                notes.append(f"the instance was not saved: {error}")
        reports.append(Report(finding.result, count, diagnosis, path, replay, tuple(notes)))
    return reports


def conclude(
    ledger: Ledger,
    trial: Trial,
    scope: Scope,
    reports: list[Report],
    pairs: Collection[Pair],
    *,
    asked: int,
    strict: bool,
) -> FuzzResult:
    account, untried = ledger.account, [*_untried(ledger, asked)]
    doubts = [*account.shortfalls()]
    if strict and untried:
        doubts.append("--strict gives no pass while anything is left untried")
    verdict = Verdict.INCONCLUSIVE if doubts else Verdict.PASS
    notes = [note for report in reports for note in report.notes]
    notes += [] if reports else [*_remarks(ledger), *untried, *doubts]
    beyond = account.beyond_one_ball
    return FuzzResult(
        verdict=reports[0].result.verdict if reports else verdict,
        solver=name_of(trial.solver),
        problem=scope.problem,
        seed=trial.seed,
        claim=trial.claim.in_words(scope.problem, scope.posing.objective),
        posing=scope.posing,
        families=dict(sorted(account.tried.items())),
        worst_ratios=dict(sorted(account.worst_ratios.items())),
        largest_n=account.largest["n"],
        largest_k=account.largest["k"],
        one_ball_share=sum(beyond) / len(beyond) if beyond else None,
        skipped=account.skipped.total(),
        coverage=coverage_of(account, scope, pairs),
        finding=reports[0].result if reports else None,
        path=reports[0].path if reports else None,
        replay=reports[0].replay if reports else None,
        failures=tuple(report for report in reports if report.result.verdict is Verdict.FAIL),
        notes=(*notes, *(scope.around.notices if scope.around else ())),
    )


def _smallest_replayable(examine: Examiner, scope: Scope, finding: Finding) -> Finding | None:
    is_new = finding.example.family != SAVED
    versions = [shrinking.shrink(examine, scope, finding), finding] if is_new else [finding]
    return next((each for each in versions if _repeats(examine.trial, each)), None)


def _repeats(trial: Trial, finding: Finding) -> bool:
    """Whether it also fails as a new worker's first call, which is what a replay is."""
    with trial.examiner() as examine:
        again = examine.again(finding)
    return again.is_failure and again.kind[0] == finding.kind[0]


def _remarks(ledger: Ledger) -> Iterator[str]:
    if ledger.account.is_unseeded:
        yield UNSEEDED
    if count := ledger.account.borne_out:
        yield f"{count} miss(es) were repeated with fresh seeds, and none refuted the probability"
    if count := ledger.account.lost_to_rounding:
        yield (
            f"{count} example(s) count neither way: the bound was missed by a few ulps, on "
            "distances whose sums round"
        )


def _untried(ledger: Ledger, asked: int) -> Iterator[str]:
    account = ledger.account
    if skipped := account.skipped:
        reason = skipped.most_common(1)[0][0]
        yield f"{skipped.total()} example(s) were skipped as not applicable, most with: {reason}"
    if account.beyond_the_oracle:
        yield f"on {account.beyond_the_oracle} example(s) the oracle could not decide the bound"
    if account.fresh < asked:
        yield (
            f"the solver is slow, so {account.fresh} of {asked} examples were tried; "
            "a longer --time-limit buys more"
        )
    elif account.was_hurried:
        yield "the solver is slow, so a stage was cut short; a longer --time-limit buys more"
    yield from account.untried


def _advice(finding: Finding, scope: Scope, count: int) -> Iterator[str]:
    instance, check = finding.example.instance, broken_check(finding.result)
    if finding.left_a_miss_open and not finding.timed_out:
        yield "the solver missed its claim here, and the test of its probability came to no end"
    elif finding.was_declined:
        yield (
            f"{count} example(s) were left undecided, and none failed; --max-points, --max-k, "
            "--epsilon and --space keep to what the solver accepts, or it can raise NotApplicable"
        )
    elif finding.timed_out:
        yield (
            "a time-out shows no fault, and no pass; try --time-limit, --max-points, --max-k or "
            "--max-columns"
        )
    elif check.name == "solver":
        if instance.points is None and scope.space == "any":
            yield "there are no coordinates here; if the solver needs them, use --space euclidean"
        if instance.n > SMALL_POINTS >= scope.min_points:
            yield "to decline so many points, raise EffortLimitError or use --max-points"
        if instance.n <= max(2, instance.k):
            yield "if the solver needs more points, use --min-points or raise NotApplicable"
    elif finding.broke_a_triangle and finding.is_failure and scope.around is None:
        yield "--numbers exact extreme keeps to distances on which rounding breaks no triangle"
    if isinstance(instance.constraint, FunctionMatroid):
        yield "the matroid is a function, which a file holds as its bases, so a replay may differ"
