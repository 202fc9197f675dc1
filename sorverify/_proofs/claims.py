"""The claims of the paper, and the obligations that each rests on, without Coq and with it."""

from dataclasses import dataclass, replace

PAPER = (
    'Chen, Xu, Xu and Zhang, "Parameterized Approximation Algorithms for Sum of Radii Clustering '
    'and Variants"'
)


@dataclass(frozen=True)
class PaperClaim:
    title: str
    says: str
    #: What may be said of it once all its obligations have passed, and not before.
    status: str
    #: What the obligations leave out, and what had to be corrected.
    limits: str
    obligations: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.title.lower().replace(" ", "-")

    @property
    def runs_the_solver(self) -> bool:
        return any(name.startswith("worlds-") for name in self.obligations)


def _runs(problem: str) -> tuple[str, ...]:
    return f"rims-{problem}", f"countermodels-{problem}", f"worlds-{problem}"


_GRID = ("grid-rounding", "grid-profile")
_COVERING = ("ball-cover", "covering-invariant", "covering-ends")
_EXCHANGE = (*_GRID, *_COVERING, "own-centers", "exchange-cover", "ratio-three")
_BOUNDED_COUNT = "proved, with a bounded counting step"
_THEOREM = f"ratio {_BOUNDED_COUNT}; probability tested"
_NO_TIME = "The probability is measured on a few instances, and the running time is not checked."

CLAIMS = (
    PaperClaim(
        "Lemma 1",
        "a guessed profile is above the optimal radii, and within 1 + epsilon of their sum",
        "error bound proved; probability tested",
        "k = 1 needs no grid, epsilon = 0 has none, and the probability needs epsilon <= k - 1. "
        "The probability is measured as part of Theorem 1's.",
        (*_GRID, "random-sor"),
    ),
    PaperClaim(
        "Algorithm 1",
        "iterative covering",
        "exhaustively checked",
        "As implemented: line 4 adds to the centers, and a bad guess is skipped.",
        _runs("sor"),
    ),
    PaperClaim(
        "Observation 1",
        "under the right guess, k balls of radius 2r cover everything",
        _BOUNDED_COUNT,
        "The cost is at most, not less than, twice the sum. That k optimal balls allow at most k "
        "pivots is a count, which Z3 checks only in the bounded proof.",
        _COVERING,
    ),
    PaperClaim(
        "Lemma 2",
        "Algorithm 1 is within 2 + epsilon",
        _BOUNDED_COUNT,
        "Under the right guess, step by step.",
        (*_GRID, *_COVERING, "ratio-two"),
    ),
    PaperClaim(
        "Theorem 1",
        "SoR has an fpt (2 + epsilon)-approximation",
        _THEOREM,
        _NO_TIME,
        (*_GRID, *_COVERING, "ratio-two", "random-sor"),
    ),
    PaperClaim(
        "Algorithm 2",
        "fair exchange by matching",
        "exhaustively checked",
        "As implemented: pivots that get the same point merge, and groups are padded to quota.",
        _runs("fair"),
    ),
    PaperClaim(
        "Lemma 3",
        "under the right guess, every pivot is matched",
        _BOUNDED_COUNT,
        "That distinct optimal centers fill distinct seats is a count, which Z3 checks only in the "
        "bounded proof.",
        ("covering-invariant", "own-centers", "transversal-partition"),
    ),
    PaperClaim(
        "Lemma 4",
        "a full matching gives a feasible solution",
        "coverage proved; quotas exhaustively checked",
        "The quotas are met exactly only after merging and padding.",
        ("covering-invariant", "exchange-cover", "worlds-fair"),
    ),
    PaperClaim(
        "Lemma 5",
        "Algorithm 2 is within 3 + epsilon",
        _BOUNDED_COUNT,
        "Under the right guess, step by step.",
        (*_EXCHANGE, "transversal-partition"),
    ),
    PaperClaim(
        "Theorem 2",
        "FairSoR has an fpt (3 + epsilon)-approximation",
        _THEOREM,
        _NO_TIME,
        (*_EXCHANGE, "transversal-partition", "random-fair"),
    ),
    PaperClaim(
        "Observation 2",
        "the optimal centers are a basis",
        "proved, bounded",
        "Read as: some optimum is a basis. Not every one is, and the paper needs only one.",
        ("optimal-basis",),
    ),
    PaperClaim(
        "Observation 3",
        "FairSoR's center sets form a matroid",
        "exhaustively checked",
        "No correction is needed.",
        ("fair-is-matroid",),
    ),
    PaperClaim(
        "Algorithm 3",
        "exchange by matroid intersection",
        "refuted as printed; repair exhaustively checked",
        "M' need not be a matroid, and leaves the points outside every ball free. The repair asks "
        "for an independent transversal of the balls.",
        ("printed-no-matroid", "printed-uncovered", "matroid-counts", *_runs("matroid")),
    ),
    PaperClaim(
        "Lemma 6",
        "Algorithm 3 covers everything, within 3 + epsilon",
        f"refuted as printed; the repair is {_BOUNDED_COUNT}",
        "A maximum common independent set can miss a ball. The rest of the proof carries over.",
        ("printed-uncovered", *_EXCHANGE, "transversal-matroid"),
    ),
    PaperClaim(
        "Theorem 3",
        "MatSoR has an fpt (3 + epsilon)-approximation",
        _THEOREM,
        f"It stands, by the repaired Algorithm 3. {_NO_TIME}",
        (*_EXCHANGE, "transversal-matroid", "random-matroid"),
    ),
)

_IN_COQ = "proved in Coq"
_COQ_THEOREM = f"ratio and number of guesses {_IN_COQ}; probability tested"
_ENUMERATED = f"The algorithm in Coq tries every guess. {_NO_TIME}"
_REPAIRED = f"refuted as printed, in Coq; the repair is {_IN_COQ}"
#: The status, the limits where they differ, and the obligations.
_WITH_COQ: dict[str, tuple[str, str | None, tuple[str, ...]]] = {
    "Lemma 1": (
        f"error bound {_IN_COQ}; probability tested",
        None,
        ("coq-right-guess", "random-sor"),
    ),
    "Algorithm 1": (f"{_IN_COQ}; the code exhaustively checked", None, ("coq-sor", *_runs("sor"))),
    "Observation 1": (
        _IN_COQ,
        "The cost is at most, not less than, twice the sum.",
        ("coq-right-guess", "coq-sor"),
    ),
    "Lemma 2": (_IN_COQ, "For the best of all guesses.", ("coq-sor",)),
    "Theorem 1": (_COQ_THEOREM, _ENUMERATED, ("coq-guesses", "coq-sor", "random-sor")),
    "Algorithm 2": (
        f"{_IN_COQ}; the code exhaustively checked",
        None,
        ("coq-fair", *_runs("fair")),
    ),
    "Lemma 3": (_IN_COQ, "The matching is found by plain search.", ("coq-matching",)),
    "Lemma 4": (_IN_COQ, None, ("coq-matching",)),
    "Lemma 5": (_IN_COQ, "For the best of all guesses.", ("coq-fair",)),
    "Theorem 2": (_COQ_THEOREM, _ENUMERATED, ("coq-guesses", "coq-fair", "random-fair")),
    "Observation 2": (_IN_COQ, None, ("coq-basis",)),
    "Observation 3": (_IN_COQ, None, ("coq-constraints",)),
    "Algorithm 3": (
        f"{_REPAIRED}; the code exhaustively checked",
        None,
        ("coq-printed", "coq-matroid", "matroid-counts", *_runs("matroid")),
    ),
    "Lemma 6": (_REPAIRED, None, ("coq-printed", "coq-matroid")),
    "Theorem 3": (
        _COQ_THEOREM,
        f"It stands, by the repaired Algorithm 3. {_ENUMERATED}",
        ("coq-guesses", "coq-matroid", "random-matroid"),
    ),
}


def paper_claims(coq: bool) -> tuple[PaperClaim, ...]:
    return tuple(map(_with_coq, CLAIMS)) if coq else CLAIMS


def _with_coq(claim: PaperClaim) -> PaperClaim:
    status, limits, obligations = _WITH_COQ[claim.title]
    return replace(claim, status=status, limits=limits or claim.limits, obligations=obligations)
