"""A node of the search, and the floats that rank nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from sorverify.model._objective import Objective

from .measures import Cluster, Witness

#: Many times the share by which a key can be off.
ROUNDING = 2.0**-38
# Below this, floats lose digits.
_UNDERFLOW = 1e-315


class ExactBound(NamedTuple):
    total: Fraction
    witnesses: tuple[Witness, ...]


@dataclass(eq=False, slots=True)
class Node:
    """The solutions that place some points so. Each change is one assignment, safe under Ctrl-C."""

    clusters: tuple[Cluster, ...] = ()
    left_out: tuple[int, ...] = ()
    #: What the clusters cost already, as a norm of their sizes.
    key: float = 0.0
    #: The point that is placed next, and the cases in the order of the certificate.
    split: tuple[int, list["Node"]] | None = None
    #: Worked out only where the key is too close to the best solution's to tell.
    exact: ExactBound | None = None


def key_of(sizes: Sequence[float], objective: Objective) -> float:
    """The one size that would cost as much as these. It cannot overflow, as a power can."""
    if objective == "sum":
        return sum(sizes)
    largest, power = max(sizes, default=0.0), objective.power
    if objective == "max" or not largest:
        return largest
    return largest * float(sum((size / largest) ** power for size in sizes) ** (1 / power))


def surely(key: float) -> float:
    """At most what the witnesses behind this key prove."""
    return max(0.0, key * (1 - ROUNDING) - _UNDERFLOW)


def cost_of(key: float, objective: Objective) -> Fraction:
    return Fraction(key) if objective.kind == "norm" else objective.total([key])
