"""The certified optimum for free centers and diameters."""

import logging
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import Instance, Stop, check_certificate, load
from sorverify_oracles import brute
from sorverify_oracles._certified.partitions import partition_optimum, search
from tests.strategies import non_metric_instances, variants
from tests.support import PUBLIC_DATA, line, needs_public_data, published_optima

MEASURES = ["free", "diameter"]
OBJECTIVES = ["sum", "max", "power:2", "power:3", "norm:2"]
KNOWN = [row for row in published_optima("optima-variants.csv") if row["measure"] in MEASURES]


def proved(instance, stop=None):
    answer = partition_optimum(instance, stop)
    result = check_certificate(instance, answer.certificate)
    assert result, result.checks
    assert result.lower == answer.exact_lower <= answer.exact_upper <= result.upper
    return answer


def assert_agrees_with_brute(instance):
    answer, expected = proved(instance), brute(instance)
    assert answer.finished
    assert answer.exact_lower <= expected.exact_upper
    assert answer.exact_lower >= answer.exact_upper * (1 - Fraction(1, 2**90))
    assert answer.exact_upper <= expected.exact_upper * (1 + Fraction(1, 2**90))
    if instance.measure == "diameter" and instance.objective in ("sum", "max"):
        assert answer.exact_lower == answer.exact_upper == expected.exact_upper


def cloud(n, axes=2, seed=0):
    return np.random.default_rng(seed).normal(size=(n, axes))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("measure", MEASURES)
@given(data=st.data())
def test_it_agrees_with_brute(measure, objective, data):
    assert_agrees_with_brute(data.draw(variants(measure, max_n=9, objective=objective)))


@given(non_metric_instances("sor"), st.sampled_from(OBJECTIVES), st.integers(0, 2))
def test_diameters_need_no_triangle_inequality(plain, objective, outliers):
    options = {"measure": "diameter", "objective": objective, "outliers": outliers}
    assert_agrees_with_brute(Instance(plain.metric, plain.constraint, **options))


ANGLES = np.arange(12) * math.pi / 6
DEGENERATE = {
    "duplicates": np.repeat(cloud(4), 3, axis=0),
    "one place": np.ones((6, 2)),
    "collinear": np.arange(10)[:, None] ** 2 * [0.1, 0.2, 0.3],
    "cocircular": [(3, 4), (4, 3), (5, 0), (0, 5), (-3, 4), (-4, -3), (0, -5), (3, -4), (-5, 0)],
    "nearly cocircular": np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]),
    "more axes than points": cloud(7, 40),
    "simplex": np.eye(6),
    "far from the origin": cloud(9) + 1e14,
    "huge": cloud(8) * 1e299,
    "subnormal": cloud(8) * 1e-322,
    "both scales": np.vstack([cloud(7) * 1e-300, [(1e300, 0.0)]]),
    "as many clusters as points": cloud(3),
    "more clusters than points": cloud(2),
}


@pytest.mark.parametrize("name", DEGENERATE)
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("objective", ["sum", "max"])
def test_degenerate_points(name, measure, objective):
    options = {"k": 3, "measure": measure, "objective": objective}
    assert_agrees_with_brute(Instance.from_points(DEGENERATE[name], **options))


@pytest.mark.parametrize("scale", [1e-300, 1.0, 1e299])
@pytest.mark.parametrize("measure", MEASURES)
def test_the_bounds_of_the_highest_power_fit_in_a_certificate(measure, scale):
    options = {"k": 2, "measure": measure, "objective": "power:64"}
    assert proved(Instance.from_points(cloud(5) * scale, **options)).finished


@pytest.mark.parametrize("options", [{"clients": []}, {"outliers": 3}, {"outliers": 9}])
@pytest.mark.parametrize("measure", MEASURES)
def test_nothing_to_cover_costs_nothing(measure, options):
    assert proved(line(0, 1, 5, k=1, measure=measure, **options)).exact_upper == 0


def test_a_rational_free_optimum_is_closed_exactly():
    instance = Instance.from_points([(-5, 0), (5, 0), (0, 12), (99, 0)], k=2, measure="free")
    answer = proved(instance)
    assert answer.exact_lower == answer.exact_upper == Fraction(169, 24)


@pytest.mark.parametrize("objective", ["sum", "max", "power:2"])
@pytest.mark.parametrize("measure", MEASURES)
def test_a_sample_of_the_clients_gives_the_optimum_of_all(measure, objective, monkeypatch):
    monkeypatch.setattr(search, "_SAMPLE_SIZE", 3)
    options = {"k": 2, "measure": measure, "objective": objective, "colors": list("ab" * 7)}
    points = cloud(14, seed=1)
    assert_agrees_with_brute(Instance.from_points(points, outliers={"a": 2, "b": 0}, **options))


@pytest.mark.parametrize("measure", MEASURES)
def test_out_of_time_it_still_has_a_certificate(measure):
    answer = proved(Instance.from_points(cloud(500), k=9, measure=measure), Stop(deadline=0))
    assert (answer.exact_lower, answer.finished) == (0, False)


@pytest.mark.parametrize("objective", ["sum", "power:3", "norm:2"])
@pytest.mark.parametrize("measure", MEASURES)
def test_it_stops_once_the_question_is_decided(measure, objective):
    instance = Instance.from_points(cloud(300), k=6, measure=measure, objective=objective)
    factor = 2 ** (3 if objective == "power:3" else 1)
    answer = proved(instance, Stop(decides=lambda lower, upper: upper <= factor * lower))
    assert not answer.finished
    assert answer.exact_upper <= factor * answer.exact_lower


def test_it_stops_at_the_limit_of_its_memory(monkeypatch):
    monkeypatch.setattr(search, "_MAX_BYTES", 1 << 20)
    answer = proved(Instance.from_points(cloud(300), k=7, measure="free"))
    assert answer.exact_lower > 0
    assert not answer.finished


@pytest.mark.parametrize("measure", MEASURES)
def test_ctrl_c_gives_the_interval_so_far_if_the_caller_wants_it(measure, caplog):
    def interrupt(lower, upper):
        if lower > upper / 3:
            raise KeyboardInterrupt

    instance = Instance.from_points(cloud(200), k=5, measure=measure)
    with pytest.raises(KeyboardInterrupt):
        partition_optimum(instance, Stop(decides=interrupt))
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        answer = proved(instance, Stop(decides=interrupt, interruptible=True))
    assert answer.exact_upper / 3 < answer.exact_lower < answer.exact_upper
    assert "optimum in [" in caplog.text


@pytest.mark.slow
@needs_public_data
@pytest.mark.parametrize("row", KNOWN, ids=lambda row: "-".join(list(row.values())[:4]))
def test_it_finds_the_known_optima(row):
    path = PUBLIC_DATA / row["file"]
    answer = proved(load(path, k=int(row["k"]), measure=row["measure"], metric="euclidean"))
    assert answer.finished
    assert answer.upper == pytest.approx(float(row["optimum"]), rel=1e-8)
