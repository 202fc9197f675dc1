import json
import math
import os
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sorverify
from sorverify import InputError, Instance
from sorverify._io.atomic import write_atomically
from sorverify._io.documents.envelope import dump_json
from sorverify._io.documents.solutions import solution_to_json
from sorverify._io.text.strict_json import parse_json
from sorverify.model import Cardinality, GraphMetric
from tests.strategies import instances
from tests.support import PROBLEMS, SAMPLES

HEAD = {"format": "sorverify-instance", "version": 1}
K1 = {"constraint": {"type": "cardinality", "k": 1}}


def test_the_frozen_samples_open_whole():
    instance = sorverify.load(SAMPLES / "instance-v1.json")
    assert (instance.name, instance.labels[3]) == ("four towns", "Dale")
    assert (instance.quotas, instance.distances[0, 3]) == ({"north": 1, "south": 1}, 55)
    solution = sorverify.load_solution(SAMPLES / "solution-v1.json")
    assert solution.balls == ((0, 5), (3, 5))
    assert solution.trace.exchanges == (0, 3)
    assert sorverify.check_solution(instance, solution).ratio == 1


@given(st.sampled_from(PROBLEMS).flatmap(instances))
def test_a_saved_instance_loads_bit_for_bit(tmp_path_factory, instance):
    path = tmp_path_factory.getbasetemp() / "saved.json"
    sorverify.save(instance, path)
    again = sorverify.load(path)
    assert (again.problem, again.k) == (instance.problem, instance.k)
    assert (again.distances == instance.distances).all()
    for centers in combinations(range(instance.n), instance.k):
        assert again.is_independent(centers) == instance.is_independent(centers)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"points": [[0]], **K1}, "format: expected"),
        ({**HEAD, "version": 3, "points": [[0]], **K1}, "3 is newer"),
        ({**HEAD, "pionts": [[0]], **K1}, "did you mean 'points'"),
        ({**HEAD, "points": [[0]], "distances": [[0]], **K1}, "exactly one"),
        ({**HEAD, "distances": [[0]], "metric": "euclidean", **K1}, "goes only with"),
        ({**HEAD, "points": [[0]]}, "no constraint"),
        ({**HEAD, "points": [[0, 1], [2, True]], **K1}, r"points\[1\]\[1\]: expected a number"),
        ({**HEAD, "points": [[0, "1"]], **K1}, r"points\[0\]\[1\]: expected a number"),
        ({**HEAD, "points": [[0, 1], [2]], **K1}, r"points\[1\]: 1 value"),
        ({**HEAD, "points": [[0.5], [2**53 + 1]], **K1}, r"points\[1\]\[0\]: float64 cannot"),
        ({**HEAD, "distances": [[0, math.nan]], **K1}, r"distances\[0\]\[1\]: NaN"),
        ({**HEAD, "edges": [[0, 1, True]], **K1}, r"edges\[0\]\[2\]: expected a number"),
        ({**HEAD, "edges": [[0, 1, 2**53 + 1]], **K1}, "float64 cannot"),
        ({**HEAD, "points": [[0]], "labels": [None], **K1}, r"labels\[0\]: expected text"),
        ({**HEAD, "points": [[0]], "constraint": {"type": "uniform", "k": 1}}, "constraint.k"),
    ],
)
def test_a_bad_instance_file_is_named_with_its_fault(tmp_path, document, message):
    (path := tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        sorverify.load(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": [{"k": 1, "k": 2}]}', r"^a\[0\]\.k: the key is given twice"),
        ('{"a": -Infinity}', "^a: -Infinity is not a finite number"),
        ('{"a": [1,\n]}', "line ., column .*comma"),
        ("// mine\n{}", "no comments"),
        ("9" * 5000, "thousands of digits"),
        ("[" * 201 + "]" * 201, "201 levels of nesting"),
    ],
)
def test_json_is_read_strictly(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text)


def test_brackets_in_a_string_are_no_nesting():
    assert parse_json(json.dumps(['"' + "[" * 300])) == ['"' + "[" * 300]


@pytest.mark.parametrize(
    "instance",
    [
        Instance(GraphMetric([], 1), Cardinality(1)),
        Instance.from_points([2**60, 0.1, 5e-324], k=1),
        Instance.from_points([0, 1], groups=["é", "e\u0301"], quotas={"é": 1, "e\u0301": 0}),
    ],
)
def test_the_odd_instances_come_back_too(tmp_path, instance):
    sorverify.save(instance, tmp_path / "odd.json")
    again = sorverify.load(tmp_path / "odd.json")
    assert again.distances.tobytes() == instance.distances.tobytes()
    assert again.groups == instance.groups


def test_a_graph_without_edges_is_one_point(load):
    assert load(json.dumps({**HEAD, "edges": []})).n == 1


def test_new_quotas_apply_to_the_groups_of_the_file():
    instance = sorverify.load(SAMPLES / "instance-v1.json", quotas={"north": 2, "south": 0})
    assert instance.quotas == {"north": 2, "south": 0}


def test_a_printed_solution_has_labels_and_notices_and_reads_back(load, tmp_path):
    solution = sorverify.Solution([(1, 5.0), (7, 0.0)])
    document = solution_to_json(solution, load("name,x\nAsh,0\nBirch,5\n"))
    assert [ball.get("label") for ball in document["balls"]] == ["Birch", None]
    assert "coordinates from the column x" in document["notices"]
    (path := tmp_path / "solution.json").write_text(dump_json(document), "utf-16")
    assert sorverify.load_solution(path) == solution


@pytest.mark.parametrize(
    ("ball", "message"),
    [
        ({"centre": 0, "radius": 1}, r"balls\[0\].centre: unknown key; did you mean 'center'"),
        ({"center": 0}, r"balls\[0\].radius: missing"),
        ({"center": 0, "radius": "1"}, r"balls\[0\].radius: expected a number"),
        ([0, 1], "expected an object"),
    ],
)
def test_a_bad_ball_is_named(tmp_path, ball, message):
    document = {"format": "sorverify-solution", "version": 1, "balls": [ball]}
    (path := tmp_path / "solution.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=message):
        sorverify.load_solution(path)


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "kept").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_atomically(path, "new")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept", "old")]
