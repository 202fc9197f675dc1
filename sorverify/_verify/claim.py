"""What a solver is held to."""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction

from .._text import brief
from ..model import InputError, Instance
from ..model._numbers import as_written, positive_number, show
from ..model._objective import Objective
from .ratio import parse_ratio

FACTORS = {"sor": 2, "fair": 3, "matroid": 3}
#: A number, or an expression in eps, k, n and z.
Ratio = float | str


@dataclass(frozen=True)
class Claim:
    """The paper's ratio for this epsilon, or `ratio`. Infinity claims feasibility only."""

    epsilon: float = 0.5
    #: Text that is only a number becomes that number.
    ratio: Ratio | None = None
    tolerance: float = 0.0
    #: Each call meets the claim with at least this probability. None: every call does.
    probability: float | None = None

    def __post_init__(self) -> None:
        positive_number(self.epsilon, "epsilon")
        if self.ratio is not None:
            vars(self)["ratio"] = checked_ratio(self.ratio)
        if not (isinstance(self.tolerance, numbers.Real) and 0 <= self.tolerance < 1):
            raise InputError(f"tolerance: must be at least 0 and below 1, got {self.tolerance!r}")
        if self.probability is not None and positive_number(self.probability, "probability") > 1:
            raise InputError(f"probability: must be at most 1, got {self.probability}")

    def bound(self, instance: Instance) -> Fraction | None:
        """Raises InputError if the ratio has no value here. None claims feasibility only."""
        if self.ratio is None:
            factor, power = _guarantee(
                instance.problem, instance.objective, not instance.facilities.is_everything
            )
            return (factor + as_written(self.epsilon)) ** power
        if not isinstance(self.ratio, str):
            return None if self.ratio == math.inf else as_written(self.ratio)
        sizes = {"k": Fraction(instance.k), "n": Fraction(instance.n), "z": Fraction(instance.z)}
        value = parse_ratio(self.ratio).at_most({"eps": as_written(self.epsilon), **sizes})
        # Nothing beats the optimum, and `log(n)` does not promise to on two points.
        return max(value, Fraction(1))

    @property
    def exact_tolerance(self) -> Fraction:
        return as_written(self.tolerance)

    @property
    def flags(self) -> list[str]:
        """The options of `verify` that state it."""
        stated = {name: value for name, value in vars(self).items() if value}
        texts = (
            value if isinstance(value, str) else repr(float(value)) for value in stated.values()
        )
        return [f"--{name}={text}" for name, text in zip(stated, texts, strict=True)]

    def in_words(self, problem: str, objective: str = "sum", facilities: bool = False) -> str:
        """Such as `cost <= (2 + epsilon) * OPT`. The arguments choose the default ratio."""
        if self.ratio is None:
            factor, power = _guarantee(problem, Objective(objective), facilities)
            ratio = f"({factor} + epsilon)" + f"**{power}" * (power > 1)
        else:
            ratio = f"({self.ratio})" if isinstance(self.ratio, str) else brief(float(self.ratio))
        words = "feasibility only" if self.ratio == math.inf else f"cost <= {ratio} * OPT"
        if self.tolerance:
            words += f", within the tolerance {float(self.tolerance):g}"
        if self.probability is not None:
            words += f", with probability at least {float(self.probability):g}"
        return words


def checked_ratio(ratio: Ratio) -> Ratio:
    """A number of at least 1, or an expression that can be read. Raises InputError otherwise."""
    if isinstance(ratio, str):
        try:
            ratio = float(ratio)
        except ValueError:
            expression = parse_ratio(" ".join(str(ratio).split()))
            if not expression.variables and (value := expression.at_most({})) < 1:
                raise InputError(f"ratio: must be at least 1, got {show(value)}") from None
            return expression.text
    if ratio != math.inf and positive_number(ratio, "ratio") < 1:
        raise InputError(f"ratio: must be at least 1, got {ratio}")
    return ratio


def _guarantee(problem: str, objective: Objective, facilities: bool) -> tuple[int, int]:
    """f and P, where `fpt` is within (f + epsilon) ** P."""
    # Each client is reached through a facility, as under a constraint on the centers.
    factor = 3 if facilities else FACTORS[problem]
    return factor, objective.power if objective.kind == "power" else 1
