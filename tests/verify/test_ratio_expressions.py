import math
from decimal import Context, Decimal
from fractions import Fraction

import pytest

from sorverify import InputError, verify
from sorverify._verify.claim import Claim
from tests.support import line, two_clusters

PRECISE = Context(prec=200)


def bound(ratio, epsilon=0.1):
    return Claim(epsilon, ratio).bound(line(*range(8), k=4, outliers=3))


@pytest.mark.parametrize(
    ("ratio", "value"),
    [
        ("1+eps", Fraction(11, 10)),
        (" 8/3 +\nepsilon", Fraction(83, 30)),
        ("2 - 1/k", Fraction(7, 4)),
        ("n*z + 0.3", Fraction(243, 10)),
        ("sqrt(k) + n**(1/3) + log(1)", 4),
        ("(2+eps)**2", Fraction(441, 100)),
        ("2**-1 + (-1)**3 + (-2)**2 + 0**0", Fraction(9, 2)),
        ("2.5", Fraction(5, 2)),
        ("log(k) - 5", 1),
        ("inf", None),
    ],
)
def test_a_rational_ratio_is_exact(ratio, value):
    assert bound(ratio) == value


@pytest.mark.parametrize(
    ("ratio", "value"),
    [
        ("sqrt(2)", PRECISE.sqrt(2)),
        ("5 - sqrt(2)", PRECISE.subtract(5, PRECISE.sqrt(2))),
        ("log(n)", PRECISE.ln(8)),
        ("9 / log(n)", PRECISE.divide(9, PRECISE.ln(8))),
        ("k**sqrt(2)", PRECISE.power(4, PRECISE.sqrt(2))),
        ("(1 + 1e-9)**1e9", PRECISE.power(Decimal("1.000000001"), 10**9)),
        ("2 - 2**-(10**100)", 2),
    ],
)
def test_any_other_is_rounded_just_in_the_solvers_favour(ratio, value):
    assert 0 <= bound(ratio) - Fraction(value) < Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("ratio", "message"),
    [
        ("open('made', 'w')", "is not understood"),
        ("1 + e", "'e' is not understood; use numbers, eps"),
        ("2^k", r"write a power with \*\*"),
        ("True + 1", "is not understood"),
        ("1 + 1e99999999", "is not understood"),
        ("2 eps", "no number and no expression"),
        ("", "no number and no expression"),
        ("1+" * 200 + "1", "at most 200 characters"),
        ("1/2", "at least 1, got 0.5"),
        ("nan", "finite number"),
        ("9**9**9**9", "too large"),
        ("1/(k-4)", "divides by zero at k = 4"),
        ("log(z-3)", "logarithm .* at z = 3"),
        ("sqrt(k-n)", "root of a negative number at k = 4, n = 8"),
    ],
)
def test_a_bad_ratio_is_refused_with_its_cause(ratio, message):
    with pytest.raises(InputError, match=message):
        bound(ratio)


def test_verify_holds_a_solver_to_the_expression():
    def three(instance, epsilon):
        return [(0, 2), (4, 1)]

    assert verify(two_clusters(), three, 0.5, ratio="1+eps").bound == 1.5
    assert verify(two_clusters(), three, 0.5, ratio="1+eps")
    assert verify(two_clusters(), three, 0.499, ratio="1+eps").verdict == "fail"
    assert verify(two_clusters(), three, ratio="10**(100*n)")


def test_the_claim_in_words():
    assert Claim().in_words("sor", "power:2", True) == "cost <= (3 + epsilon)**2 * OPT"
    assert Claim(ratio=math.inf).in_words("sor") == "feasibility only"
    assert (
        Claim(ratio="1+eps", probability=0.5).in_words("fair")
        == "cost <= (1+eps) * OPT, with probability at least 0.5"
    )
