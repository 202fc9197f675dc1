"""What a constraint is built round."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

_T = TypeVar("_T")


@dataclass(frozen=True)
class Plan:
    rng: Random
    n: int
    basis: Sequence[int]
    loops: Collection[int]

    @property
    def k(self) -> int:
        return len(self.basis)

    def per_point(self, of_basis: Sequence[_T], of_loop: _T, other: Callable[[], _T]) -> list[_T]:
        given = dict.fromkeys(self.loops, of_loop) | dict(zip(self.basis, of_basis, strict=True))
        return [given[point] if point in given else other() for point in range(self.n)]
