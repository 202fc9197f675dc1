"""The whole search of `certified`: its answers, its reports and its deadlines."""

import itertools
import logging
import math
import operator
import time
from fractions import Fraction
from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Instance, OracleError, Solution, Stop, check_certificate
from sorverify_oracles import brute, certified
from sorverify_oracles._certified import oracle as _certified
from sorverify_oracles._certified import pricing as _pricing
from sorverify_oracles._certified.oracle import _Bounds
from sorverify_oracles._certified.tree import ProvedBound
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line

#: On these the relaxation falls short of the optimum, so the search has to branch.
GAPPED = [("fair", 0), ("fair", 1), ("fair", 22), ("matroid", 16), ("matroid", 22)]


@pytest.mark.parametrize("decides", [None, operator.eq])
def test_a_float_optimum_is_closed_exactly_only_on_demand(decides):
    instance = Instance.from_points(np.random.default_rng(1).random((13, 2)), k=2)
    answer = certified(instance, Stop(decides=decides))
    assert check_certificate(instance, answer.certificate)
    assert answer.finished
    assert (answer.exact_lower == brute(instance).exact_upper) == bool(decides)


@pytest.mark.parametrize(("problem", "seed"), GAPPED)
def test_wherever_it_is_stopped_the_search_proves_the_interval_that_it_reported(problem, seed):
    instance, reported = scattered(problem, seed, n=16), []
    whole = certified(instance, Stop(decides=lambda *interval: reported.append(interval)))
    assert whole.exact_lower == brute(instance).exact_upper
    for interval in set(reported):
        answer = certified(instance, Stop(decides=lambda *now, then=interval: now == then))
        assert (answer.exact_lower, answer.exact_upper) == interval
        assert check_certificate(instance, answer.certificate)


def test_progress_is_reported_in_costs(caplog):
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        certified(line(*range(0, 40, 2), 1000, 1006, k=2, objective="norm:2"))
    assert caplog.messages[0].startswith("certified: optimum in [0, 20.88")
    assert caplog.messages[0].endswith("], 1 node(s)")


def test_time_is_kept_for_checking_the_certificate(monkeypatch):
    # On this clock it takes an hour to price every center, and the checker has to do that too.
    monkeypatch.setattr(_pricing, "time", Mock(monotonic=itertools.count(0, 3600).__next__))
    instance = Instance.from_points(np.random.default_rng(0).random((200, 2)), k=8)
    answer = certified(instance, Stop(time.monotonic() + 3600))
    assert not answer.finished
    assert check_certificate(instance, answer.certificate)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_search_that_is_stopped_has_proved_what_it_last_reported(problem):
    instance = scattered(problem, 1, n=24)
    value = certified(instance).exact_upper
    for share in (0.5, 0.9, 0.99):
        answer = certified(instance, Stop(decides=lambda lower, _, s=share: lower >= s * value))
        assert check_certificate(instance, answer.certificate)
        assert answer.exact_lower >= share * value


@pytest.mark.parametrize(
    ("far", "upper", "gap", "decides", "seconds"),
    [
        (4, 4, 0, None, 0),
        (4, 2**53 - 1, "1e-9", None, math.inf),
        (4, 2**53, "1e-9", None, 10),
        (4.5, 4, "1e-9", None, 0),
        (4, 4.5, "1e-9", None, 0),
        (4.5, 4.5, "1.1e-9", None, 10),
        (4.5, 4.5, "1e-9", operator.eq, 10),
        (4.5, 4.5, "1e-9", operator.lt, 0),
    ],
)
def test_a_narrow_gap_is_closed_for_integers_or_if_the_caller_needs_it(
    far, upper, gap, decides, seconds
):
    bounds = _Bounds(line(0, far, k=1))
    bounds.best = Solution([(0, upper)])
    bounds.proved = ProvedBound(Fraction(upper) * (1 - Fraction(gap)), "")
    assert bounds.seconds_to_close(Stop(decides=decides), spent=1) == seconds


@pytest.mark.parametrize(
    ("spent", "deadline", "until"), [(2, 999, 112), (30, 999, 160), (2, 105, 105)]
)
def test_closing_gets_ten_seconds_or_as_long_as_the_search_took(
    spent, deadline, until, monkeypatch
):
    clock = itertools.chain([100], itertools.repeat(100 + spent))
    monkeypatch.setattr(_certified, "time", Mock(monotonic=clock.__next__))
    monkeypatch.setattr(_Bounds, "guess", Mock())
    monkeypatch.setattr(_Bounds, "narrow", narrow := Mock())
    certified(line(0.5, *range(13), k=1), Stop(deadline))
    assert [(call.args[0].deadline, call.kwargs["exact"]) for call in narrow.call_args_list] == [
        (deadline, False),
        (until, True),
    ]


def test_ctrl_c_gives_the_interval_so_far_only_if_the_caller_asks(monkeypatch):
    monkeypatch.setattr(_Bounds, "narrow", Mock(side_effect=KeyboardInterrupt))
    assert certified(line(*range(13), k=1), Stop(interruptible=True)).upper == 6
    with pytest.raises(KeyboardInterrupt):
        certified(line(*range(13), k=1))


def test_a_failure_of_the_lp_solver_while_closing_keeps_the_interval_so_far(monkeypatch):
    monkeypatch.setattr(_Bounds, "narrow", Mock(side_effect=[None, OracleError]))
    assert certified(line(*range(13), k=1)).upper == 6
