"""Lemmas about every metric space: an uninterpreted sort, with the metric axioms.

Distinct points may be at distance 0, as in an instance. Factors are decimal strings, which Z3 reads
exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

from .queries import Formula, Lemma, Term, z3

_SCOPE = "every metric space, finite or not"
_FINITE = {"finite": True}


class _Space:
    """Any space; or, where a model is sought, four points, so that no quantifier is left."""

    def __init__(self, finite: bool, triangle: bool = True) -> None:
        self.point = z3.BitVecSort(2) if finite else z3.DeclareSort("Point")
        self._members = [z3.BitVecVal(i, 2) for i in range(4)] if finite else None
        self.d = d = z3.Function("d", self.point, self.point, z3.RealSort())
        self.axioms = [
            self.for_all("x", lambda x: d(x, x) == 0),
            self.for_all("x y", lambda x, y: z3.And(d(x, y) >= 0, d(x, y) == d(y, x))),
        ]
        if triangle:
            self.axioms.append(self.for_all("x y z", lambda x, y, z: d(x, z) <= d(x, y) + d(y, z)))

    def points(self, names: str) -> list[Term]:
        return list(z3.Consts(names, self.point))

    def for_all(self, names: str, holds: Callable[..., Term]) -> Term:
        variables = self.points(names)
        if self._members is None:
            return z3.ForAll(variables, holds(*variables))
        return z3.And([holds(*each) for each in product(self._members, repeat=len(variables))])

    def matrix(self, *points: Term) -> list[list[Term]]:
        return [[self.d(a, b) for b in points] for a in points]


def _ball_cover(factor: str = "2", triangle: bool = True, finite: bool = False) -> Formula:
    space = _Space(finite, triangle)
    pivot, center, member = space.points("pivot center member")
    optimal, guess = z3.Reals("optimal guess")
    d = space.d
    return Formula(
        [
            *space.axioms,
            d(center, pivot) <= optimal,
            d(center, member) <= optimal,
            optimal <= guess,
        ],
        d(pivot, member) <= z3.RealVal(factor) * guess,
        nontrivial=[d(pivot, member) > guess],
        distances=space.matrix(pivot, center, member),
    )


def _exchange_cover(factor: str = "3", triangle: bool = True, finite: bool = False) -> Formula:
    space = _Space(finite, triangle)
    pivot, stand_in, member = space.points("pivot stand_in member")
    guess = z3.Real("guess")
    d = space.d
    return Formula(
        [*space.axioms, d(pivot, stand_in) <= guess, d(pivot, member) <= 2 * guess],
        d(stand_in, member) <= z3.RealVal(factor) * guess,
        nontrivial=[d(stand_in, member) > 2 * guess],
        distances=space.matrix(pivot, stand_in, member),
    )


@dataclass(frozen=True)
class _State:
    """The covering loop between two steps, as functions of a point."""

    is_pivot: Callable[[Term], Term]
    is_uncovered: Callable[[Term], Term]
    removed_by: Callable[[Term], Term]


class _Covering:
    """Algorithm 1 under the right guess, against any number of optimal balls.

    Optimal balls have distinct centers, so a ball is named by its center. `owner` gives each point
    one optimal ball that holds it, and a pivot gets the guess for its owner.
    """

    def __init__(self, finite: bool, factor: str = "2", triangle: bool = True) -> None:
        self.space = space = _Space(finite, triangle)
        self.factor = z3.RealVal(factor)
        self.owner = z3.Function("owner", space.point, space.point)
        optimal, guess = (z3.Function(f, space.point, z3.RealSort()) for f in ("optimal", "guess"))
        self.radius: Callable[[Term], Term] = lambda pivot: guess(self.owner(pivot))
        self.axioms = [
            *space.axioms,
            space.for_all("x", lambda x: space.d(self.owner(x), x) <= optimal(self.owner(x))),
            space.for_all("x", lambda x: optimal(x) <= guess(x)),
        ]
        self.any_state = _State(
            z3.Function("is_pivot", space.point, z3.BoolSort()),
            z3.Function("is_uncovered", space.point, z3.BoolSort()),
            z3.Function("removed_by", space.point, space.point),
        )

    def reaches(self, pivot: Term, point: Term) -> Term:
        return self.space.d(pivot, point) <= self.factor * self.radius(pivot)

    def first_state(self) -> _State:
        return _State(lambda _: z3.BoolVal(False), lambda _: z3.BoolVal(True), lambda x: x)

    def after(self, state: _State, pivot: Term) -> _State:
        return _State(
            lambda x: z3.Or(state.is_pivot(x), x == pivot),
            lambda x: z3.And(state.is_uncovered(x), z3.Not(self.reaches(pivot, x))),
            lambda x: z3.If(state.is_uncovered(x), pivot, state.removed_by(x)),
        )

    def invariant(self, state: _State) -> Term:
        def has_its_ball_alone(pivot: Term, other: Term) -> Term:
            return z3.Implies(
                z3.And(state.is_pivot(pivot), self.owner(pivot) == self.owner(other)),
                z3.And(
                    z3.Not(state.is_uncovered(other)),
                    z3.Implies(state.is_pivot(other), pivot == other),
                ),
            )

        def is_accounted_for(x: Term) -> Term:
            pivot = state.removed_by(x)
            return z3.Or(
                state.is_uncovered(x), z3.And(state.is_pivot(pivot), self.reaches(pivot, x))
            )

        return z3.And(
            self.space.for_all("x y", has_its_ball_alone), self.space.for_all("x", is_accounted_for)
        )


def _covering_invariant(
    part: str,
    factor: str = "2",
    triangle: bool = True,
    pivot_is_uncovered: bool = True,
    finite: bool = False,
) -> Formula:
    covering = _Covering(finite, factor, triangle)
    if part == "start":
        return Formula(covering.axioms, covering.invariant(covering.first_state()))
    state = covering.any_state
    pivot, earlier = covering.space.points("pivot earlier")
    chosen = [state.is_uncovered(pivot)] if pivot_is_uncovered else []
    return Formula(
        [*covering.axioms, covering.invariant(state), *chosen],
        covering.invariant(covering.after(state, pivot)),
        nontrivial=[state.is_pivot(earlier), covering.owner(pivot) != pivot],
    )


def _own_centers(reach: str = "1", invariant: bool = True, finite: bool = False) -> Formula:
    covering = _Covering(finite)
    state, owner, d = covering.any_state, covering.owner, covering.space.d
    pivot, other = covering.space.points("pivot other")
    reached = [covering.invariant(state)] if invariant else []
    return Formula(
        [*covering.axioms, *reached, state.is_pivot(pivot), state.is_pivot(other)],
        z3.And(
            d(pivot, owner(pivot)) <= z3.RealVal(reach) * covering.radius(pivot),
            z3.Implies(pivot != other, owner(pivot) != owner(other)),
        ),
        nontrivial=[pivot != other, d(pivot, owner(pivot)) > 0],
    )


NO_TRIANGLE = {"no triangle inequality": {"triangle": False}}
BELOW_TWO = {"1.99 for 2": {"factor": "1.99"}}

BALL_COVER = Lemma(
    "ball-cover",
    "the 2r ball round any point of an optimal ball of radius at most r covers that ball",
    _SCOPE,
    _ball_cover,
    {**BELOW_TWO, **NO_TRIANGLE},
    for_models=_FINITE,
)
EXCHANGE_COVER = Lemma(
    "exchange-cover",
    "the 3r ball round a point within r of a pivot covers the pivot's 2r ball",
    _SCOPE,
    _exchange_cover,
    {"2.99 for 3": {"factor": "2.99"}, **NO_TRIANGLE},
    for_models=_FINITE,
)
METRIC_LEMMAS = (
    BALL_COVER,
    EXCHANGE_COVER,
    Lemma(
        "covering-invariant",
        "under the right guess no two pivots are assigned the same optimal ball, and every removed "
        "point is in a pivot's 2r ball",
        f"{_SCOPE}, every k and every choice of pivots; an inductive invariant of the loop",
        _covering_invariant,
        {**BELOW_TWO, **NO_TRIANGLE, "a covered pivot": {"pivot_is_uncovered": False}},
        cases=[{"part": "start"}, {"part": "step"}],
        for_models=_FINITE,
    ),
    Lemma(
        "own-centers",
        "given that invariant, each pivot has an optimal center of its own within r",
        f"{_SCOPE}, and every k",
        _own_centers,
        {"0.99r for r": {"reach": "0.99"}, "no invariant": {"invariant": False}},
        for_models=_FINITE,
    ),
)
