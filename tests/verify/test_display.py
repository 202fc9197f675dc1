"""Results at a prompt and in a notebook, and progress while they are awaited."""

import io
import logging
import sys
import time
from dataclasses import replace

import pytest

from sorverify import Optimum, optimum, verify
from sorverify._text import progress
from tests.support import line, two_clusters

MARKUP = "<script>x</script>\n"
LOGGER = logging.getLogger("sorverify.progress")


def crashing(instance, epsilon):
    raise ValueError(MARKUP * 50)


def test_a_result_is_one_line():
    assert repr(verify(two_clusters(), oracle="brute", solver=lambda *_: [(0, 2), (4, 1)])) == (
        "<Result pass: cost 3, optimum 2, ratio 1.5>"
    )
    crashed = repr(verify(two_clusters(), crashing))
    assert crashed.startswith("<Result fail (solver): the solver crashed")
    assert len(crashed) < 200
    assert "\n" not in crashed


def test_users_text_stays_text_in_html():
    html = verify(replace(two_clusters(), name=MARKUP), crashing)._repr_html_()
    assert "<script" not in html
    assert html.count("&lt;script&gt;") > 2
    assert ">FAIL</td>" in html


def test_an_optimum_says_what_it_rests_on_and_cuts_a_long_table():
    best = optimum(line(*range(13), constraint=lambda centers: len(centers) <= 1), "certified")
    assert isinstance(best, Optimum)
    assert repr(best) == "<FoundOptimum 6 (certified; proof checked, assuming a matroid)>"
    assert "and 10 more" in optimum(line(*range(70), k=70))._repr_html_()


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


def drawn(stream, text):
    deadline = time.monotonic() + 30
    while text not in stream.getvalue() and time.monotonic() < deadline:
        time.sleep(0.01)
    return stream.getvalue().rpartition("\r")[2]


@pytest.mark.parametrize("stream", [Terminal, Notebook])
def test_a_known_total_gets_a_bar_that_inner_steps_do_not_displace(stream, monkeypatch):
    stream = stream()
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream)
    before = LOGGER.level, LOGGER.propagate, list(LOGGER.handlers)
    with progress.status_line(stream if stream.isatty() else None), progress.status_line():
        for done, created in ((0, 100), (10, 130)):
            record = {"msg": "%s: %d of %d", "args": ("cases", done, 40), "created": created}
            LOGGER.handle(logging.makeLogRecord({**record, "levelno": logging.INFO}))
        LOGGER.handle(logging.makeLogRecord({"msg": "inner", "created": 131, "levelno": 20}))
        shown = drawn(stream, "10 of 40")
        assert "cases: 10 of 40  25%|###" in shown
        assert shown.endswith("01:30 left")
        LOGGER.info("next step")
        assert drawn(stream, "next step").endswith("next step")
    assert (LOGGER.level, LOGGER.propagate, LOGGER.handlers) == before


def test_a_script_is_shown_no_progress(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    before = list(LOGGER.handlers)
    with progress.status_line(), progress.status_line(io.StringIO()):
        assert LOGGER.handlers == before
