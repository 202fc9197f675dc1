"""An optimum is computed once, and believed only as far as its certificate checks."""

import json
import shutil

import pytest

import sorverify
from sorverify._campaign import case_runner as bench
from sorverify._campaign.cache import cache_entry, rechecked
from tests.support import line, two_clusters

ONE_BALL = [{"center": 2, "radius": 100.0}]


@pytest.fixture
def entry():
    return cache_entry(sorverify.optimum(two_clusters(), "certified"))


def test_an_optimum_is_computed_once_and_again_only_if_its_entry_is_false(
    project, inline, monkeypatch
):
    asked = []

    def counted(instance, *arguments, **options):
        asked.append(instance.name)
        return sorverify.optimum(instance, *arguments, **options)

    monkeypatch.setattr(bench, "optimum", counted)
    shutil.copy("a.json", "a copy.json")
    project.campaign('solvers = ["one-ball"]\nepsilons = [1, 2]', '[[instances]]\nfile = "*.json"')
    assert project.run().failed == 6
    assert asked == ["a copy.json", "b.json"]
    path = project.folder / "out" / "optima" / f"{project.cases()[0]['content']}.json"
    honest = path.read_text()
    forged = json.loads(honest) | {"lower": "100", "upper": "100", "balls": ONE_BALL}
    path.write_text(json.dumps(forged))
    project.run("other", cache=path.parent)
    assert asked[2:] == ["a copy.json"]
    assert project.cases("other") == project.cases()
    assert path.read_text() == honest


def test_an_entry_proves_the_optimum_of_its_own_instance_only(entry):
    best = rechecked(two_clusters(), entry)
    assert (best.lower, best.upper, best.certified) == (2, 2, True)
    assert rechecked(two_clusters(k=5), entry) is None
    assert rechecked(line(0, 1, k=1), entry) is None


@pytest.mark.parametrize(
    "edit",
    [
        {"lower": "0"},
        {"upper": "100", "balls": ONE_BALL},
        {"lower": "0", "upper": "0", "balls": [{"center": 0, "radius": 0.0}]},
        {"proof": {"step_exponent": 0, "denominator": 1, "nodes": []}},
        {"balls": None},
    ],
)
def test_an_altered_or_weakened_entry_is_not_used(entry, edit):
    assert rechecked(two_clusters(), json.dumps(json.loads(entry) | edit)) is None


@pytest.mark.parametrize("text", ["", "null", "[]", '{"format": "sorverify-cert'])
def test_a_corrupt_entry_is_not_used(text):
    assert rechecked(two_clusters(), text) is None


def test_an_optimum_without_a_proof_is_not_stored():
    assert cache_entry(sorverify.optimum(two_clusters(), "brute")) is None
