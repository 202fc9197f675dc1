"""Gathering the obligations, and checking those that are asked for."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from .._io.atomic import write_atomically
from .._running.registry import Solver
from .._running.runner import open_runner
from .._text.progress import status_line
from .._verify.claim import Ratio
from ..model import InputError
from ..model._constraints import PROBLEMS
from ..model._errors import suggestion
from ..model._numbers import whole_number
from .claims import paper_claims
from .coq_theorems import coq_obligations
from .obligation import Method, Obligation
from .report import markdown_report
from .result import ProofResult
from .smt.arithmetic_lemmas import ARITHMETIC_LEMMAS
from .smt.bounded_lemmas import bounded_lemmas
from .smt.metric_lemmas import METRIC_LEMMAS
from .smt.queries import lemma_obligation
from .tiers import TIERS, Tier, usual_tier
from .worlds.printed_algorithm import DEFECTS
from .worlds.set_systems import SET_SYSTEMS
from .worlds.solver_runs import Subject
from .worlds.success_rate import rate_obligation
from .worlds.sweep import worlds_obligation
from .worlds.tight_instances import countermodels_obligation, rims_obligation


@status_line()
def prove(
    solver: str | Solver = "fpt",
    epsilon: float | None = None,
    *,
    tier: str | None = None,
    only: str | Iterable[str] | None = None,
    ratio: Ratio | None = None,
    time_limit: float | None = None,
    jobs: int = 1,
    smtlib: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    coq: bool = False,
) -> ProofResult:
    """Prove the paper's lemmas, and run a solver on every small world and on extreme instances.

    `tier` is quick, default, full or labelled. `only` names obligations, or claims such as
    "lemma-3". The solver gets `time_limit` seconds for each instance, and the small worlds are
    shared among `jobs` processes. `smtlib` is a folder for the queries put to Z3, and `report` a
    Markdown file. Without Z3 its obligations are inconclusive, and the others still run. `coq`
    adds the theorems that are proved in Coq, which are inconclusive without `coqc`, and makes
    quick the tier unless another is given.
    """
    tier = usual_tier(coq) if tier is None else tier
    if tier not in TIERS:
        raise InputError(f"unknown tier {tier!r}; {suggestion(tier, TIERS)}")
    subject = Subject(solver, epsilon, ratio, time_limit)
    export = None if smtlib is None else Path(smtlib)
    obligations = _obligations(subject, TIERS[tier], whole_number(jobs, "jobs", minimum=1), export)
    obligations = [*coq_obligations(), *obligations] if coq else obligations
    names = None if only is None else [only] if isinstance(only, str) else list(only)
    chosen = obligations if names is None else _chosen(obligations, names, coq)
    if subject != Subject("fpt") and not any(each.runs_the_solver for each in chosen):
        raise InputError(
            "--only names nothing that runs the solver, so its options would have no effect; "
            "add algorithm-1, algorithm-2 or algorithm-3, or leave them out"
        )
    _refuse_now_what_would_fail_later(subject, export, report)
    options = {
        "coq": True if coq else None,
        "only": names,
        "jobs": None if jobs == 1 else jobs,
        "smtlib": smtlib,
        "report": report,
    }
    result = ProofResult(tier, subject, tuple((each, each.check()) for each in chosen), options)
    if report is not None:
        write_atomically(report, markdown_report(result))
    return result


def _obligations(subject: Subject, tier: Tier, jobs: int, export: Path | None) -> list[Obligation]:
    lemmas = (*METRIC_LEMMAS, *ARITHMETIC_LEMMAS, *bounded_lemmas(tier))
    return [
        *(lemma_obligation(lemma, export) for lemma in lemmas),
        *SET_SYSTEMS,
        *DEFECTS,
        *(rate_obligation(problem, tier) for problem in PROBLEMS),
        *(rims_obligation(problem, subject) for problem in PROBLEMS),
        *(countermodels_obligation(problem, subject, tier) for problem in PROBLEMS),
        *(worlds_obligation(problem, subject, tier, jobs) for problem in PROBLEMS),
    ]


def _chosen(obligations: Sequence[Obligation], names: Sequence[str], coq: bool) -> list[Obligation]:
    meanings = {claim.name: claim.obligations for claim in paper_claims(coq)}
    meanings |= {each.name: (each.name,) for each in obligations}
    meanings["coq"] = tuple(each.name for each in obligations if each.method is Method.COQ)
    wanted: set[str] = set()
    for name in names:
        if not coq and str(name).partition("-")[0] == "coq":
            raise InputError(f"--only {name} goes with --coq")
        if name not in meanings:
            raise InputError(f"unknown claim or obligation {name!r}; {suggestion(name, meanings)}")
        wanted.update(meanings[name])
    if not wanted:
        raise InputError("only: name at least one claim or obligation")
    return [each for each in obligations if each.name in wanted]


def _refuse_now_what_would_fail_later(
    subject: Subject, export: Path | None, report: str | os.PathLike[str] | None
) -> None:
    with open_runner(subject.solver, time_limit=subject.time_limit, quiet=True):
        pass
    if export is not None:
        try:
            export.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{export}: cannot be made a folder: {error.strerror}") from None
    if report is not None:
        path = Path(report)
        place = path if path.exists() else path.parent
        if path.is_dir() or not (path.parent.is_dir() and os.access(place, os.W_OK)):
            raise InputError(f"{path}: cannot be written; name a file in a folder that exists")
