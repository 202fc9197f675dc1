"""One thing that `prove` checks, and what came of checking it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from .._io.documents.instances import instance_to_json
from .._verify.result import Result
from ..check import Verdict


class Method(StrEnum):
    """What a pass is worth."""

    COQ = "coq"
    PROOF = "proof"
    BOUNDED_PROOF = "bounded proof"
    EXHAUSTIVE = "exhaustive"
    TEST = "test"
    COUNTEREXAMPLE = "counterexample"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    detail: str
    #: The counts and measurements behind `detail`, as JSON values.
    figures: Mapping[str, Any] = field(default_factory=dict)
    #: The run on which a solver did not pass.
    counterexample: Result | None = None


@dataclass(frozen=True)
class Obligation:
    name: str
    method: Method
    statement: str
    #: Exactly how far a pass reaches.
    scope: str
    check: Callable[[], Finding] = field(repr=False, compare=False)
    #: Whether it runs the solver under test.
    runs_the_solver: bool = False

    def to_dict(self, finding: Finding) -> dict[str, Any]:
        run = finding.counterexample
        return {
            "name": self.name,
            "verdict": finding.verdict.value,
            "method": self.method.value,
            "statement": self.statement,
            "scope": self.scope,
            "detail": finding.detail,
            "figures": dict(finding.figures),
            "counterexample": None if run is None else instance_to_json(run.instance),
        }
