"""Branch and bound for the optimum, with a plain k or with quotas."""

from collections.abc import Callable, Hashable
from fractions import Fraction

from sorverify import Instance

from .common import Balls, Effort, bits, lowest, merged, padded, require_at_most

Seats = tuple[int, ...]
Matrix = list[list[int]]
#: A lower bound on covering these points with so many balls.
Bound = Callable[[Matrix, int, int], int]


def no_bound(distances: Matrix, uncovered: int, balls: int) -> int:
    return 0


def optimal(
    instance: Instance,
    bound: Bound = no_bound,
    remembered: Callable[[Seats], Hashable] = tuple,
) -> Balls:
    """Optimal, if the bound is valid and `remembered` tells the open seats apart."""
    require_at_most(120, instance.n, "points")
    n, matrix, effort = instance.n, instance.distances, Effort()
    partition = instance.constraint.as_partition(n)
    assert partition is not None
    parts: list[int] = partition[0].tolist()
    # Whole numbers keep the sums exact.
    exact = [[Fraction(value) for value in row] for row in matrix.tolist()]
    scale = max(value.denominator for row in exact for value in row)
    whole = [[value.numerator * (scale // value.denominator) for value in row] for row in exact]
    options = sorted(
        (price, center, radius, bits(matrix[center] > radius))
        for center in range(n)
        if partition[1][parts[center]]
        for price, radius in set(zip(whole[center], matrix[center].tolist(), strict=True))
    )
    holding = [[each for each in options if not each[3] >> point & 1] for point in range(n)]
    least, center, radius, _ = next(each for each in options if not each[3])
    best: Balls = [(center, radius)]
    seen: dict[tuple[int, Hashable], int] = {}

    def visit(uncovered: int, seats: Seats, spent: int, balls: Balls) -> None:
        nonlocal least, best
        if not uncovered:
            least, best = spent, balls
            return
        state, left = (uncovered, remembered(seats)), sum(seats)
        effort.spend(2)
        if seen.get(state, least) <= spent:
            return
        seen[state] = spent
        effort.spend(n * left // 4)
        if spent + bound(whole, uncovered, left) >= least:
            return
        tried = 0
        for price, center, radius, outside in holding[lowest(uncovered)]:
            if spent + price >= least:
                break
            tried += 1
            part, rest = parts[center], uncovered & outside
            if seats[part] and (left > 1 or not rest):
                fewer = (*seats[:part], seats[part] - 1, *seats[part + 1 :])
                visit(rest, fewer, spent + price, [*balls, (center, radius)])
        effort.spend(tried // 5)

    visit((1 << n) - 1, tuple(partition[1]), 0, [])
    return padded(instance, merged(best))
