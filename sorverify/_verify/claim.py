"""What a solver is held to."""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction

from ..model import InputError, Instance
from ..model._numbers import as_written, positive_number

FACTORS = {"sor": 2, "fair": 3, "matroid": 3}


@dataclass(frozen=True)
class Claim:
    """The paper's ratio for this epsilon, or `ratio`. Infinity claims feasibility only."""

    epsilon: float = 0.5
    ratio: float | None = None
    tolerance: float = 0.0

    def __post_init__(self) -> None:
        positive_number(self.epsilon, "epsilon")
        if self.ratio not in (None, math.inf) and positive_number(self.ratio, "ratio") < 1:
            raise InputError(f"ratio: must be at least 1, got {self.ratio}")
        if not (isinstance(self.tolerance, numbers.Real) and 0 <= self.tolerance < 1):
            raise InputError(f"tolerance: must be at least 0 and below 1, got {self.tolerance!r}")

    def bound(self, instance: Instance) -> Fraction | None:
        if self.ratio is None:
            # Each client is reached through a facility, as under a constraint on the centers.
            factor = FACTORS[instance.problem] if instance.facilities.is_everything else 3
            power = instance.objective.power if instance.objective.kind == "power" else 1
            return (factor + as_written(self.epsilon)) ** power
        return None if self.ratio == math.inf else as_written(self.ratio)

    @property
    def exact_tolerance(self) -> Fraction:
        return as_written(self.tolerance)
