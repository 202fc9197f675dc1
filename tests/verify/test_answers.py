"""The forms in which a solver is asked, and in which it may answer."""

from pathlib import Path

import numpy as np
import pytest

from sorverify import InputError, Instance, check_solution, optimum, save, solve, verify
from tests.support import two_clusters

ANSWERS = [
    {"labels": np.array([7, 7, 7, 2, 2, 2]), "inertia": 4},
    {"centers": np.array([1, 4])},
    {"balls": [(1, 1), {"center": 4, "radius": 1}], "centers": [0]},
]


@pytest.mark.parametrize("answer", ANSWERS)
def test_a_dict_is_an_answer_and_the_result_says_how_it_was_scored(answer):
    for result in (
        verify(two_clusters(), lambda *_: answer, oracle="brute"),
        check_solution(two_clusters(), answer, oracle="brute"),
    ):
        assert (result.verdict, result.cost, result.to_dict()["version"]) == ("pass", 2, 1)
        assert (
            ("scoring" in result.to_dict()) == ("note: " in str(result)) == ("balls" not in answer)
        )


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ([0, 0, 0, 1, 1, 1], '{"labels"'),
        ({1: 1.0, 4: 1.0}, '{"centers"'),
        ({"labels": [0, 1]}, "2 entries for 6 points"),
    ],
)
def test_a_malformed_answer_fails_a_solver_and_is_bad_input_from_the_user(answer, cause):
    (check,) = verify(two_clusters(), lambda *_: answer).checks
    assert (check.verdict, cause in check.detail) == ("fail", True)
    with pytest.raises(InputError, match=cause):
        check_solution(two_clusters(), answer)


@pytest.mark.parametrize("function", [verify, solve, optimum, lambda x: check_solution(x, [])])
def test_data_in_place_of_an_instance_is_told_what_to_do(function):
    with pytest.raises(InputError, match=r"got ndarray; make one with Instance\.from_points"):
        function(np.zeros((3, 2)))
    with pytest.raises(InputError, match=r"sorverify\.load\("):
        function("iris.csv")


def test_a_solver_gets_the_space_that_it_reads():
    def needs(form):
        def solver(instance, epsilon):
            assert form in instance.metric.to_spec()
            assert (instance.distances == two_clusters().distances).all()
            return [(1, 1), (4, 1)]

        return solver

    matrix = Instance.from_distances(two_clusters().distances, k=2)
    assert not verify(two_clusters(), needs("distances"))
    assert verify(two_clusters(), needs("distances"), oracle="brute", space="distances")
    assert verify(matrix, needs("points"), oracle="brute", space="coordinates")


@pytest.mark.parametrize(
    ("instance", "space", "cause"),
    [
        (Instance.from_distances([[0, 1, 9], [1, 0, 1], [9, 1, 0]], k=1), "coordinates", "exactly"),
        (Instance.from_distances([[0]], k=1), "euclidean", "only distances"),
        (two_clusters(k=2, measure="free"), "distances", "free needs coordinates"),
        (two_clusters(), "distance", "did you mean 'distances'"),
    ],
)
def test_a_space_that_cannot_hold_the_instance_is_refused(instance, space, cause):
    with pytest.raises(InputError, match=cause):
        verify(instance, space=space)


def test_a_worker_gets_seed_parameters_and_space_and_may_decline(cli):
    save(two_clusters(), "in.json")
    Path("mine.py").write_text(
        "import sorverify\n"
        "def solve(instance, epsilon, seed, depth):\n"
        "    raise sorverify.NotApplicable(f'{seed} {depth!r} {instance.points}')\n"
    )
    options = "--seed", 5, "--param", "depth=3", "--space", "distances", "--json"
    finished = cli("verify", "in.json", "--solver", "mine.py:solve", *options)
    assert finished.status == 3
    assert finished.json["checks"][0]["witness"] == {"not_applicable": "5 3 None"}


def test_an_array_of_no_dimension_is_bad_input():
    with pytest.raises(InputError, match="expected"):
        check_solution(two_clusters(), np.array(3))
