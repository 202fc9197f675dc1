"""Numbers and instances as Coq terms. Only numbers are written, and never a user's text."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations

import numpy as np

from ..model import Instance

_BYTES = [f"x{value:02x}" for value in range(256)]
_READABLE = 2**64


def listed(terms: Iterable[str], separator: str = "; ") -> str:
    return f"[{separator.join(terms)}]"


def numeral(value: int) -> str:
    """A whole number from 0, as Literals.v reads it."""
    size = 2 if value < 2**16 else 4 if value < 2**32 else -(-value.bit_length() // 64) * 8
    digits = [_BYTES[byte] for byte in value.to_bytes(size, "big")]
    term = f"N{min(size, 8)} {' '.join(digits[:8])}"
    for start in range(8, size, 8):
        term = f"Wide ({term}) {' '.join(digits[start : start + 8])}"
    return term


def integer(value: int) -> str:
    if abs(value) < _READABLE:
        return f"({value})%Z"
    return f"({'- ' * (value < 0)}whole ({numeral(abs(value))}))%Z"


def rational(value: Fraction | float) -> str:
    top, bottom = value.as_integer_ratio()
    if max(abs(top), bottom) < _READABLE:
        return f"({top} # {bottom})"
    return f"({integer(top)} # Z.to_pos {integer(bottom)})"


def power_of_two(exponent: int) -> str:
    return f"(2 ^ ({exponent}))"


def wholes(values: Iterable[int]) -> str:
    return f"(wholes {listed(map(numeral, values))})"


def naturals(values: Iterable[int]) -> str:
    """Coq counts these in unary, so they must be small."""
    return f"(naturals {listed(numeral(int(value)) for value in values)})"


def unit_exponent(instance: Instance) -> int:
    """The largest e for which every distance is a whole multiple of 2**e."""
    ratios = (d.as_integer_ratio() for d in np.unique(instance.distances).tolist() if d)
    return min(((a & -a).bit_length() - b.bit_length() for a, b in ratios), default=0)


def distances(instance: Instance) -> str:
    exponent = unit_exponent(instance)
    up, down = max(-exponent, 0), max(exponent, 0)

    def row(point: int) -> str:
        ratios = map(float.as_integer_ratio, instance.distances[point, : point + 1].tolist())
        return listed(numeral((a << up) // (b << down)) for a, b in ratios)

    rows = listed(map(row, range(instance.n)), ";\n  ")
    return f"(from_triangle {power_of_two(exponent)}\n {rows})"


def groups_and_quotas(instance: Instance) -> str | None:
    """The two arguments of `Quotas`, if the constraint only counts the centers of each group."""
    constraint = instance.constraint
    if constraint._foreign or (partition := constraint.as_partition(instance.n)) is None:
        return None
    return f"(by_point 0%nat {naturals(partition[0])}) {naturals(partition[1])}"


def rule(instance: Instance) -> tuple[str, str]:
    """The constraint, and the lemma that it is a matroid or, by its bases, at least hereditary."""
    n, constraint, counts = instance.n, instance.constraint, groups_and_quotas(instance)
    if counts is None:
        subsets = combinations(range(n), constraint.rank(n))
        bases = listed(naturals(each) for each in subsets if constraint.allows(each))
        return f"(Independent (subsets_of {bases}))", "subsets_of_hereditary"
    if instance.problem == "sor":
        return f"(AtMost {constraint.rank(n)})", "cardinality_matroid"
    exact = instance.problem == "fair"
    term = f"(Quotas {counts})" if exact else f"(Independent (within_quotas {counts}))"
    return term, "partition_matroid"


def instance_term(instance: Instance) -> str:
    """The record `instance` of Spec.v."""
    objective, demands = instance.objective, instance.demands
    color = np.zeros(instance.n, dtype=int)
    for number, demand in enumerate(demands):
        color[demand.clients] = number
    power = f" {objective.power}" if objective.power > 1 else ""
    fields = {
        "size": instance.n,
        "aim": objective.kind.capitalize() + power,
        "rule": rule(instance)[0],
        "facility": _marked(instance.facilities.mask),
        "client": _marked(instance.clients.mask),
        "color": f"by_point 0%nat {naturals(color)}" if color.any() else "fun _ => 0%nat",
        "outliers": naturals(min(each.budget, len(each.clients)) for each in demands),
        "distance": distances(instance),
    }
    return "{|\n" + ";\n".join(f" {key} := {value}" for key, value in fields.items()) + " |}"


def _marked(mask: Iterable[bool]) -> str:
    marks = ["true" if each else "false" for each in mask]
    return f"by_point false {listed(marks)}" if "false" in marks else "fun _ => true"
