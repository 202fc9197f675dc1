"""The optimum of a tiny instance, in less time than it takes to set up a linear program."""

import operator

from sorverify.model import Instance, Solution

from .centers import solution_of

MAX_POINTS = 12


def tiny_optimum(instance: Instance) -> Solution:
    """Depth first: the most remote client still uncovered gets a ball, or is left out. Exact."""
    distances, power = instance.distances.tolist(), instance.objective.power
    clients = sorted(instance.clients, key=lambda client: sum(distances[client]), reverse=True)
    rows = [distances[client] for client in clients]
    ratios = {d: d.as_integer_ratio() for row in rows for d in row}
    scale = max((denominator for _, denominator in ratios.values()), default=1)
    prices = {d: (a * scale // b) ** power for d, (a, b) in ratios.items()}
    balls = []
    for center in instance.non_loops:
        rims: dict[float, int] = {}
        for bit, row in enumerate(rows):
            rims[row[center]] = rims.get(row[center], 0) | 1 << bit
        members = 0
        for radius in sorted(rims):
            members |= rims[radius]
            balls.append((prices[radius], members, rims[radius], center, radius))
    balls.sort()
    colors = [(sum(1 << clients.index(p) for p in d.clients), d.budget) for d in instance.demands]
    allows, rank, lenient = instance.matroid.allows, instance.k, instance.z > 0
    join = max if instance.objective == "max" else operator.add
    least, best = max(prices.values(), default=0) + 1, dict[int, float]()

    def may_leave(points: int) -> bool:
        return all((points & color).bit_count() <= budget for color, budget in colors)

    def extend(chosen: dict[int, float], uncovered: int, left_out: int, total: int) -> None:
        nonlocal least, best
        if not uncovered or (lenient and may_leave(left_out | uncovered)):
            least, best = total, chosen
            return
        if len(chosen) == rank:
            return
        first = uncovered & -uncovered
        needed = uncovered if len(chosen) + 1 == rank and not lenient else first
        for price, members, rim, center, radius in balls:
            if (more := join(total, price)) >= least:
                break
            fits = members & needed == needed and rim & uncovered and center not in chosen
            if fits and allows([*chosen, center]):
                extend({**chosen, center: radius}, uncovered & ~members, left_out, more)
        if lenient and total < least and may_leave(left_out | first):
            extend(chosen, uncovered & ~first, left_out | first, total)

    extend({}, (1 << len(clients)) - 1, 0, 0)
    return solution_of(instance, best)
