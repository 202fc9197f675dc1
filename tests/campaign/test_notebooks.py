"""Runs and comparisons at a prompt, in a notebook and in a data frame."""

import logging
import os

import pandas as pd
import pytest

from sorverify import InputError, compare
from tests.campaign.support import made_up, stored

NAME = "<script>alert(1)</script>"


def test_a_run_has_one_line_a_table_records_and_a_count_of_its_progress(project, inline, caplog):
    project.campaign(f'solvers = [{{ solver = "one-ball", name = "{NAME}" }}]')
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        result = project.run()
    assert repr(result) == "<CampaignResult FAIL (0 of 2 cases pass, 2 fail)>"
    assert "<script>" not in result._repr_html_()
    assert result._repr_html_().count("&lt;script&gt;") == 3
    frame = pd.DataFrame(result.records())
    assert frame.groupby("solver").ratio.max().to_dict() == {NAME: max(frame.cost / frame.upper)}
    counts = [record.args[-2:] for record in caplog.records if "%d of %d" in record.msg]
    assert (counts[0], counts[-1]) == ((0, 2), (2, 2))
    os.utime(project.folder / "out" / "results.json", (0, 0))
    with pytest.raises(InputError, match="replaced since this run"):
        result.records()


def test_a_comparison_has_one_line_a_table_and_a_record_per_case(tmp_path):
    def run(name, costs):
        cases = [made_up(solver=NAME, seed=seed, cost=cost) for seed, cost in costs.items()]
        return stored(tmp_path / name, *cases)

    old, new = run("old", {0: 2, 1: 2, 2: 2, 3: 2}), run("new", {0: 2, 1: 3, 2: 1, 4: 2})
    comparison = compare(old, new)
    assert repr(comparison) == "<Comparison FAIL (2 regression(s) in 3 matched cases)>"
    assert "<script>" not in comparison._repr_html_()
    assert "cost 2 -&gt; 3" in comparison._repr_html_()
    frame = pd.DataFrame(comparison.records()).set_index("seed")
    assert list(frame.change) == ["same", "regression", "improvement", "regression", "added"]
    assert list((frame.new_cost - frame.old_cost).dropna()) == [0, 1, -1]
