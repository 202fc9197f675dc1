"""Hypothesis as the source of a generator's random choices."""

from collections.abc import MutableSequence, Sequence
from functools import lru_cache
from random import Random
from typing import Any, TypeVar

from hypothesis import strategies as st

_T = TypeVar("_T")
# Hypothesis mixes in the constants that it finds in whichever modules happen to be loaded. None
# lies in a range that starts here, so the same seed gives the same draws in any program.
_OFFSET = 3**20


class DrawnChoices(Random):
    """The three methods that the generators use. Each choice shrinks toward the first option."""

    def __init__(self, draw: st.DrawFn) -> None:
        super().__init__(0)
        self._draw = draw

    def randint(self, a: int, b: int) -> int:
        return a if a == b else a + self._draw(_up_to(b - a)) - _OFFSET

    def choice(self, seq: Sequence[_T]) -> _T:  # type: ignore[override]
        return seq[self.randint(0, len(seq) - 1)]

    def shuffle(self, x: MutableSequence[Any]) -> None:
        for i in range(len(x) - 1):
            j = self.randint(i, len(x) - 1)
            x[i], x[j] = x[j], x[i]


@lru_cache(1024)
def _up_to(most: int) -> st.SearchStrategy[int]:
    return st.integers(_OFFSET, _OFFSET + most)
