"""What each check says, to people in `detail` and to programs in `name` and `witness`."""

from dataclasses import replace
from fractions import Fraction

import pytest

from sorverify import Graphic, Instance, Solution
from sorverify.check import Check, Verdict, check_bound, check_coverage, check_feasibility
from sorverify.check._verdict import ULP_HINT
from tests.support import two_clusters


def labelled(**constraint):
    return replace(two_clusters(**constraint), labels=tuple("uvwxyz"))


SOR = labelled()
FAIR = labelled(groups=list("aabbcc"), quotas={"a": 1, "b": 2, "c": 0})
MATROID = labelled(constraint=Graphic([(0, 1), (1, 2), (2, 0), (2, 3), (3, 3), (0, 1)]))


@pytest.mark.parametrize(
    ("balls", "detail", "witness"),
    [
        ([(1, 1), (4, 1)], "all 6 points are covered", {}),
        ([], "point 0 (u) is in no ball (6 uncovered)", {"point": 0, "uncovered": 6}),
        (
            [(0, 100.5), (5, 0.25)],
            "point 4 (y) is in no ball (1 uncovered): it is 101 from center 0 (u), "
            "whose radius is 100.5",
            {"point": 4, "uncovered": 1, "center": 0, "distance": 101, "radius": 100.5},
        ),
    ],
)
def test_coverage_names_the_first_uncovered_point_and_the_ball_that_misses_it_least(
    balls, detail, witness
):
    verdict = Verdict.FAIL if witness else Verdict.PASS
    assert check_coverage(SOR, Solution(balls)) == Check("coverage", verdict, detail, witness)


@pytest.mark.parametrize(
    ("instance", "centers", "detail", "witness"),
    [
        (SOR, [0], "1 center(s), at most 2 allowed", {}),
        (SOR, [2, 0, 1], "3 center(s), at most 2 allowed", {"centers": [2, 0, 1], "k": 2}),
        (SOR, [0, 6], "center 6 is outside 0..5", {"center": 6}),
        (SOR, [1, 1], "center 1 (v) is used 2 times", {"center": 1}),
        (FAIR, [0, 2, 3], "every group has exactly its quota of centers", {}),
        (
            FAIR,
            [0, 2, 4],
            "group 'c' has 1 center(s), and its quota is 0",
            {"group": "c", "count": 1, "quota": 0},
        ),
        (MATROID, [0, 3], "2 independent center(s)", {}),
        (MATROID, [0, 4], "center 4 (y) is a loop (a circuit of the matroid)", {"circuit": [4]}),
        (
            MATROID,
            [5, 1, 3, 0, 4],
            "centers 0 (u), 5 (z) are dependent (a circuit of the matroid)",
            {"circuit": [0, 5]},
        ),
    ],
)
def test_feasibility_names_the_centers_at_fault(instance, centers, detail, witness):
    check = check_feasibility(instance, Solution((center, 0) for center in centers))
    assert check == Check("feasibility", Verdict.FAIL if witness else Verdict.PASS, detail, witness)


def test_feasibility_shows_a_bad_radius():
    check = check_feasibility(SOR, Solution([(1, -0.5)]))
    assert check.detail == "center 1 (v) has the radius -0.5"


WIDE = "the optimum is in [2, 4], too wide to decide"
ABOVE = "the cost 10 is above 2.5 * 4"
SLIVER = Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("cost", "tolerance", "verdict", "detail"),
    [
        (5, 0, "pass", "5 <= 2.5 * 2"),
        (5, "1/2", "pass", "5 <= 2.5 * 2"),
        (7.5, "1/2", "pass", "7.5 <= 2.5 * 2, within the tolerance 0.5"),
        ("5.00000005", 0, "inconclusive", f"{WIDE}; --tolerance 1e-8 would allow it"),
        (Fraction("5.00000005") + SLIVER, 0, "inconclusive", WIDE),
        (10 + SLIVER, 0, "fail", ABOVE + ULP_HINT),
        (10 + Fraction(10, 2**46), 0, "fail", ABOVE.replace("10", "10.000000000000142") + ULP_HINT),
        (11, 0, "fail", ABOVE.replace("10", "11")),
    ],
)
def test_the_bound_shows_its_numbers_and_the_tolerance_that_matters(
    cost, tolerance, verdict, detail
):
    check = check_bound(SOR, *map(Fraction, (cost, "2.5", 2, 4, tolerance)))
    numbers = {"cost": str(Fraction(cost)), "bound": "5/2", "lower": "2", "upper": "4"}
    assert check == Check("bound", verdict, detail, {} if verdict == "pass" else numbers)


def test_an_excused_miss_shows_the_triple_that_excuses_it():
    broken = Instance.from_distances([[0, 1, 9], [1, 0, 1], [9, 1, 0]], k=1)
    assert check_bound(broken, *map(Fraction, (9, 2, 1, 1))) == Check(
        "bound",
        Verdict.INCONCLUSIVE,
        "the cost 9 is above 2 * 1, but the claim needs the triangle inequality, "
        "and d(0, 2) = 9 > 1 + 1 = d(0, 1) + d(1, 2)",
        {"cost": "9", "bound": "2", "lower": "1", "upper": "1", "triple": [0, 1, 2]},
    )


def test_a_miss_is_not_blamed_while_the_triangle_inequality_is_unchecked():
    matrix = Instance.from_distances(two_clusters().distances, k=2)
    assert check_bound(matrix, *map(Fraction, (9, 2, 1, 1)), deadline=0) == Check(
        "bound",
        Verdict.INCONCLUSIVE,
        "the cost 9 is above 2 * 1, but time ran out in checking the triangle inequality, "
        "which the claim needs",
        {"cost": "9", "bound": "2", "lower": "1", "upper": "1", "unchecked_triangles": True},
    )
