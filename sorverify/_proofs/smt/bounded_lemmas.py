"""Whole runs on a bounded number of points, with symbolic real distances and constraints.

These share no encoding with the lemmas about every space, and need no argument to join their steps.
A choice among points is a list of Booleans, of which exactly one is true.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations

from ..obligation import Method
from ..tiers import Tier
from .metric_lemmas import BELOW_TWO, NO_TRIANGLE
from .queries import Formula, Keywords, Lemma, Term, z3

Points = frozenset[int]
Independence = Callable[[Points], Term]


class _Run:
    """k steps of Algorithm 1 under the right guess, on any metric and against any k balls.

    The metric is arbitrary, so numbering its points is free: the balls' centers are 0..k-1.
    """

    def __init__(self, n: int, k: int, factor: str = "2", triangle: bool = True) -> None:
        self.points, self.balls = range(n), range(k)
        self.d = d = [
            [
                z3.Real(f"d_{min(x, y)}_{max(x, y)}") if x != y else z3.RealVal(0)
                for y in self.points
            ]
            for x in self.points
        ]
        self.facts = [d[x][y] >= 0 for x, y in combinations(self.points, 2)]
        if triangle:
            triples = (each for each in permutations(self.points, 3) if each[0] < each[2])
            self.facts += [d[x][z] <= d[x][y] + d[y][z] for x, y, z in triples]
        self._optimal, self._guess = z3.RealVector("optimal", k), z3.RealVector("guess", k)
        self.facts += [
            z3.And(self._optimal[b] >= 0, self._optimal[b] <= self._guess[b]) for b in self.balls
        ]
        self.facts += [
            z3.Or([d[b][x] <= self._optimal[b] for b in self.balls]) for x in self.points
        ]
        self.uncovered = [z3.BoolVal(True) for _ in self.points]
        #: For each step: whether it was needed, and which points are within r of its pivot.
        self.needed: list[Term] = []
        self._choices: list[list[tuple[Term, int, int]]] = []
        for step in range(k):
            self._step(step, z3.RealVal(factor))

    def within(self, step: int, point: int, factor: Term) -> Term:
        """Whether the point is within factor * r of this step's pivot."""
        return z3.Or(
            [
                z3.And(chosen, self.d[pivot][point] <= factor * self._guess[ball])
                for chosen, pivot, ball in self._choices[step]
            ]
        )

    def _step(self, step: int, factor: Term) -> None:
        """Take any uncovered point, and any optimal ball that holds it."""
        choices = [
            (z3.Bool(f"step_{step}_takes_{pivot}_in_{ball}"), pivot, ball)
            for pivot in self.points
            for ball in self.balls
        ]
        flags = [chosen for chosen, _, _ in choices]
        self._choices.append(choices)
        self.needed.append(z3.Or(self.uncovered))
        self.facts.append(z3.Implies(self.needed[-1], z3.Or(flags)))
        self.facts += [z3.Not(z3.And(pair)) for pair in combinations(flags, 2)]
        self.facts += [
            z3.Implies(chosen, z3.And(self.uncovered[x], self.d[ball][x] <= self._optimal[ball]))
            for chosen, x, ball in choices
        ]
        self.uncovered = [
            z3.And(self.uncovered[x], z3.Not(self.within(step, x, factor))) for x in self.points
        ]


def _covering_ends(n: int, k: int, factor: str = "2", triangle: bool = True) -> Formula:
    run = _Run(n, k, factor, triangle)
    return Formula(run.facts, z3.Not(z3.Or(run.uncovered)), run.needed, run.d)


def _subsets(n: int, largest: int) -> list[Points]:
    return [frozenset(s) for size in range(largest + 1) for s in combinations(range(n), size)]


def _any_matroid(n: int, k: int, exchange: bool = True) -> tuple[Independence, list[Term]]:
    """The paper's two axioms, on the sets of up to k points."""
    sets = _subsets(n, k)
    free = {s: z3.Bool("_".join(["independent", *map(str, sorted(s))])) for s in sets}
    axioms = [free[frozenset()], *(z3.Implies(free[s], free[s - {x}]) for s in sets for x in s)]
    if exchange:
        axioms += [
            z3.Implies(
                z3.And(free[small], free[big]), z3.Or([free[small | {x}] for x in big - small])
            )
            for small in sets
            for big in sets
            if len(big) == len(small) + 1
        ]
    return free.__getitem__, axioms


def _any_quotas(n: int, k: int) -> tuple[Independence, list[Term]]:
    """Any grouping, with any quotas."""
    group = z3.Consts([f"group_{x}" for x in range(n)], z3.DeclareSort("Group"))
    quota = z3.Function("quota", group[0].sort(), z3.IntSort())

    def independent(points: Points) -> Term:
        used = {x: sum(z3.If(group[x] == group[y], 1, 0) for y in points) for x in points}
        return z3.And([used[x] <= quota(group[x]) for x in points])

    return independent, [quota(each) >= 0 for each in group]


def _transversal(
    constraint: Callable[[int, int], tuple[Independence, list[Term]]],
) -> Callable[..., Formula]:
    def encode(n: int, k: int, reach: str = "1", feasible: bool = True) -> Formula:
        run = _Run(n, k)
        independent, axioms = constraint(n, k)
        near = [[run.within(step, x, z3.RealVal(reach)) for x in run.points] for step in run.balls]

        def serves(centers: Sequence[int]) -> Term:
            in_reach = [near[step][center] for step, center in enumerate(centers)]
            return z3.And(independent(frozenset(centers)), *in_reach)

        exists = [
            z3.Implies(needed, z3.Or([serves(each) for each in permutations(run.points, steps)]))
            for steps, needed in enumerate(run.needed, 1)
        ]
        optimum = [independent(frozenset(run.balls))] if feasible else []
        return Formula([*run.facts, *axioms, *optimum], z3.And(exists), run.needed)

    return encode


def _optimal_basis(n: int, every: bool = False, exchange: bool = True) -> Formula:
    sets = _subsets(n, n)
    independent, axioms = _any_matroid(n, n, exchange)
    cost = {s: z3.Real("_".join(["cost", *map(str, sorted(s))])) for s in sets}
    opt, rank = z3.Real("opt"), z3.Int("rank")
    optimal = {s: z3.And(independent(s), cost[s] == opt) for s in sets}
    hypotheses = [
        *axioms,
        # One more center, with radius 0, never costs more.
        *(cost[s] <= cost[s - {x}] for s in sets for x in s),
        *(z3.Implies(independent(s), z3.And(opt <= cost[s], len(s) <= rank)) for s in sets),
        z3.Or(list(optimal.values())),
        z3.Or([z3.And(independent(s), len(s) == rank) for s in sets]),
    ]
    some_is = z3.Or([z3.And(optimal[s], len(s) == rank) for s in sets])
    each_is = z3.And([z3.Implies(optimal[s], len(s) == rank) for s in sets])
    return Formula(hypotheses, each_is if every else some_is, [rank == (n + 1) // 2])


def _sizes(tier: Tier) -> list[Keywords]:
    points, ks = range(1, tier.proof_points + 1), range(1, tier.proof_k + 1)
    return [{"n": n, "k": k} for n in points for k in ks if k <= n]


def _scope(tier: Tier) -> str:
    return (
        f"every real metric on up to {tier.proof_points} points, k <= {tier.proof_k}, "
        "every choice of pivots"
    )


def covering_ends(tier: Tier) -> Lemma:
    return Lemma(
        "covering-ends",
        "under the right guess the covering ends within k steps",
        _scope(tier),
        _covering_ends,
        {**BELOW_TWO, **NO_TRIANGLE},
        _sizes(tier),
        Method.BOUNDED_PROOF,
    )


def bounded_lemmas(tier: Tier) -> Iterator[Lemma]:
    yield covering_ends(tier)
    for name, constraint, which in (
        ("partition", _any_quotas, "every grouping with quotas"),
        ("matroid", _any_matroid, "every matroid"),
    ):
        yield Lemma(
            f"transversal-{name}",
            "under the right guess the pivots have distinct, independent stand-ins within r",
            f"{_scope(tier)}, {which}",
            _transversal(constraint),
            {"0.99r for r": {"reach": "0.99"}, "a dependent optimum": {"feasible": False}},
            _sizes(tier),
            Method.BOUNDED_PROOF,
        )
    points = min(tier.proof_points, 6)
    yield Lemma(
        "optimal-basis",
        "some optimal set of centers is a basis",
        f"every matroid on up to {points} points, every cost that more centers do not raise",
        _optimal_basis,
        {"every optimum is a basis": {"every": True}, "no exchange axiom": {"exchange": False}},
        [{"n": n} for n in range(1, points + 1)],
        Method.BOUNDED_PROOF,
    )
