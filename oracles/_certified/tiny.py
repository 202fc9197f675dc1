"""The optimum of a tiny instance, in less time than it takes to set up a linear program."""

from sorverify.model import Instance, Solution

MAX_POINTS = 12


def tiny_optimum(instance: Instance) -> Solution:
    """Depth first, over balls that hold the most outlying point still uncovered. Exact."""
    rows = sorted(instance.distances.tolist(), key=sum, reverse=True)
    ratios = {d: d.as_integer_ratio() for row in rows for d in row}
    scale = max(denominator for _, denominator in ratios.values())
    lengths = {d: a * scale // b for d, (a, b) in ratios.items()}
    balls = []
    for center in instance.non_loops:
        rims: dict[float, int] = {}
        for bit, row in enumerate(rows):
            rims[row[center]] = rims.get(row[center], 0) | 1 << bit
        members = 0
        for radius in sorted(rims):
            members |= rims[radius]
            balls.append((lengths[radius], members, rims[radius], center, radius))
    balls.sort()
    allows, rank = instance.constraint.allows, instance.k
    least, best = balls[-1][0] + 1, dict[int, float]()

    def extend(chosen: dict[int, float], uncovered: int, cost: int) -> None:
        nonlocal least, best
        needed = uncovered if len(chosen) + 1 == rank else uncovered & -uncovered
        for length, members, rim, center, radius in balls:
            if cost + length >= least:
                return
            fits = members & needed == needed and rim & uncovered and center not in chosen
            if fits and allows([*chosen, center]):
                if uncovered & ~members:
                    extend({**chosen, center: radius}, uncovered & ~members, cost + length)
                else:
                    least, best = cost + length, {**chosen, center: radius}

    extend({}, (1 << instance.n) - 1, 0)
    centers = list(best)
    if instance.problem == "fair":
        centers = instance.constraint.greedy(instance.non_loops, rank, start=centers)
    return Solution((center, best.get(center, 0.0)) for center in sorted(centers))
