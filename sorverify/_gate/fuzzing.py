"""The gate: replay, try hard cores in every presentation, search, and shrink what fails."""

import math
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._generate.posing import Posing, choose_posing
from .._running.choosing import as_solver, space_of
from .._running.clusterer import Clusterer
from .._running.registry import Solver, flags_of
from .._text.progress import status_line
from .._verify.claim import Claim, Ratio
from ..model import InputError, Instance
from ..model._numbers import whole_number
from .around import read_around
from .conclusion import conclude, investigate
from .corpus import saved_examples
from .defaults import EXAMPLES, TIME_LIMIT
from .examiner import Trial
from .hunt import Hunt
from .ledger import HuntOver, Ledger
from .outcome import FuzzResult
from .scope import choose_scope

__all__ = ["FuzzResult", "fuzz"]

# The bound is tightest at a small epsilon, so that is where most examples go.
_EPSILONS = (0.01, 0.01, 0.001, 0.1, 0.5, 0.5, 1.0, 4.0)


@status_line()
def fuzz(
    solver: str | Solver = "fpt",
    problem: str = "sor",
    epsilon: float | None = None,
    *,
    objective: str = "sum",
    measure: str = "radius",
    features: str | Iterable[str] = (),
    ratio: Ratio | None = None,
    probability: float | None = None,
    tolerance: float = 0.0,
    examples: int = EXAMPLES,
    seed: int = 0,
    min_points: int | None = None,
    max_points: int | None = None,
    max_k: int | None = None,
    max_columns: int | None = None,
    space: str | None = None,
    numbers: str | Iterable[str] | None = None,
    around: str | os.PathLike[str] | Instance | None = None,
    time_limit: float | None = TIME_LIMIT,
    deterministic: bool = False,
    keep_going: bool = False,
    strict: bool = False,
    shrink: bool = True,
    corpus: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> FuzzResult:
    """Hunt for an instance on which the solver is infeasible, crashes or misses its claim.

    `problem` is sor, fair or matroid. `objective`, `measure` and `features` (any of outliers,
    colors and facilities) pose the other problems.
    Without `epsilon`, several are tried. `ratio` replaces the
    whole claim of 2 + epsilon or 3 + epsilon. `space` is any, coordinates, euclidean or distances,
    and `numbers` one or more of ordinary, exact and extreme. With `around`, an instance or a file
    and the keywords of `load` that read it, every example is cut from that data.
    Counterexamples are saved in the folder `corpus`, and replayed from it first.

    The solver runs in a worker process and gets `time_limit` seconds for each example; with None,
    a Python callable runs in this process. docs/fuzzing.md has every option.
    """
    posing = choose_posing(problem, objective, measure, features)
    ratio = _ratio_with_facilities(posing) if ratio is None else ratio
    claim = Claim(0.5 if epsilon is None else epsilon, ratio, tolerance, probability)
    examples, seed = whole_number(examples, "examples", 1), whole_number(seed, "seed")
    solver, data = as_solver(solver), read_around(around, reading)
    scope = choose_scope(
        problem,
        _epsilons(epsilon, claim),
        min_points=min_points,
        max_points=max_points,
        max_k=max_k,
        max_columns=max_columns,
        space=_space(solver, problem, posing, space),
        numbers=numbers,
        around=data,
        posing=posing,
    )
    trial = Trial(solver, claim, time_limit, deterministic, seed)
    folder = None if corpus is None else Path(corpus)
    with trial.examiner() as examine:
        ledger = Ledger(examine, scope, examples, keep_going=keep_going)
        hunt = Hunt(ledger, scope, seed)
        with suppress(HuntOver):
            ledger.replay(saved_examples(folder, scope) if folder else ())
            hunt.run()
        reports = investigate(examine, scope, ledger, folder, shrink=shrink)
    return conclude(ledger, trial, scope, reports, hunt.pairs, asked=examples, strict=strict)


def _ratio_with_facilities(posing: Posing) -> str | None:
    """Stated outright, or an example in which every point is a facility would be held to 2."""
    if "facilities" not in posing.features:
        return None
    kind, _, power = posing.objective.partition(":")
    return f"(3+eps)**{power}" if kind == "power" else "3+eps"


def _epsilons(epsilon: float | None, claim: Claim) -> tuple[float, ...]:
    if epsilon is not None:
        return (float(epsilon),)
    # A fixed ratio is not a claim about a looser epsilon than the one `verify` would pass.
    is_fixed = claim.ratio not in (None, math.inf) and "eps" not in str(claim.ratio)
    return tuple(each for each in _EPSILONS if not is_fixed or each <= 0.5)


def _space(solver: str | Solver, problem: str, posing: Posing, space: str | None) -> str:
    """Refuses what the solver is known to be unable to read."""
    if isinstance(solver, Clusterer) and (problem != "sor" or space in ("any", "distances")):
        raise InputError("a clusterer solves only SoR, and needs coordinates")
    flags = flags_of(solver) or []
    if (problem != "sor" or posing.features) and any(f.startswith("--input") for f in flags):
        raise InputError(
            "--input: plain text cannot carry quotas, a matroid, outliers or facilities; "
            "use --input json"
        )
    if posing.measure == "free":
        if space not in (None, "euclidean") or space_of(solver) == "distances":
            raise InputError("measure: free needs --space euclidean")
        return "euclidean"
    return space_of(solver) if space is None else space
