import numpy as np
import pytest

import sorverify
from sorverify import InputError
from tests.support import PUBLIC_DATA, needs_public_data

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def tsplib(kind, n, body):
    return f"TYPE : TSP\nDIMENSION : {n}\nEDGE_WEIGHT_TYPE : {kind}\n{body}\n"


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", " ".join(map(str, np.ravel(MATRIX)))),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_tsplib_matrix_layout(load, layout, numbers):
    body = f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF"
    assert load(tsplib("EXPLICIT", 4, body)).distances.tolist() == MATRIX


@pytest.mark.parametrize(
    ("kind", "point", "distance"),
    [
        ("EUC_2D", "2.5 0", 3),
        ("EUC_3D", "1 2 2", 3),
        ("MAN_2D", "1.25 1.25", 3),
        ("MAN_3D", "1 2 3", 6),
        ("MAX_2D", "2.5 1", 3),
        ("MAX_3D", "1 2 4.4", 4),
        ("CEIL_2D", "2.1 0", 3),
        ("ATT", "10 0", 4),
        ("GEO", "0 -0.30", 56),
        ("GEO", "0 0.75", 140),
        ("GEO", "0 0", 1),
        ("XRAY1", "359 0.5 0.25", 100),
        ("XRAY1", "0.5 0.25 2.125", 213),
    ],
)
def test_every_tsplib_weight_type(load, kind, point, distance):
    origin = " ".join("0" for _ in point.split())
    instance = load(tsplib(kind, 2, f"NODE_COORD_SECTION\n1 {origin}\n2 {point}"))
    assert instance.distances.tolist() == [[0, distance], [distance, 0]]


def test_a_named_metric_replaces_tsplib_rounding(load):
    text = tsplib("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0\n2 2.5 0")
    assert load(text, metric="euclidean").distances[0, 1] == 2.5


PAIR = tsplib("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0\n2 3 4")


@pytest.mark.parametrize(
    "text",
    [
        PAIR.replace("TSP", "TSP (M.~Hofmeister)"),
        PAIR.replace("TSP", "CVRP") + "DEMAND_SECTION\n1 0\n2 5\nDEPOT_SECTION\n1\n-1\n",
        PAIR.replace("1 0 0\n2 3 4", "2 3.0e+00 4\n\n 1\t0 0") + " EOF \nanything",
        PAIR + "DISPLAY_DATA_SECTION\n1 0 0\n2 30 40\nEOF",
        "COMMENT: one\nCOMMENT : two: 2\nand more\n" + PAIR.replace("\n", "\r\n"),
    ],
)
def test_the_liberties_of_real_files(load, text):
    assert load(text).points.tolist() == [[0, 0], [3, 4]]


def test_a_filler_on_the_diagonal_is_dropped_with_a_notice(load):
    body = "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9999 2 2 9999"
    instance = load(tsplib("EXPLICIT", 2, body))
    assert (instance.distances.tolist(), len(instance.notices)) == ([[0, 2], [2, 0]], 1)


def test_a_type_without_a_formula_needs_a_metric(load):
    text = PAIR.replace("EUC_2D", "SPECIAL")
    with pytest.raises(InputError, match=r"no formula for SPECIAL.*--metric"):
        load(text)
    assert load(text, metric="manhattan").distances[0, 1] == 7


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAIR.replace(": 2", ": 3"), "6 numbers, but DIMENSION needs 9"),
        (PAIR.replace(": 2", ": 1"), "too many numbers"),
        (PAIR.replace(": 2", ": two"), "DIMENSION: expected"),
        (PAIR.replace("TSP", "ATSP"), "symmetric"),
        (PAIR.replace("EUC_2D", "EUC2D"), "did you mean 'EUC_2D'"),
        (PAIR.replace("EUC_2D", "XRAY2"), "no formula"),
        (PAIR.replace("3 4", "3 NaN"), "line 6: 'NaN' is not a finite number"),
        (PAIR.replace("2 3 4", "1 3 4"), "node 1 is repeated"),
        (PAIR.replace("NODE_COORD", "DISPLAY_DATA"), "display data gives no distances"),
        (PAIR + "DIMENSION: 2", "line 7: DIMENSION is given twice"),
        (
            tsplib("EXPLICIT", 2, "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 0"),
            "from node 1 to 2: 1.0 differs",
        ),
    ],
)
def test_a_bad_file_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@needs_public_data
@pytest.mark.parametrize(("name", "length"), [("pcb442", 221_440), ("att532", 309_636)])
def test_the_canonical_tour_has_the_length_in_the_specification(name, length):
    distances = sorverify.load(PUBLIC_DATA / f"{name}.tsp", k=1).distances
    assert np.roll(distances, -1, axis=1).trace() == length


@needs_public_data
def test_every_public_file_loads_with_k_alone():
    paths = [path for path in PUBLIC_DATA.glob("*.*") if path.suffix != ".md"]
    paths = [path for path in paths if not path.name.startswith("optima")]
    assert {sorverify.load(path, k=2).k for path in paths} == {2}
