"""A scikit-learn style clusterer as a solver, for coordinates and a plain k."""

import copy
import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..model import EffortLimitError, InputError, Instance, PointMetric, Solution
from ..model._clusters import OUTLIER
from .attempt import NoSolutionError
from .registry import Adapter, Solver, load_named, name_of, parameter_flags

#: The first that an estimator has is its k. Beside `n_clusters`, the others mean something else.
_NAMES_OF_K = ("n_clusters", "num_clusters", "n_centers", "num_centers", "k", "K", "n_components")
_K = "{k}"
_OTHER_NORMS = ("manhattan", "chebyshev")
_OWN_BALLS = (
    "; the clusterer's own centers and radii are not used, and if its centers may be anywhere in "
    "space, --measure free judges it on those terms"
)


def clusterer_solver(clusterer: object, /, **parameters: object) -> Solver:
    """A solver that clusters the coordinates, and answers with the labels. -1 is an outlier.

    `clusterer` is an estimator, a Pipeline, a class, or `module:name`. Each instance gets a fresh
    copy, with k and `epsilon` set, and then `parameters`, in which the text "{k}" stands for k.
    One whose k cannot be set is refused.
    """
    return Clusterer(clusterer, parameters)


def is_estimator(value: object) -> bool:
    return hasattr(value, "fit") or hasattr(value, "fit_predict")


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
        return ["--clusterer", self.source, *parameter_flags(self.parameters)]

    @property
    def foreign(self) -> bool:
        return isinstance(self.source, str)

    @property
    def space(self) -> str:
        return "euclidean"

    def load(self) -> Solver:
        source = self.source
        if isinstance(source, str):
            source = load_named("clusterer", source)
        if not is_estimator(source):
            raise InputError(f"clusterer {self.name!r} has neither fit nor fit_predict")
        known = _parameters_of(source)
        for key in self.parameters.keys() - known:
            raise InputError(f"clusterer {self.name!r} has no parameter {key!r}")
        parameters = dict(self.parameters)
        if not any(map(_is_k, parameters.values())):
            last = _last_step(source)[0]
            if not (name := next((last + k for k in _NAMES_OF_K if last + k in known), None)):
                raise InputError(
                    f"clusterer {self.name!r} cannot be told k: it has no parameter such as "
                    f"n_clusters, k or n_components; name its own with --param 'NAME={_K}'"
                )
            parameters.setdefault(name, _K)
        return partial(_solve, source, known, parameters)


def _is_k(value: object) -> bool:
    return isinstance(value, str) and value == _K


def _parameters_of(source: Any) -> set[str]:
    if isinstance(source, type):
        return set(inspect.signature(source).parameters)
    return {*dir(source), *(source.get_params() if hasattr(source, "get_params") else ())}


def _last_step(estimator: Any) -> tuple[str, Any]:
    """The part of a Pipeline that clusters, and how the names of its parameters begin."""
    prefix = ""
    while hasattr(estimator, "named_steps") and not isinstance(estimator, type):
        name, estimator = estimator.steps[-1]
        prefix += f"{name}__"
    return prefix, estimator


def _solve(
    source: Any,
    known: set[str],
    parameters: Mapping[str, object],
    instance: Instance,
    epsilon: float,
    seed: int | None = None,
) -> Solution:
    if instance.problem != "sor":
        constraint = "quotas" if instance.problem == "fair" else "a matroid"
        raise EffortLimitError(f"a clusterer takes only k, and not {constraint}")
    if instance.points is None:
        raise EffortLimitError(
            "a clusterer needs coordinates, and this instance has only distances"
        )
    if not len(clients := np.asarray(instance.clients)):
        return Solution(labels=[OUTLIER] * instance.n)
    offered: dict[str, object] = {"epsilon": epsilon}
    if isinstance(metric := instance.metric, PointMetric) and metric.name in _OTHER_NORMS:
        offered["distance_metric"] = metric.name
    last, k = _last_step(source)[0], min(instance.k, len(clients))
    settings = {last + key: value for key, value in offered.items() if last + key in known}
    settings |= {key: k if _is_k(value) else value for key, value in parameters.items()}
    if seed is not None:
        states = (key for key in known if key.rpartition("__")[2] == "random_state")
        settings |= dict.fromkeys(states, seed % 2**32)
    estimator = _fresh(source, settings)
    labels = _labels(estimator, instance.points[clients])
    if labels.shape != clients.shape:
        raise NoSolutionError(
            f"the clusterer gave labels of shape {labels.shape} for {len(clients)} points"
        )
    everyones = np.full(instance.n, OUTLIER, dtype=object)
    everyones[clients] = labels.tolist()
    return _scored(instance, _last_step(estimator)[1], everyones.tolist())


def _fresh(source: Any, settings: Mapping[str, object]) -> Any:
    if isinstance(source, type):
        return source(**settings)
    estimator = copy.deepcopy(source)
    for key, value in settings.items():
        if "__" in key:
            estimator.set_params(**{key: value})
        else:
            setattr(estimator, key, value)
    return estimator


def _labels(estimator: Any, points: Any) -> Any:
    if hasattr(estimator, "fit_predict"):
        return np.asarray(estimator.fit_predict(points))
    estimator.fit(points.copy())
    only_predicts = hasattr(estimator, "predict") and not hasattr(estimator, "labels_")
    return np.asarray(estimator.predict(points) if only_predicts else estimator.labels_)


def _scored(instance: Instance, fitted: Any, labels: list[Any]) -> Solution:
    at_points = instance.measure == "radius"
    chose_points = hasattr(fitted, "center_indices_") and "facilities" not in instance.features
    if at_points and chose_points and instance.objective == "max":
        # Better centers than its own would hide a miss of what a k-center code claims.
        return Solution(labels=labels, centers=fitted.center_indices_).on(instance)
    solution = Solution.from_labels(instance, labels)
    if at_points and hasattr(fitted, "cluster_centers_") and hasattr(fitted, "cluster_radii_"):
        vars(solution)["scoring"] += _OWN_BALLS
    return solution
