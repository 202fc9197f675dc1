"""Hard cores that bring their own outliers or facilities, against the mistakes made with those."""

from collections.abc import Callable
from random import Random

from ..model import Cardinality, Instance, PointMetric
from .constraints import constraint_around
from .families import build
from .metrics import symmetric
from .transforms import in_any_order


def near_strays(rng: Random, kind: str, n: int, k: int) -> Instance:
    """The best outliers are strays among the clusters. The farthest points are a small cluster."""
    z = min(rng.choice([2, 2, 1, 3]), (n - k + 1) // 2)
    sites = [*(50_000 * site for site in range(k - 1)), 10**7]
    strays = [-rng.randint(900, 1100) * 3**step for step in range(z)]
    remote = [sites[-1] + rng.randint(0, 3) for _ in range(z - 1)]
    others = [rng.choice(sites[: max(1, k - 1)]) + rng.randint(-3, 3) for _ in range(n)]
    points = [*sites, *strays, *remote, *others][:n]
    instance = Instance(PointMetric(points), constraint_around(rng, kind, n, range(k)), outliers=z)
    return in_any_order(rng, instance)


def spent_color(rng: Random, kind: str, n: int, k: int) -> Instance:
    """More strays of one color than its budget, while the other color has budget to spare."""
    budget = rng.randint(0, 2)
    strays = [-rng.randint(90, 110) * 10**step for step in range(min(budget + 1, n - k))]
    sites = [10**6 * site for site in range(k)]
    others = [rng.choice(sites) + rng.randint(0, 3) for _ in range(n - k - len(strays))]
    colors = ["common"] * (n - len(strays)) + ["rare"] * len(strays)
    counts = {"common": rng.randint(1, 2), "rare": budget}
    instance = Instance(
        PointMetric([*sites, *others, *strays]),
        constraint_around(rng, kind, n, range(k)),
        colors=colors,
        outliers={color: counts[color] for color in dict.fromkeys(colors)},
    )
    return in_any_order(rng, instance)


def shared_facility(rng: Random, kind: str, n: int, k: int) -> Instance:
    """Clients round one facility. Each is a little nearer to a facility of its own, farther out."""
    radius, arms = rng.randint(1000, 4000), max(1, (n - 1) // 2)
    depths = [0, *[2 * radius - rng.randint(1, 3)] * arms, *[radius] * n][:n]

    def distance(u: int, v: int) -> int:
        on_one_arm = (u - v) % arms == 0
        return abs(depths[u] - depths[v]) if on_one_arm else depths[u] + depths[v]

    instance = Instance(
        symmetric(n, distance),
        constraint_around(rng, kind, n, range(k)),
        facilities=range(min(n, max(k, arms + 1))),
        clients=range(min(n - 1, arms + 1), n),
    )
    return in_any_order(rng, instance)


def barred_centers(rng: Random, kind: str, n: int, k: int) -> Instance:
    """A worst case of the exchange, in which what the quotas bar is no facility either."""
    family = rng.choice(["rims", "decoy", "planted"])
    trap = build(family, rng, "fair" if kind == "sor" else kind, n, k)
    constraint = Cardinality(k) if kind == "sor" else trap.constraint
    return Instance(trap.metric, constraint, facilities=trap.non_loops)


#: By name: the feature that a run must have for it, and (rng, kind, n, k <= n) to the core.
ROLE_CORES: dict[str, tuple[str, Callable[[Random, str, int, int], Instance]]] = {
    "near-strays": ("outliers", near_strays),
    "spent-color": ("colors", spent_color),
    "shared-facility": ("facilities", shared_facility),
    "barred-centers": ("facilities", barred_centers),
}
