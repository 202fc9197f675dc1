"""What is past a limit is refused on its claim or its count, before anything is built for it."""

import gzip
import io
import json
import re

import numpy as np
import pytest

import sorverify
from sorverify import EffortLimitError, InputError, Instance
from sorverify._io import loading
from sorverify._io.text import source
from sorverify.model import GraphMetric, _graphs, _limits
from sorverify.model._specs import CONSTRAINT_TYPES
from tests.io.test_tsplib import tsplib
from tests.support import ROOT


def npy_claiming(*shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


OVERSIZED = {
    "lines": lambda: "1\n" * 5_002_000,
    "one line": lambda: "1 " * 5_000_001,
    "columns": lambda: "1," * 100_001,
    "cells, once padded": lambda: "1," * 99_000 + "\n" + "1,1\n" * 600,
    "JSON rows": lambda: "[" + "[]," * 5_002_000,
    "nesting": lambda: "[" * 100_000,
    "TSPLIB points": lambda: tsplib("EUC_2D", 10**12, "NODE_COORD_SECTION"),
    "TSPLIB matrix": lambda: tsplib("EXPLICIT", 20_001, "EDGE_WEIGHT_SECTION"),
    "array of points": lambda: npy_claiming(10**12, 2),
    "square array": lambda: npy_claiming(20_001, 20_001),
    "condensed array": lambda: npy_claiming(20_001 * 10_000),
    "graph": lambda: "from,to\n" + "".join(f"{i},{i + 1}\n" for i in range(20_000)),
    "GraphML": lambda: "<graphml>" + '<node id="a"/>' * 20_001,
    "a far node": lambda: json.dumps(
        {"format": "sorverify-instance", "version": 1, "edges": [[0, 10**12, 1]]}
    ),
}


@pytest.mark.parametrize("make", OVERSIZED.values(), ids=OVERSIZED)
def test_an_oversized_input_names_the_limit(load, make):
    with pytest.raises(EffortLimitError, match="limit"):
        load(make())


def test_a_large_claim_within_the_limit_allocates_nothing(load):
    with pytest.raises(InputError, match="cut short"):
        load(npy_claiming(20_000, 20_000))


def test_a_large_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(_limits.MAX_FILE_BYTES + 1)
    with pytest.raises(EffortLimitError, match="536,870,913 bytes"):
        sorverify.load(tmp_path / "sparse", k=1)


def test_unpacking_stops_at_the_limit(load, monkeypatch):
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 1000)
    with pytest.raises(EffortLimitError, match="past the limit"):
        load(gzip.compress(b"1\n" * 501))


def test_what_could_not_be_loaded_is_not_saved(tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "MAX_FILE_BYTES", 100)
    with pytest.raises(EffortLimitError, match="limit"):
        sorverify.save(Instance.from_points(range(50), k=1), tmp_path / "large.json")
    assert not list(tmp_path.iterdir())


def test_shortest_paths_are_declined_before_they_start(monkeypatch):
    monkeypatch.setattr(_graphs, "MAX_GRAPH_WORK", 5)
    with pytest.raises(EffortLimitError, match="--closure"):
        Instance.from_points(np.arange(6_001), "tsplib-euc", k=1).closure()
    with pytest.raises(EffortLimitError, match="points times edges"):
        GraphMetric([(0, 1, 1), (1, 2, 1)])


PAGE = ROOT / "docs" / "formats.md"


def test_the_manual_has_a_valid_example_of_every_constraint():
    specs = list(map(json.loads, re.findall(r'`(\{"type".*\})`', PAGE.read_text("utf-8"))))
    assert [spec["type"] for spec in specs] == list(CONSTRAINT_TYPES)
    assert {Instance.from_points([0, 1, 2], constraint=spec).k for spec in specs} == {2}


def test_the_manual_states_every_limit():
    page = PAGE.read_text("utf-8")
    limits = {name: value for name, value in vars(_limits).items() if name.startswith("MAX_")}
    for name, value in limits.items():
        spelling = f"{value >> 20} MiB" if name.endswith("BYTES") else f"{value:,}"
        assert spelling.replace("+", "") in page, name
