"""Hypothesis strategies for sum-of-radii instances.

Every instance is valid by construction, and shrinks toward few points and a small k. They are the
instances that `sorverify.fuzz` tries.
"""

from collections.abc import Iterable
from random import Random
from typing import get_args

from hypothesis import strategies as st

from .._generate.families import FAMILIES, METRICS, build, require_choice
from .._generate.hypothesis_choices import DrawnChoices
from .._generate.planted import Planted, Style, planted
from .._generate.transforms import disguised
from ..model import Constraint, InputError, Instance, Metric
from ..model._constraints import PROBLEMS
from ..model._numbers import whole_number

__all__ = ["FAMILIES", "Planted", "constraints", "instances", "metrics", "planted_instances"]

_MAX_DRAWN_POINTS = 16


def instances(
    problem: str = "sor",
    *,
    min_points: int = 1,
    max_points: int = 9,
    max_k: int = 4,
    families: Iterable[str] = FAMILIES,
) -> st.SearchStrategy[Instance]:
    """Instances of sor, fair or matroid from these families, at any scale."""
    require_choice(problem, PROBLEMS, "problem")
    names = [families] if isinstance(families, str) else list(families)
    if not names:
        raise InputError("families: give at least one")
    for name in names:
        require_choice(name, FAMILIES, "family")
    return _instances(problem, names, _counts(min_points, max_points), _ranks(max_k))


def planted_instances(
    problem: str = "sor", *, min_points: int = 1, max_points: int = 3000, max_k: int = 4
) -> st.SearchStrategy[Planted]:
    """Pairs of an instance and an optimal solution, which is known without an oracle."""
    require_choice(problem, PROBLEMS, "problem")
    return _planted(problem, _counts(min_points, max_points), _ranks(max_k))


def metrics(*, min_points: int = 1, max_points: int = 9) -> st.SearchStrategy[Metric]:
    """Distances, for `Instance(metric, constraint)`."""
    plain = instances(min_points=min_points, max_points=max_points, families=METRICS)
    return plain.map(lambda instance: instance.metric)


def constraints(problem: str, n: int, *, max_k: int = 4) -> st.SearchStrategy[Constraint]:
    """Constraints on n points, for `Instance(metric, constraint)`."""
    plain = instances(problem, min_points=n, max_points=n, max_k=max_k, families=["line"])
    return plain.map(lambda instance: instance.constraint)


@st.composite
def _instances(draw: st.DrawFn, problem: str, names: list[str], ns: range, ks: range) -> Instance:
    rng = DrawnChoices(draw)
    family, n, k = rng.choice(names), rng.choice(ns), rng.choice(ks)
    instance = build(family, _source(draw, n), problem, n, k)
    return Instance(disguised(rng, instance.metric), instance.constraint)


@st.composite
def _planted(draw: st.DrawFn, problem: str, ns: range, ks: range) -> Planted:
    rng = DrawnChoices(draw)
    n, k, style = rng.choice(ns), rng.choice(ks), rng.choice(get_args(Style))
    return planted(_source(draw, n), problem, n, min(k, n), style)


def _source(draw: st.DrawFn, n: int) -> Random:
    """A large instance takes more choices than Hypothesis can record, so it only gets a seed."""
    rng = DrawnChoices(draw)
    return rng if n <= _MAX_DRAWN_POINTS else Random(rng.randint(0, 2**16))


def _counts(min_points: int, max_points: int) -> range:
    least = whole_number(min_points, "min_points", minimum=1)
    return range(least, whole_number(max_points, "max_points", minimum=least) + 1)


def _ranks(max_k: int) -> range:
    return range(1, whole_number(max_k, "max_k", minimum=1) + 1)
