import pytest

import sorverify
from tests.support import PUBLIC_DATA, ROOT, load_row, needs_public_data, published_optima, row_id

SMALL = [row for row in published_optima() if int(row["n"]) <= 100]


def slow_if(condition, row):
    return pytest.param(row, id=row_id(row), marks=[pytest.mark.slow] if condition else [])


@needs_public_data
@pytest.mark.parametrize("row", [slow_if(int(r["n"]) * int(r["k"]) > 500, r) for r in SMALL])
def test_ilp_reproduces_the_published_optimum_and_fpt_passes(row):
    solver = "fpt" if int(row["k"]) <= 5 else "one-ball"
    result = sorverify.verify(load_row(row), solver, oracle="ilp")
    assert result.lower == pytest.approx(float(row["optimum"]), rel=1e-9)
    assert result.upper == pytest.approx(float(row["optimum"]), rel=1e-14)
    assert result or solver == "one-ball"


@pytest.mark.parametrize("oracle", ["auto", "ilp", "ilp-cbc"])
@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests" / "cases").glob("*.json")), ids=lambda path: path.stem
)
def test_the_hard_cases_pass(path, oracle):
    instance = sorverify.load(path)
    result = sorverify.verify(instance, oracle=oracle)
    assert result, result
    assert result.optimum.exact_upper == sorverify.optimum(instance, "brute").exact_upper


@needs_public_data
def test_berlin52_prints_its_optimum_and_a_pass(cli):
    finished = cli("verify", PUBLIC_DATA / "berlin52.tsp", "-k", 5)
    assert finished.status == 0
    assert "optimum  777 " in finished.out
    assert "triangle inequality" in finished.out
    assert finished.out.endswith("PASS\n")
