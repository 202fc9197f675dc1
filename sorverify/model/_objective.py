"""How the radii of a solution make up its cost."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Self

from ._errors import InputError
from ._roots import Interval, root

MAX_POWER = 64


class Objective(str):
    """`sum`, `max`, `power:P` or `norm:P`. Raises InputError for any other text.

    The *total* of some radii is the largest, or else the sum of their P-th powers. It is rational,
    and ranks solutions as the cost does. It is the cost too, except for a norm.
    """

    __slots__ = ()

    def __new__(cls, text: object = "sum") -> Self:
        if not (isinstance(text, str) and re.fullmatch(r"sum|max|(power|norm):[1-9]\d?", text)):
            raise InputError(
                f"objective: expected sum, max, power:P or norm:P, with a whole P from 1 to "
                f"{MAX_POWER}, got {text!r:.60}"
            )
        objective = super().__new__(cls, "sum" if text.endswith(":1") else text)
        if objective.power > MAX_POWER:
            raise InputError(f"objective: P must be at most {MAX_POWER}, got {text}")
        return objective

    @property
    def kind(self) -> str:
        """sum, max, power or norm."""
        return self.partition(":")[0]

    @property
    def power(self) -> int:
        """P, which is 1 for `sum` and `max`."""
        return int(self.partition(":")[2] or 1)

    def total(self, radii: Iterable[float | Fraction]) -> Fraction:
        if self == "max":
            return Fraction(max(radii, default=0))
        exact = (Fraction(radius) for radius in radii)
        return sum(exact if self == "sum" else (r**self.power for r in exact), Fraction(0))

    def cost(self, total: Fraction) -> Interval:
        """The cost that has this total: one value, or a tight interval round an irrational root."""
        return root(total, self.power if self.kind == "norm" else 1)

    def total_of(self, cost: Fraction) -> Fraction:
        """The total that has this cost."""
        return max(cost, Fraction(0)) ** self.power if self.kind == "norm" else cost


SUM = Objective()
