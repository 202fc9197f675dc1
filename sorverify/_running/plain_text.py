"""Instances and answers as rows of numbers, for a program that has no JSON parser."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model import EffortLimitError, Instance
from ..model._arrays import Floats
from ..model._numbers import show
from .spaces import why_not_euclidean

_NUMBER = r"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)"
_PAIR = re.compile(rf"^[ \t]*({_NUMBER})[ \t]+({_NUMBER})[ \t\r]*$", re.M | re.I | re.A)


@dataclass(frozen=True)
class PlainInput:
    """A line `n k` or `n k dimension`, and a row for each point."""

    head: tuple[int, ...]
    rows: Floats

    @classmethod
    def of(cls, instance: Instance, form: str) -> "PlainInput":
        """Raises EffortLimitError for an instance that would lose something."""
        lost = {
            "quotas": instance.problem == "fair",
            "a matroid": instance.problem == "matroid",
            "outliers": instance.z > 0,
            "facilities": "facilities" in instance.features,
        }
        if names := [name for name, used in lost.items() if used]:
            raise EffortLimitError(
                f"--input {form}: plain text cannot carry {' or '.join(names)}; use --input json"
            )
        if form == "matrix":
            return cls((instance.n, instance.k), instance.distances)
        if found := why_not_euclidean(instance):
            raise EffortLimitError(
                f"--input points carries Euclidean coordinates, and {found}; use --input matrix"
            )
        assert instance.points is not None
        return cls((instance.n, instance.k, instance.points.shape[1]), instance.points)

    def lines(self) -> Iterator[str]:
        yield " ".join(map(str, self.head)) + "\n"
        for row in self.rows:
            yield " ".join(map(show, row.tolist())) + "\n"

    def balls_in(self, output: str) -> tuple[list[tuple[int, float]], int]:
        """The `center radius` lines that are no echo of the input, and where the last one is."""
        lines = [(float(m[1]), float(m[2]), m.start()) for m in _PAIR.finditer(output)]
        if lines and lines[0][:2] == self.head[:2]:
            del lines[0]
        n, k = self.head[:2]
        # With no more lines than balls, they may be an answer that happens to equal the rows.
        if self.rows.shape[1] == 2 and len(lines) > k and len(lines) >= n:
            for part in (slice(n), slice(-n, None)):
                if np.allclose(np.array(lines[part])[:, :2], self.rows, rtol=1e-4, atol=5e-3):
                    del lines[part]
                    break
        lines = [line for line in lines if line[0].is_integer()]
        return [(int(center), radius) for center, radius, _ in lines], lines[-1][2] if lines else -1
