"""What is past a limit is refused on its claim or its count, before anything is built for it."""

import gzip
import io
import json
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

import sorverify
from sorverify import EffortLimitError, InputError, Instance
from sorverify._io import loading
from sorverify._io.text import source
from sorverify.model import GraphMetric, _graphs, _limits
from sorverify.model._specs import CONSTRAINT_TYPES
from tests.io.support import geojson, point, written
from tests.io.test_tsplib import tsplib
from tests.support import ROOT


def npy_claiming(*shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


def npz_claiming(size):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("a.npy", npy_claiming(2))
        archive.filelist[0].file_size = size
    return file.getvalue()


MTX = "%%MatrixMarket matrix {} real general\n"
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
    "GEXF": lambda: "<gexf>" + '<node id="a"/>' * 20_001,
    "GML": lambda: "graph [" + " node [ ]" * 20_001,
    "DIMACS": lambda: f"p sp 1000 {10**12}\n",
    "METIS": lambda: f"{10**12} 5\n2\n1 3\n",
    "Pajek": lambda: f"*Vertices {10**12}\n",
    "PHYLIP": lambda: f"{10**9}\na\nb 1\nc 1 1\nd 1 1 1\ne 1 1 1 1\n",
    "pmedcap": lambda: f"{10**12} 2 9\n1 0 0 1\n2 0 0 1\n3 0 0 1\n",
    "libsvm": lambda: "1 999999999:1\n",
    "libsvm, with its zeros": lambda: "1 99999:1\n" * 501,
    "ARFF, with its zeros": lambda: "@attribute a real\n" * 5000 + "@data\n" + "{}\n" * 10_001,
    "Matrix Market, dense": lambda: MTX.format("array") + f"{10**6} {10**6}\n1\n",
    "Matrix Market, a graph": lambda: MTX.format("coordinate") + f"{10**9} {10**9} 1\n1 2 1\n",
    "Matrix Market, sparse": lambda: MTX.format("coordinate") + f"{10**6} 999 1\n1 2 1\n",
    "archive of arrays": lambda: npz_claiming(2**30),
    "Parquet": lambda: written(pd.DataFrame({"a": np.zeros(5_000_001, bool)}).to_parquet),
    "GeoJSON": lambda: geojson(
        {"type": "MultiPoint", "coordinates": [[0, 0]] * 10_000},
        point(0, 0),
        properties=[dict.fromkeys(range(5000))],
    ),
    "a far node": lambda: json.dumps(
        {"format": "sorverify-instance", "version": 1, "edges": [[0, 10**12, 1]]}
    ),
}


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(make, id=name, marks=[pytest.mark.slow] * (name == "GeoJSON"))
        for name, make in OVERSIZED.items()
    ],
)
def test_an_oversized_input_names_the_limit(load, make):
    with pytest.raises(EffortLimitError, match="limit"):
        load(make(), name="input.graph")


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
