"""Estimators as solvers."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from sklearn.cluster import DBSCAN, KMeans
from sklearn.decomposition import PCA
from sklearn.mixture import GaussianMixture
from sklearn.pipeline import make_pipeline

from sorverify import InputError, Instance, clusterer_solver, solve, verify
from tests.running.test_programs import outcome
from tests.support import line, two_clusters


class Labels:
    def __init__(self, labels=(), n_clusters=8, epsilon=None):
        self.labels, self.n_clusters, self.epsilon = labels, n_clusters, epsilon

    def fit(self, points):
        assert (self.n_clusters, self.epsilon) == (2, 0.5)
        points[:] = 0
        self.labels_ = self.labels


@pytest.mark.parametrize(
    ("labels", "balls"),
    [
        (list("aaabbb"), ((1, 1), (4, 1))),
        ([0, 1, 0, 1, 1, 1], ((1, 1), (3, 99))),
        ([0, 1, 0, -1, -1, -1], ((1, 1),)),
    ],
)
def test_each_cluster_gets_the_best_data_point_as_its_center(labels, balls):
    estimator = Labels(labels)
    assert solve(two_clusters(), clusterer_solver(estimator)).balls == balls
    assert solve(two_clusters(), clusterer_solver(Labels, labels=labels)).balls == balls
    assert estimator.n_clusters == 8


def test_too_few_labels_fail():
    assert "shape (1,)" in outcome(clusterer_solver(Labels([0]))).detail


@pytest.mark.parametrize(
    ("solver", "instance"),
    [
        (clusterer_solver(Labels), Instance.from_distances(np.zeros((2, 2)), k=1)),
        (clusterer_solver(Labels), line(0, groups=[0], quotas={0: 1})),
        (clusterer_solver(Labels, colour=1), two_clusters()),
        (clusterer_solver(object()), two_clusters()),
    ],
)
def test_a_clusterer_is_not_blamed_for_what_it_cannot_be_asked(solver, instance):
    with pytest.raises(InputError):
        solve(instance, solver)


@pytest.mark.slow
def test_k_means_is_caught_and_replayed(cli):
    found = cli("fuzz", "--clusterer", "sklearn.cluster:KMeans", "--param=random_state=0", "--json")
    assert (found.status, found.json["finding"]["checks"][-1]["name"]) == (1, "bound")
    assert cli(*shlex.split(found.json["replay"])[1:]).status == 1


@pytest.mark.parametrize(
    "estimator",
    [
        KMeans(5, random_state=0),
        KMeans,
        GaussianMixture(5, random_state=0),
        make_pipeline(PCA(1), make_pipeline(KMeans(5, random_state=0))),
    ],
)
def test_an_estimator_is_a_solver_and_is_told_k(estimator):
    assert verify(two_clusters(), estimator, oracle="brute", ratio=1, seed=0)


class Blocks:
    def __init__(self, parts=6, random_state=None):
        self.parts, self.random_state = parts, random_state

    def fit(self, points):
        return self

    def predict(self, points):
        lucky = self.random_state is None or self.random_state % 2
        return np.arange(len(points)) * (self.parts if lucky else 1) // len(points)


@pytest.mark.parametrize("estimator", [DBSCAN(), make_pipeline(PCA(1), DBSCAN()), Blocks])
def test_one_that_cannot_be_told_k_is_refused(estimator):
    with pytest.raises(InputError, match="cannot be told k"):
        verify(two_clusters(), estimator)


def test_its_k_can_be_named_and_each_call_gets_its_seed_as_random_state():
    solver = clusterer_solver(Blocks, parts="{k}", random_state=0)
    result = verify(two_clusters(), solver, oracle="brute", probability=0.4)
    assert result
    assert result.checks[-1].witness["missed"]


def test_a_pipeline_in_a_file_takes_the_parameters_of_its_steps(cli):
    Path("mine.py").write_text(
        "from sklearn.cluster import KMeans\nfrom sklearn.pipeline import make_pipeline\n"
        "model = make_pipeline(KMeans(5, n_init=0))\n"
    )
    assert outcome(clusterer_solver("mine.py:model", kmeans__n_init=2)).cost == 2


def test_its_metric_follows_the_instance():
    class Measuring:
        k, distance_metric = 1, "euclidean"

        def fit_predict(self, points):
            return [0, int(self.distance_metric == "manhattan")]

    instance = Instance.from_points([[0], [1]], "manhattan", k=2)
    assert solve(instance, Measuring()).cost == 0


@pytest.mark.parametrize(
    ("variant", "labels", "cost"),
    [
        ({"measure": "free"}, [0, 0, 1, 1, 1, 1], 50.5),
        ({"measure": "diameter", "objective": "max"}, [0, 0, 1, 1, 1, 1], 100),
        ({"outliers": 1, "objective": "power:2"}, [0, 0, -1, 1, 1, 1], 2),
        ({"facilities": [0, 5], "clients": [1, 2, 3]}, [0, 0, 1], 4),
        ({"clients": []}, [], 0),
    ],
)
def test_the_labels_of_the_clients_are_scored_as_the_problem_says(variant, labels, cost):
    result = verify(two_clusters(k=2, **variant), Labels(labels), ratio="inf")
    assert (result.verdict, result.cost) == ("pass", cost)
    assert f"note: {result.to_dict()['scoring']}" in str(result)


class WithBalls(Labels):
    cluster_centers_ = cluster_radii_ = ()


def test_own_balls_bring_a_note_that_points_to_free_centers():
    def note(estimator, **variant):
        return str(verify(two_clusters(k=2, **variant), estimator(list("aaabbb")), ratio="inf"))

    assert "--measure free" in note(WithBalls)
    assert "--measure free" not in note(WithBalls, measure="free") + note(Labels)


def test_a_k_center_code_pays_for_the_centers_that_it_chose():
    estimator, instance = Labels([0, 0, 0, 1, 1, 1]), two_clusters(k=2, objective="max")
    estimator.center_indices_ = np.array([0, 4])
    assert solve(instance, estimator).balls == ((0, 2), (4, 1))
    estimator.center_indices_ = np.array([0, -1])
    assert "center -1 is outside" in str(verify(instance, estimator))


@pytest.mark.parametrize("labels", [[1, 1, 1, 4, 4, 4], [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]])
def test_a_k_center_code_may_name_its_clusters_as_it_likes(labels):
    estimator = Labels(labels)
    estimator.center_indices_ = [1, 4]
    assert verify(two_clusters(k=2, objective="max"), estimator, ratio=1)
