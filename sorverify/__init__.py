"""Verify sum-of-radii clustering solvers against exact optima.

These names are the public API. Each is imported on first use, so that importing the package, as
pytest does for its plugin, costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._campaign.comparing import compare
    from ._campaign.running import run_campaign
    from ._gate.fuzzing import FuzzResult, fuzz
    from ._io.documents.certificates import load_certificate, save_certificate
    from ._io.loading import load, load_solution, save
    from ._proofs.proving import prove
    from ._report.picture import plot
    from ._running.attempt import SolverError
    from ._running.clusterer import clusterer_solver
    from ._running.command import command_solver
    from ._verify.certificates import check_certificate
    from ._verify.optima import optimum
    from ._verify.result import Result
    from ._verify.verification import check_solution, solve, verify
    from .check import Check, Verdict
    from .model import (
        Ball,
        Bases,
        Cardinality,
        EffortLimitError,
        Fair,
        FunctionMatroid,
        Graphic,
        InputError,
        Instance,
        Laminar,
        Linear,
        NotApplicable,
        Optimum,
        OracleError,
        Partition,
        Solution,
        Stop,
        Transversal,
        Uniform,
        check_matroid_axioms,
        handles,
    )

__all__ = [
    "Ball",
    "Bases",
    "Cardinality",
    "Check",
    "EffortLimitError",
    "Fair",
    "FunctionMatroid",
    "FuzzResult",
    "Graphic",
    "InputError",
    "Instance",
    "Laminar",
    "Linear",
    "NotApplicable",
    "Optimum",
    "OracleError",
    "Partition",
    "Result",
    "Solution",
    "SolverError",
    "Stop",
    "Transversal",
    "Uniform",
    "Verdict",
    "check_certificate",
    "check_matroid_axioms",
    "check_solution",
    "clusterer_solver",
    "command_solver",
    "compare",
    "fuzz",
    "handles",
    "load",
    "load_certificate",
    "load_solution",
    "optimum",
    "plot",
    "prove",
    "run_campaign",
    "save",
    "save_certificate",
    "solve",
    "verify",
]

# Where each name lives, unless in the model.
_HOMES = {
    "fuzz": "._gate.fuzzing",
    "FuzzResult": "._gate.fuzzing",
    "command_solver": "._running.command",
    "clusterer_solver": "._running.clusterer",
    "check_certificate": "._verify.certificates",
    "load_certificate": "._io.documents.certificates",
    "save_certificate": "._io.documents.certificates",
    "prove": "._proofs.proving",
    "run_campaign": "._campaign.running",
    "compare": "._campaign.comparing",
    "plot": "._report.picture",
    "Check": ".check",
    "Result": "._verify.result",
    "SolverError": "._running.attempt",
    "Verdict": ".check",
    "check_solution": "._verify.verification",
    "load": "._io.loading",
    "load_solution": "._io.loading",
    "optimum": "._verify.optima",
    "save": "._io.loading",
    "solve": "._verify.verification",
    "verify": "._verify.verification",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'sorverify' has no attribute {name!r}")
        return getattr(import_module(_HOMES.get(name, ".model"), __name__), name)

    def __dir__() -> list[str]:
        return list(__all__)
