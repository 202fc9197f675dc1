"""The faulty solvers are faulty, the sound ones are sound, and the gate tells them apart."""

import re
from random import Random

import pytest

from reports.scripts.faulty import FAULTS
from reports.scripts.faulty.plain import Paper, brute_force
from sorverify import fuzz, load, verify
from sorverify._gate.examiner import Trial
from sorverify._gate.scope import Size, choose_scope
from sorverify._gate.supply import Supply
from sorverify._verify.claim import Claim
from tests.support import PROBLEMS

each_fault = pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)


@pytest.mark.filterwarnings("ignore::RuntimeWarning:reports.scripts.faulty.*")
@each_fault
def test_the_stored_witness_shows_the_fault(fault):
    """A solver that remembers needs several instances, of which the last fails."""
    solver, verdicts = fault.solver(), []
    for path in sorted(fault.witnesses.glob("*.json")):
        instance, epsilon = load(path), float(re.search(r"-eps(.+)-", path.name)[1])
        oracle = "brute" if instance.n <= 12 else "certified"
        verdicts.append(verify(instance, solver, epsilon, oracle=oracle, ratio=fault.ratio).verdict)
        assert verify(instance, "fpt", epsilon, oracle=oracle)
    assert verdicts[-1] == "fail"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_plain_enumeration_is_not_blamed(problem):
    assert fuzz(Paper(), problem, 1.0, examples=30, max_points=12, max_k=3, time_limit=None)


@pytest.mark.slow
@each_fault
def test_the_default_gate_catches_the_fault(fault):
    result = fuzz(fault.solver(), fault.problem, ratio=fault.ratio, shrink=False, **fault.posing)
    assert result.verdict == "fail"


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("solver", "ratio"), [("fpt", None), (Paper(), None), (brute_force, 1)])
def test_the_default_gate_passes_a_sound_solver(solver, ratio, problem):
    assert fuzz(solver, problem, ratio=ratio)


@pytest.mark.parametrize(
    ("name", "sizes", "cores"),
    [
        ("sor-neighbor-graph", [Size(330, 3, 0.5)] * 3, "strays"),
        ("sor-subsamples", [Size(2100, 4, 0.5)] * 3, "strays"),
        ("sor-drops-epsilon-squared", [Size(18, 6, 4.0)] * 20, "rims"),
    ],
)
def test_a_few_examples_of_a_late_stage_show_its_kind_of_fault(name, sizes, cores):
    (fault,) = (fault for fault in FAULTS if fault.name == name)
    supply = Supply(choose_scope("sor", (0.5,)), Random(0))
    with Trial(fault.solver(), Claim()).examiner() as examine:
        assert any(examine(supply.example(size, cores)).is_failure for size in sizes)
