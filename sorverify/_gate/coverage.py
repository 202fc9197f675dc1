"""What a run did and did not cover, in words that docs/fuzzing.md explains."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._generate.pairs import Pair
from .._generate.presentation import AXES
from .account import Account
from .scope import Scope
from .supply import axes_for


@dataclass(frozen=True)
class Coverage:
    #: On each axis, how many passed examples had each choice. 0 is a choice that none had.
    choices: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    #: How many pairs of choices came up together, and how many could have.
    pairs: tuple[int, int] = (0, 0)
    #: The most points (n), centers (k), columns and groups, and the largest quota.
    largest: Mapping[str, int] = field(default_factory=dict)
    #: The examples came from the user's data, and so were not presented in other ways.
    around: bool = False

    def to_dict(self) -> dict[str, Any]:
        pairs = dict(zip(("covered", "possible"), self.pairs, strict=True))
        choices = {axis: dict(counts) for axis, counts in self.choices.items()}
        return {"choices": choices, "pairs": pairs, "largest": dict(self.largest)}

    def rows(self) -> Iterator[tuple[str, str]]:
        for axis, counts in self.choices.items():
            if seen := [choice for choice, count in counts.items() if count]:
                yield axis, ", ".join(seen)
        if self.pairs[1]:
            yield "pairs", f"{self.pairs[0]:,} of {self.pairs[1]:,} pairs of these came up together"
        yield "not covered", "; ".join(self._gaps())

    def _gaps(self) -> Iterator[str]:
        sizes = {"n": "points", "k": "centers", "columns": "columns", "groups": "groups"}
        beyond = [
            f"{self.largest[key]:,} {word}" for key, word in sizes.items() if self.largest[key]
        ]
        yield f"more than {', '.join(beyond)}" if beyond else "any size"
        if self.around:
            yield "anything unlike this data"
        for axis, counts in self.choices.items():
            if missing := [choice for choice, count in counts.items() if not count]:
                is_all = len(missing) == len(counts)
                yield f"any {axis}" if is_all else f"{axis} {', '.join(missing)}"


def coverage_of(account: Account, scope: Scope, pairs: Collection[Pair]) -> Coverage:
    axes = {} if scope.around else axes_for(scope.problem, AXES)
    counts = {
        name: {choice: account.choices[name, choice] for choice in axis.weights}
        for name, axis in axes.items()
    }
    largest = {key: account.largest[key] for key in ("n", "k", "columns", "groups", "quota")}
    covered = len(account.pairs.intersection(pairs))
    return Coverage(counts, (covered, len(pairs)), largest, scope.around is not None)
