"""Any input gives an instance or an input error, and what was written is never read as another."""

import io
import json
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sorverify
from sorverify import InputError
from sorverify._io.formats import FORMATS
from sorverify.model._specs import CONSTRAINT_TYPES
from tests.io import (
    test_doubts,
    test_formats,
    test_graphs,
    test_matrices,
    test_tables,
    test_tsplib,
    test_workbooks,
)
from tests.support import SAMPLES

pytestmark = pytest.mark.filterwarnings("error")

SEEDS = [
    content.encode() if isinstance(content, str) else content
    for content in (
        *test_tables.SAME_TABLE.values(),
        *(text for text, _ in test_matrices.SAME_MATRIX.values()),
        *test_graphs.SAME_GRAPH.values(),
        *(content for content in test_formats.SAME_POINTS.values() if len(content) < 10_000),
        *test_formats.SAME_GRAPH.values(),
        *(text for text in test_doubts.GRAPHS.values() if len(text) < 200),
        *(path.read_bytes() for path in sorted(test_formats.INPUTS.iterdir())),
        *(test_formats.phylip(test_formats.NAMES, part) for part in test_formats.PARTS.values()),
        test_tsplib.PAIR,
        test_tsplib.tsplib("EXPLICIT", 2, "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1"),
        "3 2 1\n1 2 1\n2 3 4\n",
        test_matrices.npy(test_matrices.MATRIX),
        test_matrices.npy([1, 2, 3]),
        test_workbooks.workbook(data=test_workbooks.ROWS),
        (SAMPLES / "instance-v1.json").read_bytes(),
    )
]
WORDS = (
    "0 1 2 3 0 1 -1 1.5 1,5 1e308 -1e300 1e999 9007199254740993 ² ٣ NA - x y id "
    'lat lon from to weight a b # #a (m) total " {} \0 ? 1:2 @data % '
)
CELLS = st.sampled_from(WORDS.split(" "))
OPTIONS = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(FORMATS[:4]) | st.sampled_from(FORMATS),
        "columns": st.lists(st.sampled_from(["1", "2", "x", "1-3", "3-1", ""]), max_size=3),
        "group": st.sampled_from(["1", "name", "side", "class"]),
        "header": st.booleans(),
        "decimal": st.sampled_from(".,"),
        "metric": st.sampled_from(["haversine", "manhattan"]),
        "closure": st.booleans(),
        "undirected": st.booleans(),
        "skip_lines": st.integers(0, 2),
        "drop_missing": st.booleans(),
        "sample": st.integers(1, 3),
        "standardize": st.booleans(),
    },
)
JSON = st.recursive(
    st.sampled_from([None, True, 0, 1, 2, -1, 0.5, 1e308, 10**400, "a", "1", "fair", "linear"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("ak"), inner),
    max_leaves=8,
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing") / "input"


def loads_or_is_refused(path, data, options):
    path.write_bytes(data)
    constraint = {"quotas": {"a": 1}} if "group" in options else {"k": 1}
    with suppress(InputError):
        distances = sorverify.load(path, **constraint, **options).distances
        assert np.isfinite(distances).all()
        assert (distances == distances.T).all()
        assert distances.min() == distances.trace() == 0


@given(st.binary(max_size=40) | st.text(max_size=40).map(str.encode), OPTIONS)
def test_any_bytes(path, data, options):
    loads_or_is_refused(path, data, options)


@given(st.lists(st.lists(CELLS, max_size=5), max_size=6), st.sampled_from(",;\t "), OPTIONS)
def test_any_table(path, rows, separator, options):
    loads_or_is_refused(path, "\n".join(map(separator.join, rows)).encode(), options)


@given(st.sampled_from(SEEDS), st.data(), OPTIONS)
def test_any_damage_to_a_good_file(path, content, data, options):
    for _ in range(data.draw(st.integers(0, 3))):
        start = data.draw(st.integers(0, len(content)))
        end = start + data.draw(st.integers(0, 6))
        patch = data.draw(st.binary(max_size=2) | (CELLS | st.sampled_from("\n,")).map(str.encode))
        content = content[:start] + patch + content[end:]
    loads_or_is_refused(path, content, options)


@given(
    st.sampled_from(["points", "distances", "edges", "labels", "name", "metric", "version"]), JSON
)
def test_any_value_in_an_instance_file(path, key, value):
    space = {} if key in ("points", "distances", "edges") else {"points": [[0]]}
    document = {"format": "sorverify-instance", "version": 1, **space, key: value}
    loads_or_is_refused(path, json.dumps(document).encode(), {})


@given(st.sampled_from(sorted(CONSTRAINT_TYPES)), st.data())
def test_any_value_in_a_constraint(kind, data):
    spec = {"type": kind} | {field: data.draw(JSON) for field in CONSTRAINT_TYPES[kind][1]}
    with suppress(InputError):
        assert sorverify.Instance.from_points([0, 1], constraint=spec).k in (1, 2)


@given(JSON, JSON, JSON)
def test_any_value_in_a_solution_file(path, center, radius, trace):
    fields = dict.fromkeys(["pivots", "radii", "exchanges"], trace) | {"guesses": 0}
    document = {"balls": [{"center": center, "radius": radius}], "trace": fields}
    path.write_text(json.dumps({"format": "sorverify-solution", "version": 1} | document))
    with suppress(InputError):
        (read,) = sorverify.load_solution(path).centers
        assert read == (tuple(map(float, center)) if isinstance(center, list) else center)


@given(st.integers(3, 6), st.data(), st.booleans(), st.booleans(), st.booleans())
def test_small_whole_distances_are_never_taken_for_labels(path, n, data, header, index, named):
    entries = data.draw(st.lists(st.integers(1, n), min_size=n * n, max_size=n * n))
    upper = np.triu(np.reshape(entries, (n, n)), 1)
    names = list("abcdef"[:n]) if named else None
    pd.DataFrame(upper + upper.T, names, names).to_csv(path, header=header, index=index)
    assert (sorverify.load(path, k=1).distances == upper + upper.T).all()


@given(st.integers(1, 4), st.integers(5, 8), st.integers(0, 2**32), st.sampled_from(",;\t "))
def test_measured_points_come_back_as_numpy_wrote_them(path, width, n, seed, delimiter):
    points = np.random.default_rng(seed).normal(size=(n, width)) * 10.0 ** (seed % 9)
    np.savetxt(file := io.BytesIO(), points, delimiter=delimiter)
    path.write_bytes(file.getvalue())
    assert (sorverify.load(path, k=1).points == points).all()
