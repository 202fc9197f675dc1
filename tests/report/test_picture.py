"""The picture shows the true balls, or says that it is a projection."""

import math
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.path import Path

import sorverify
from sorverify import Ball, InputError, Instance, Solution
from sorverify._report.canvas import rendered
from sorverify._report.layout import lay_out
from tests.support import line, two_clusters

CLOUD = np.random.default_rng(0).random((60, 5))
CORNERS = [[0, 0], [4, 0], [0, 3], [20, 9], [50, 50]]


def texts(figure):
    return [text.get_text() for axes in figure.axes for text in axes.texts]


def marked(axes, name):
    """The places of the marks that the legend calls so."""
    lines = (line for line in axes.lines if line.get_label() == name)
    return [place for line in lines for place in line.get_xydata().tolist()]


def drawn(instance, answer):
    """The solver's panel."""
    return sorverify.plot(sorverify.check_solution(instance, answer, ratio=math.inf)).axes[0]


def outlines(axes):
    return [patch.get_xy() for patch in axes.patches if isinstance(patch, Polygon)]


def checked(instance, balls):
    return sorverify.check_solution(instance, balls, oracle="certified")


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
def test_a_planar_ball_is_drawn_around_exactly_the_points_it_covers(metric):
    instance = Instance.from_points(CLOUD[:, :2] * (70, 30) + 1000, metric, k=1)
    layout = lay_out(instance)
    inside = Path(layout.outline(Ball(0, 20.0))).contains_points(layout.places)
    assert inside.tolist() == (instance.row(0) <= 20).tolist()
    assert 5 < inside.sum() < 55
    assert not layout.note


def test_a_projection_keeps_distances_that_fit_in_a_plane():
    distances = Instance.from_points(np.random.default_rng(0).random((250, 2)), k=1).distances
    layout = lay_out(Instance.from_distances(distances, k=1))
    assert np.allclose(Instance.from_points(layout.places, k=1).distances, distances)


@pytest.mark.parametrize(("axes", "metric"), [(5, "euclidean"), (2, "haversine")])
def test_a_projection_is_labelled_and_outlines_the_covered_points(axes, metric):
    instance = Instance.from_points(CLOUD[:, :axes], metric, k=1)
    ball, layout = Ball(0, float(np.median(instance.row(0)))), lay_out(instance)
    covered = layout.places[instance.row(0) <= ball.radius]
    assert Path(layout.outline(ball)).contains_points(covered).all()
    assert "A projection" in " ".join(texts(sorverify.plot(checked(instance, [ball]))))


def test_uncovered_points_are_marked():
    instance = two_clusters()
    figure = sorverify.plot(checked(instance, [(1, 1.0), (3, 1.0)]))
    assert marked(figure.axes[0], "uncovered") == [[102, 0]]
    assert "cost 2, 1 uncovered" in texts(figure)


@pytest.mark.parametrize("radius", [71.0, 1e4, 1e200])
def test_a_ball_is_never_cut_off_and_does_not_shrink_the_optimum_to_a_dot(radius):
    solver, optimum = sorverify.plot(
        checked(Instance.from_points(CORNERS, k=3), [(0, radius)])
    ).axes
    (outline,) = outlines(solver)
    assert all(solver.viewLim.contains(*corner) for corner in outline)
    assert optimum.viewLim.width < 200


def test_the_scale_bar_is_as_long_as_it_says():
    axes = drawn(Instance.from_points(CORNERS, k=3), [(0, 500.0)])
    (bar,) = (line for line in axes.lines if line.get_marker() == "|")
    assert np.ptp(bar.get_xdata()) * axes.viewLim.width == pytest.approx(200)
    assert "200" in texts(axes.figure)


def test_a_small_instance_is_numbered_and_points_that_touch_share_a_label():
    axes = drawn(Instance.from_points([*CORNERS, *[[20, 9]] * 3], k=1), [(3, 51.0)])
    numbers = {text.get_text(): list(text.xy) for text in axes.texts if text.get_zorder() == 5}
    assert numbers == dict(zip(["0", "1", "2", "3,5\u20137", "4"], CORNERS, strict=True))


@pytest.mark.parametrize(
    "instance",
    [
        line(0, 5, 15, k=1),
        Instance.from_points([[0, 0], [3, 4], [9, 12]], k=1),
        Instance.from_distances(line(0, 5, 15, k=1).distances, k=1),
    ],
)
def test_data_on_a_line_is_drawn_as_intervals(instance):
    axes = drawn(instance, [(1, 10.0)])
    bars = (each for each in axes.lines if each.get_marker() == "|" and len(each.get_xdata()) == 2)
    assert [list(bar.get_xdata()) for bar in bars] == [[-5, 15]]
    assert not outlines(axes)


def test_a_free_ball_beside_a_line_is_drawn_as_the_part_that_it_cuts_out():
    layout = lay_out(Instance.from_points([[0, 0], [8, 0]], k=1, measure="free"))
    assert layout.outline(Ball((4.0, 3.0), 5.0)).tolist() == [[0, 0], [8, 0]]


def test_outliers_facilities_and_colors_are_marked():
    roles = {"facilities": [0, 3], "colors": list("aaabb"), "outliers": {"a": 0, "b": 1}}
    axes = drawn(Instance.from_points(CORNERS, k=2, **roles), [(0, 3.0), (3, 0.0)])
    assert marked(axes, "outlier") == [[50, 50]]
    assert marked(axes, "uncovered") == [[4, 0]]
    assert marked(axes, "facility") == [[0, 0], [20, 9]]
    assert marked(axes, "color b") == CORNERS[3:]
    named = {text.get_text() for text in axes.get_legend().get_texts()}
    assert named == {"center", "color a", "color b", "facility", "outlier", "uncovered"}


def test_labels_are_drawn_as_their_smallest_balls_or_with_their_diameters():
    answer = Solution(labels=[0, 0, 0, -1, -1])
    free = drawn(Instance.from_points(CORNERS, k=1, outliers=2, measure="free"), answer)
    assert marked(free, "center") == [[2, 1.5]]
    assert np.hypot(*(outlines(free)[0] - (2, 1.5)).T) == pytest.approx(2.5)
    wide = drawn(Instance.from_points(CORNERS, k=1, outliers=2, measure="diameter"), answer)
    assert (marked(wide, "diameter"), marked(wide, "center")) == ([[4, 0], [0, 3]], [])
    assert Path(outlines(wide)[0]).contains_points(CORNERS).tolist() == [1, 1, 1, 0, 0]


@pytest.mark.parametrize("count", [1, 2])
def test_it_draws_into_given_axes_in_the_coordinates_of_the_data(count):
    figure = Figure()
    axes = figure.subplots(1, count)
    result = checked(Instance.from_points(CORNERS, k=3), [(3, 51.0)])
    assert sorverify.plot(result, axes=axes) is figure
    assert [len(outlines(each)) for each in figure.axes] == [1, 3][:count]
    assert marked(figure.axes[0], "center") == [[20, 9]]


def test_it_draws_what_fuzz_found_and_a_notebook_shows_it():
    found = sorverify.fuzz("one-ball", examples=50)
    figure = sorverify.plot(found)
    assert "one-ball" in texts(figure)
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="nothing to draw"):
        sorverify.plot(replace(found, finding=None))
    with pytest.raises(InputError, match="expected what verify"):
        sorverify.plot(two_clusters())
    with pytest.raises(InputError, match="one or two"):
        sorverify.plot(found, axes=Figure().subplots(3))


@pytest.mark.parametrize(
    ("instance", "balls"),
    [
        (line(7, k=1), [(0, 0.0)]),
        (Instance.from_distances(np.zeros((3, 3)), k=1), [(0, 1.0)]),
        (line(0, 1e-300, k=1), [(0, 1e300)]),
        (Instance.from_points(CLOUD[:4] * 1e290, k=1), [(0, 1e291)]),
        (two_clusters(), [(0, math.nan), (99, 1.0), (-1, 1.0), (1, -2.0), (2, math.inf)]),
        (two_clusters(), []),
        (line(1e300, k=1), [(0, 1.7e308)]),
        (line(1e18, 1e18 + 256, k=1), [(0, 0.0)]),
        (Instance.from_points(CLOUD[:4, :2] * 1e-320, k=1), [(0, 0.0)]),
        (Instance.from_points(CORNERS, k=2, measure="free"), [((1e300, 0), 1.0), ((1,), 1.0)]),
        (Instance.from_points(CLOUD, k=1, measure="free"), [((1e300,) * 5, 1.0)]),
        (Instance.from_points(CORNERS, k=1, measure="diameter"), [(99, 1.0)]),
        (Instance.from_points(CORNERS, k=1, outliers=5), []),
    ],
)
@pytest.mark.filterwarnings("error")
def test_whatever_a_solver_returns_can_be_drawn(instance, balls):
    svg = rendered(sorverify.plot(sorverify.check_solution(instance, balls, ratio=math.inf)))
    assert b"</svg>" in svg
    assert b"nan" not in svg


@pytest.mark.parametrize(
    ("name", "start"), [("p.png", b"\x89PNG"), ("p.PDF", b"%PDF"), ("p.svg", b"<?xml")]
)
def test_verify_draws_a_picture(cli, tmp_path, name, start):
    sorverify.save(two_clusters(), "in.json")
    options = ["--solver", "one-ball", "--ratio", "inf", "--oracle", "certified"]
    assert cli("verify", "in.json", *options, "--plot", name).status == 0
    picture = (tmp_path / name).read_bytes()
    assert picture.startswith(start)
    assert name != "p.svg" or b"cost 2, certified" in picture


@pytest.mark.parametrize("name", ["p.txt", "nowhere/p.png"])
def test_a_bad_picture_name_is_refused_before_the_work(cli, name):
    finished = cli("verify", "absent.json", "--plot", name)
    assert (finished.status, name in finished.err) == (2, True)
