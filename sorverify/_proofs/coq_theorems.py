"""The theorems of the Coq sources, as obligations."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial

from .._coq import coqc
from ..check import Verdict
from .obligation import Finding, Method, Obligation

_METRICS = "every finite metric with rational distances, every rule for pivots"
_ALL_SIZES = f"{_METRICS}, every k and every rational epsilon > 0"
_FAIR = f"{_ALL_SIZES}, every grouping with quotas"
#: The statement, the scope, and the theorems of Theorems.v that make it up.
_OBLIGATIONS = {
    "coq-right-guess": (
        "under some guess the covering ends within k steps, with radii that add up to at most "
        "(1 + epsilon) OPT",
        _ALL_SIZES,
        ["right_guess_exists"],
    ),
    "coq-sor": (
        "the best of all guesses is a SoR solution within 2 + epsilon",
        _ALL_SIZES,
        ["sor_ratio"],
    ),
    "coq-matching": (
        "under the right guess every pivot is matched, and the matching found, merged and padded, "
        "is a FairSoR solution",
        _FAIR,
        ["pivots_are_matched", "matching_is_feasible"],
    ),
    "coq-fair": (
        "the best of all guesses is a FairSoR solution within 3 + epsilon",
        _FAIR,
        ["fair_ratio"],
    ),
    "coq-matroid": (
        "with the repaired exchange, the best of all guesses is a MatSoR solution within "
        "3 + epsilon",
        f"{_ALL_SIZES}, every matroid",
        ["matroid_ratio"],
    ),
    "coq-guesses": (
        "on a grid for e there are n^2 (1 + m)^k guesses, where m = max(1, ceil((k - 1)/e))",
        "every n, k and rational e",
        ["number_of_guesses"],
    ),
    "coq-basis": (
        "every MatSoR solution extends to a basis at no cost",
        "every matroid, and any rational distances",
        ["basis_is_enough"],
    ),
    "coq-constraints": (
        "cardinality and partition constraints are matroids",
        "every n and k, and every grouping with quotas",
        ["cardinality_is_a_matroid", "quotas_are_a_matroid"],
    ),
    "coq-printed": (
        "under the right guess, the M' of Algorithm 3 can be no matroid, and a maximum set can "
        "leave a point uncovered",
        "two instances, each of four points on a line",
        ["printed_family_is_no_matroid", "printed_balls_miss_a_point"],
    ),
    "coq-certificates": (
        "if the checker accepts a ball tree or an enumeration, no solution costs less than its "
        "lower bound; if it accepts the balls, one costs no more than its upper bound",
        "any rational distances, every matroid and objective, with outliers, colors and facilities",
        ["tree_proves_lower", "enumeration_proves_lower", "balls_prove_upper", "plain_instances"],
    ),
}
_EXAMPLES = (
    "the theorems apply to concrete instances, and are false with 1.99 for 2, with 2.99 for 3, "
    "without the triangle inequality, or with a leaf skipped"
)


def coq_obligations() -> list[Obligation]:
    """They share one run of Coq, which the first to be checked starts."""
    examples = re.findall(r"^Example (\w+)", coqc.shipped_sources()["Examples"], re.MULTILINE)
    table = {**_OBLIGATIONS, "coq-examples": (_EXAMPLES, "instances of 3 to 6 points", examples)}
    audit = cache(partial(_audit, [name for _, _, names in table.values() for name in names]))
    return [
        Obligation(name, Method.COQ, statement, scope, partial(_finding, theorems, audit))
        for name, (statement, scope, theorems) in table.items()
    ]


def _audit(theorems: Sequence[str]) -> Finding | None:
    """What stands in the way of these theorems. Asking of each alone would take a minute."""
    question = (
        f"Definition theorems := ({', '.join(theorems)}).\n"
        'Redirect "assumptions" Print Assumptions theorems.\n'
    )
    try:
        reply = coqc.run(coqc.header(["Theorems", "Examples"]) + question)
    except coqc.NoAnswerError as error:
        return Finding(Verdict.INCONCLUSIVE, str(error))
    if reply.error is not None:
        if (version := coqc.installed_version() or "unknown").startswith(f"{coqc.VERSION}."):
            return Finding(Verdict.FAIL, f"Coq refuses the sources: {reply.error}")
        detail = f"the sources are for Coq {coqc.VERSION}, and this is {version}: {reply.error}"
        return Finding(Verdict.INCONCLUSIVE, detail)
    if (assumed := reply.answers.get("assumptions")) is None:
        return Finding(Verdict.INCONCLUSIVE, "coqc did not say what the theorems assume")
    if assumed != coqc.CLOSED:
        return Finding(Verdict.FAIL, f"not every theorem is closed: {assumed:.300}")
    return None


def _finding(theorems: Sequence[str], audit: Callable[[], Finding | None]) -> Finding:
    detail = f"compiled, and closed under the global context: {', '.join(theorems)}"
    return audit() or Finding(Verdict.PASS, detail, {"theorems": list(theorems)})
