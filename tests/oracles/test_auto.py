"""Which oracles `auto` asks, for how long, and what it makes of their answers."""

import math
import operator
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from sorverify import EffortLimitError, OracleError, Solution, Stop
from sorverify.model import Optimum
from sorverify_oracles import _auto, auto
from tests.support import line


class Oracle:
    """Gives a set answer, or raises it, and remembers how it was asked."""

    def __init__(self, name):
        self.answer = Optimum(Fraction(2), Solution([(0, 2)]), oracle=name)
        self.stop = None

    def __call__(self, instance, stop):
        self.n, self.stop = instance.n, stop
        if isinstance(self.answer, BaseException):
            raise self.answer
        return self.answer


@pytest.fixture
def oracles(monkeypatch):
    """Stands in for the three oracles, and stops the clock at 100."""
    fakes = {name: Oracle(name) for name in ("certified", "brute", "ilp")}
    for name, fake in fakes.items():
        monkeypatch.setattr(_auto, name, fake)
    monkeypatch.setattr(_auto, "time", SimpleNamespace(monotonic=lambda: 100.0))
    return SimpleNamespace(**fakes)


@pytest.mark.usefixtures("oracles")
@pytest.mark.parametrize(("k", "most"), [(1, 100), (2, 40), (3, 20), (4, 14), (5, 10), (10, 10)])
def test_brute_is_asked_only_where_enumeration_is_cheap(k, most):
    assert auto(line(*range(most), k=k)).oracle == "certified, brute and ilp"
    assert auto(line(*range(most + 1), k=k)).oracle == "certified and ilp"


def test_ilp_is_asked_only_on_small_instances(oracles):
    assert auto(line(*range(150), k=10)).oracle == "certified and ilp"
    assert auto(line(*range(151), k=10)).oracle == "certified"
    assert auto(line(*range(150), k=11), Stop(deadline=7)).oracle == "certified"
    assert oracles.certified.stop == Stop(deadline=7)


def test_a_tiny_instance_is_solved_exactly_whatever_the_caller_needs(oracles):
    auto(line(0, 2, k=1), Stop(deadline=105, decides=operator.le))
    assert oracles.certified.stop == Stop(105, operator.eq, not_before=math.inf)
    assert oracles.brute.stop == oracles.ilp.stop == Stop(105)


@pytest.mark.parametrize(("asked", "given"), [(0, 110), (500, 500)])
def test_a_small_instance_gets_ten_spare_seconds_for_each_oracle(oracles, asked, given):
    auto(line(*range(50), k=5), Stop(decides=operator.le, not_before=asked))
    assert oracles.certified.stop == Stop(decides=operator.le, not_before=given)
    assert oracles.ilp.stop == Stop(110)


def test_an_unfinished_answer_confirms_nothing_and_is_not_cross_checked(oracles):
    oracles.brute.answer = replace(oracles.brute.answer, finished=False)
    assert auto(line(0, 2, k=1)).oracle == "certified and ilp"
    oracles.certified.answer = replace(oracles.certified.answer, finished=False)
    assert auto(line(0, 2, k=1)) == oracles.certified.answer


def test_ctrl_c_in_a_cross_check_keeps_the_answer_only_if_the_caller_asks(oracles):
    oracles.ilp.answer = KeyboardInterrupt()
    assert auto(line(0, 2, k=1), Stop(interruptible=True)).oracle == "certified and brute"
    with pytest.raises(KeyboardInterrupt):
        auto(line(0, 2, k=1))


def test_only_an_oracle_that_declares_the_problem_confirms_it(oracles):
    oracles.brute.handles = {"max"}
    assert auto(line(0, 2, k=1, objective="max")).oracle == "certified and brute"
    assert oracles.ilp.stop is None


def test_a_cross_check_that_declines_costs_no_answer(oracles):
    oracles.brute.answer = EffortLimitError("too much")
    assert auto(line(0, 2, k=1)).oracle == "certified and ilp"


def test_a_disagreement_names_both_oracles_and_their_numbers(oracles):
    oracles.brute.answer = Optimum(Fraction(3), Solution([(0, 4)]), oracle="brute")
    oracles.ilp.answer = Optimum(Fraction(0), Solution([(0, 1)]), oracle="ilp")
    message = "brute says that the optimum is at least 3, but ilp has a solution of cost 1"
    with pytest.raises(OracleError, match=message):
        auto(line(0, 2, k=1))
