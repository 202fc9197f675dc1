"""Matroids whose own structure is deep, so that an independence test must follow it all the way."""

from collections.abc import Callable

from ..model import Constraint, Graphic, Laminar, Transversal
from .plan import Plan


def _staircase(plan: Plan) -> Constraint:
    """Each center fits two slots in a row, but one fits only an end and moves all the others."""
    rng, k = plan.rng, plan.k
    steps = [*([slot, slot + 1] for slot in range(k - 1)), [0]]
    neighbors = plan.per_point(
        rng.choice([steps, steps, steps[::-1]]), [], lambda: rng.choice(steps)
    )
    if rng.randint(0, 2) == 0:
        neighbors = [slots[::-1] for slots in neighbors]
    return Transversal(neighbors)


def _long_lists(plan: Plan) -> Constraint:
    """The i-th center fits the first i slots, and needs the last of them."""
    lists = [list(range(last + 1)) for last in range(plan.k)]
    return Transversal(plan.per_point(lists, [], lambda: plan.rng.choice(lists)))


def _long_cycles(plan: Plan) -> Constraint:
    """The basis is a path, and most other edges close a cycle round much of it."""
    rng, k = plan.rng, plan.k

    def chord() -> tuple[int, int]:
        length = rng.choice([k, max(1, k - 1), rng.randint(1, k)])
        start = rng.randint(0, k - length)
        return start, start + length

    edges = plan.per_point([(end, end + 1) for end in range(k)], (0, 0), chord)
    names = rng.sample(range(k + 1), k + 1)
    return Graphic([rng.choice([(names[u], names[v]), (names[v], names[u])]) for u, v in edges])


def _nested(plan: Plan) -> Constraint:
    """k sets, each within the next, and each with room for one more center."""
    depths = plan.per_point(range(plan.k), -1, lambda: plan.rng.randrange(plan.k))
    sets = [[p for p, depth in enumerate(depths) if depth < room] for room in range(plan.k + 1)]
    rooms = [room for room, members in enumerate(sets) if members]
    return Laminar([sets[room] for room in rooms], rooms)


KNOTS: dict[str, Callable[[Plan], Constraint]] = {
    "transversal": lambda plan: plan.rng.choice([_staircase, _long_lists])(plan),
    "graphic": _long_cycles,
    "laminar": _nested,
}
