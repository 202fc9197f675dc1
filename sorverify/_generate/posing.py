"""Any instance, posed as one of the other problems."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from random import Random

from ..model import InputError, Instance
from ..model._instance import Variant
from .constraints import shuffled
from .families import require_choice
from .transforms import with_variant

_EXTRAS = ("outliers", "colors", "facilities")
_COLORS: tuple[tuple[Hashable, ...], ...] = (("red", "blue", "green"), (1, 0, 2), ("10", "9", "b"))


@dataclass(frozen=True)
class Posing:
    """Which problem the examples pose, apart from the constraint on their centers."""

    objective: str = "sum"
    measure: str = "radius"
    #: Some of outliers, colors and facilities, in that order. Colors come with outliers.
    features: tuple[str, ...] = ()

    def with_roles(self, rng: Random, core: Instance) -> Instance:
        """With facilities and budgets, unless it has brought its own."""
        variant = Variant()
        if "facilities" in self.features and "facilities" not in core.features:
            variant |= _facilities(rng, core)
        if "colors" in self.features and core.colors is None:
            variant |= _by_color(rng, core.n, core.z or _budget(rng, core))
        elif "outliers" in self.features and not core.z:
            variant["outliers"] = _budget(rng, core)
        return with_variant(core, **variant)

    def with_cost(self, instance: Instance) -> Instance:
        """Raises InputError where free centers have no Euclidean space to lie in."""
        if self._has_cost(instance):
            return instance
        return with_variant(instance, objective=self.objective, measure=self.measure)

    def admits(self, instance: Instance) -> bool:
        colored_alike = (instance.colors is not None) == ("colors" in self.features)
        extras = instance.features.intersection(_EXTRAS)
        return self._has_cost(instance) and colored_alike and extras <= set(self.features)

    @property
    def flags(self) -> list[str]:
        return [
            *["--objective", self.objective] * (self.objective != "sum"),
            *["--measure", self.measure] * (self.measure != "radius"),
            *["--with", *self.features] * bool(self.features),
        ]

    def _has_cost(self, instance: Instance) -> bool:
        return (instance.objective, instance.measure) == (self.objective, self.measure)


def choose_posing(problem: str, objective: str, measure: str, features: Iterable[str]) -> Posing:
    """For a user's arguments. Raises InputError for a problem that no instance can pose."""
    names = [features] if isinstance(features, str) else list(features)
    for name in names:
        require_choice(name, _EXTRAS, "feature")
    checked = Instance.from_points([0], k=1, objective=objective, measure=measure)
    if measure != "radius" and (problem != "sor" or "facilities" in names):
        raise InputError(
            f"measure: {measure} goes with --problem sor, and not with quotas, matroids or "
            "facilities"
        )
    names += ["outliers"] * ("colors" in names)
    return Posing(str(checked.objective), measure, tuple(f for f in _EXTRAS if f in names))


def _budget(rng: Random, core: Instance) -> int:
    """Small, since a search pays for each outlier; on the fewest points, even all of them."""
    return rng.choice([1, 1, 2, 2, 3, core.n if core.n <= 4 else 5 if core.k <= 2 else 1])


def _by_color(rng: Random, n: int, z: int) -> Variant:
    names = rng.choice(_COLORS)
    colors = [names[rng.randint(0, rng.choice([1, 1, 2]))] for _ in range(n)]
    spent = Counter(rng.choice(colors) for _ in range(z))
    return Variant(colors=colors, outliers={color: spent[color] for color in dict.fromkeys(colors)})


def _facilities(rng: Random, core: Instance) -> Variant:
    """Facilities that hold a basis. The clients are the other points, and maybe some of those."""
    points = range(core.n)
    basis = core.constraint.greedy(shuffled(rng, points), core.k)
    quarters = rng.choice([1, 0, 2, 3])
    facilities = {*basis, *(point for point in points if rng.randint(0, 3) < quarters)}
    overlap = rng.choice([0, 0, 2, 1])
    clients = [p for p in points if p not in facilities or rng.randint(0, 1) < overlap]
    return Variant(facilities=sorted(facilities), clients=clients)
