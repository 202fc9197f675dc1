"""What a run says: the shrunk instance, its diagnosis, and what a pass covered."""

from functools import partial

import numpy as np
import pytest

import sorverify
from reports.scripts.faulty import shortcuts, slips
from sorverify import InputError, Instance
from sorverify_solvers import fpt, one_ball

fuzz = partial(sorverify.fuzz, time_limit=None, max_points=9)


def wrong_if(condition):
    return lambda instance, epsilon: (one_ball if condition(instance) else fpt)(instance, epsilon)


def has_repeats(instance):
    return (instance.distances == 0).sum() > instance.n


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (shortcuts.dot_product_distances, "offset"),
        (slips.adds_an_absolute_margin, "scale"),
        (wrong_if(has_repeats), "duplicates"),
        (slips.forgets_that_it_sorted, "order"),
        (slips.float32_radii, "rounding"),
    ],
)
def test_the_diagnosis_names_the_change_that_makes_it_pass(solver, cause):
    result = fuzz(solver)
    assert cause in result.to_dict()["diagnosis"]
    assert f"({cause})" in str(result)


def test_a_fault_that_no_change_mends_has_no_diagnosis():
    assert fuzz("one-ball").diagnosis == ()


@pytest.mark.parametrize("numbers", ["ordinary", "extreme"])
def test_numbers_that_the_fault_does_not_need_are_made_small(numbers):
    found = fuzz("one-ball", numbers=numbers, space="euclidean").counterexample
    assert (sorted(found.points.tolist()), found.labels) == ([[0], [1]], None)


def test_a_saved_decimal_is_not_replayed_once_decimals_are_switched_off(tmp_path):
    sorverify.save(Instance.from_points([0.1, 0.4, 0.7], k=1), tmp_path / "decimals.json")
    run = partial(fuzz, "fpt", "sor", 0.5, examples=20, corpus=tmp_path)
    assert "saved" in run().families
    assert "saved" not in run(numbers=["exact", "extreme"]).families


def test_a_pass_says_what_it_did_not_cover():
    result = fuzz("fpt", examples=40, space="euclidean", numbers="exact")
    covered, _, left_out = " ".join(str(result).split()).partition("not covered")
    assert ("integers" in covered, "haversine" in covered, "utm" in covered) == (True, False, False)
    assert ("more than 9 points" in left_out, "haversine" in left_out) == (True, True)


@pytest.fixture
def times(tmp_path):
    rng = np.random.default_rng(0)
    seconds = 1_700_000_000 + rng.integers(0, 4, 40) + 3000 * rng.integers(0, 4, 40)
    (tmp_path / "times.csv").write_text("t,other\n" + "".join(f"{t},7\n" for t in seconds))
    return tmp_path / "times.csv"


def test_around_draws_every_example_from_the_data(times):
    seen = []

    def recording(instance, epsilon):
        seen.append(instance)
        return fpt(instance, epsilon)

    options = {"around": times, "columns": ["t"], "max_points": None, "max_k": 5}
    result = fuzz(recording, "fair", examples=80, **options)
    assert (result.verdict, result.largest_n) == ("pass", 40)
    assert all(each.points.shape[1] == 1 and abs(each.points - 1.7e9).max() < 1e6 for each in seen)
    assert fuzz(shortcuts.dot_product_distances, **options).diagnosis[0] == "offset"


@pytest.mark.parametrize(
    "options",
    [{"numbers": "exact"}, {"metric": "manhattan", "space": "euclidean"}, {"colums": ["t"]}],
)
def test_options_that_do_not_go_with_the_data_are_refused(times, options):
    with pytest.raises(InputError):
        fuzz(around=times, **options)
