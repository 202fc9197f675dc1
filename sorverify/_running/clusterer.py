"""A scikit-learn style clusterer as a solver for SoR on coordinates."""

import copy
import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..model import EffortLimitError, InputError, Instance, Solution
from .attempt import NoSolutionError
from .registry import Adapter, Solver, find, name_of


def clusterer_solver(clusterer: object, /, **parameters: object) -> Solver:
    """A solver that clusters the coordinates, and gives each cluster its best data point as center.

    `clusterer` is an estimator, its class, or `module:Class`. Each instance gets a fresh copy, with
    `n_clusters` set to k, `epsilon` set if the estimator has one, and then `parameters`. The label
    -1 leaves a point out, so it counts as covered only if some ball happens to hold it.
    """
    return Clusterer(clusterer, parameters)


@dataclass(frozen=True)
class Clusterer(Adapter):
    source: object
    parameters: Mapping[str, object]

    @property
    def name(self) -> str:
        return name_of(self.source)

    @property
    def flags(self) -> list[str] | None:
        if not isinstance(self.source, str):
            return None
        settings = (f"--param={key}={value!r}" for key, value in self.parameters.items())
        return ["--clusterer", self.source, *settings]

    @property
    def foreign(self) -> bool:
        return isinstance(self.source, str)

    def load(self) -> Solver:
        source = find("clusterer", self.source) if isinstance(self.source, str) else self.source
        if not hasattr(source, "fit") and not hasattr(source, "fit_predict"):
            raise InputError(f"clusterer {self.name!r} has neither fit nor fit_predict")
        known = inspect.signature(source).parameters if isinstance(source, type) else dir(source)
        for key in self.parameters.keys() - known:
            raise InputError(f"clusterer {self.name!r} has no parameter {key!r}")
        return partial(self._solve, source, set(known))

    def _solve(
        self,
        source: Any,
        known: set[str],
        instance: Instance,
        epsilon: float,
        seed: int | None = None,
    ) -> Solution:
        if instance.problem != "sor" or instance.points is None:
            raise EffortLimitError("a clusterer solves only SoR, and needs coordinates")
        offered = {"n_clusters": instance.k, "epsilon": epsilon}
        settings = {key: offered[key] for key in offered.keys() & known} | dict(self.parameters)
        if seed is not None and "random_state" in known:
            settings["random_state"] = seed
        labels = _labels(_fresh(source, settings), instance.points.copy())
        if labels.shape != (instance.n,):
            raise NoSolutionError(
                f"the clusterer gave labels of shape {labels.shape} for {instance.n} points"
            )
        return Solution.from_labels(instance, labels)


def _fresh(source: Any, settings: Mapping[str, object]) -> Any:
    if isinstance(source, type):
        return source(**settings)
    estimator = copy.deepcopy(source)
    for key, value in settings.items():
        setattr(estimator, key, value)
    return estimator


def _labels(estimator: Any, points: object) -> Any:
    if hasattr(estimator, "fit_predict"):
        return np.asarray(estimator.fit_predict(points))
    estimator.fit(points)
    return np.asarray(estimator.labels_)
