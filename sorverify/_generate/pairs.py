"""Drawing one choice on each of several axes, so that every pair of choices comes up."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from random import Random

#: From the name of an axis to the choice on it.
Choices = Mapping[str, str]
Pair = tuple[tuple[str, str], ...]
# Until then nearly every pair is new anyway.
_DRAWS_BEFORE_AIMING = 40


@dataclass(frozen=True)
class Axis:
    """Choices, and how often each is drawn."""

    weights: Mapping[str, float]
    #: The earlier axis, and the choices on it, without which this one means nothing.
    needs: tuple[str, Collection[str]] | None = None

    def without(self, choices: Collection[str]) -> "Axis":
        return replace(self, weights={c: w for c, w in self.weights.items() if c not in choices})

    def only(self, choices: Collection[str]) -> "Axis":
        return self.without(self.weights.keys() - set(choices))

    def times(self, factors: Mapping[str, float]) -> "Axis":
        return replace(self, weights={c: w * factors.get(c, 1) for c, w in self.weights.items()})

    def draw(self, rng: Random) -> str:
        return rng.choices(list(self.weights), list(self.weights.values()))[0]


def pairs_in(choices: Choices) -> Iterator[Pair]:
    return combinations(sorted(choices.items()), 2)


def usable(axes: Mapping[str, Axis]) -> dict[str, Axis]:
    """Those that have a choice left, and whose needs can be met."""
    kept: dict[str, Axis] = {}
    for name, axis in axes.items():
        parent, wanted = axis.needs or ("", ())
        if axis.weights and (not parent or (parent in kept and kept[parent].only(wanted).weights)):
            kept[name] = axis
    return kept


class Deck:
    """Every second draw is built round a pair that has not come up. The rest go by weight."""

    def __init__(self, axes: Mapping[str, Axis], rng: Random) -> None:
        self.axes, self._rng = usable(axes), rng
        self._waiting: list[Pair] = []
        self._seen: set[Pair] = set()
        self._turn = 0

    @cached_property
    def pairs(self) -> list[Pair]:
        return [
            pair
            for first, second in combinations(sorted(self.axes), 2)
            for one, other in product(self.axes[first].weights, self.axes[second].weights)
            if self._is_possible(pair := ((first, one), (second, other)))
        ]

    def draw(self) -> Choices:
        self._turn += 1
        if self._turn == _DRAWS_BEFORE_AIMING:
            self._waiting = self._rng.sample(self.pairs, len(self.pairs))
        while self._waiting and self._waiting[-1] in self._seen:
            self._waiting.pop()
        aimed = self._waiting and self._turn % 2 == 0
        axes = self.axes | (self._narrowed(self._waiting.pop()) if aimed else {})
        choices: dict[str, str] = {}
        for name, axis in axes.items():
            if axis.needs is None or choices[axis.needs[0]] in axis.needs[1]:
                choices[name] = axis.draw(self._rng)
        self._seen.update(pairs_in(choices))
        return choices

    def _is_possible(self, pair: Pair) -> bool:
        needs = [need for name, _ in pair if (need := self.axes[name].needs)]
        allowed = {name: {choice} for name, choice in pair}
        for parent, wanted in needs:
            allowed[parent] = {
                c for c in allowed.get(parent, self.axes[parent].weights) if c in wanted
            }
        return all(allowed.values())

    def _narrowed(self, pair: Pair) -> dict[str, Axis]:
        """The axes that this pair restricts."""
        narrowed = {name: Axis({choice: 1}, self.axes[name].needs) for name, choice in pair}
        for name, _ in pair:
            if needs := self.axes[name].needs:
                narrowed[needs[0]] = narrowed.get(needs[0], self.axes[needs[0]]).only(needs[1])
        return narrowed
