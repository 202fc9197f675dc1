"""The command that shows a finding again."""

import math
import shlex
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from .._running.registry import flags_of
from .._verify.result import broken_check
from .examiner import Trial
from .finding import Finding
from .scope import Scope


def replay_command(trial: Trial, scope: Scope, finding: Finding, path: Path) -> str:
    """A `verify` command; or Python, for a solver that no command line can name."""
    claim, instance = trial.claim, finding.example.instance
    # `verify` calls a solver once, so only the gate can replay that two calls differ.
    by_gate = broken_check(finding.result).name == "determinism"
    settings = {
        "epsilon": finding.example.epsilon,
        "ratio": claim.ratio,
        "tolerance": claim.tolerance or None,
        "probability": claim.probability if finding.was_tested or by_gate else None,
        "seed": trial.seed if by_gate and claim.probability else finding.seed,
        "space": None if scope.space == "any" else scope.space,
        "time_limit": trial.time_limit if finding.timed_out else None,
    }
    given = {
        key: value if isinstance(value, str) or key == "seed" else float(value)
        for key, value in settings.items()
        if value is not None
    }
    if (flags := flags_of(trial.solver)) is None:
        if not by_gate:
            return f"sorverify.verify(sorverify.load({str(path)!r}), solver, {_keywords(given)})"
        options = {**given, **asdict(scope.posing), "deterministic": True}
        keywords = _keywords({**options, "corpus": str(path.parent)})
        return f"sorverify.fuzz(solver, {instance.problem!r}, {keywords})"
    for key, value in given.items():
        flag = f"--{key.replace('_', '-')}"
        flags += [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
    if by_gate:
        hunt = [
            "--problem",
            instance.problem,
            *scope.posing.flags,
            "--deterministic",
            f"--corpus={path.parent}",
        ]
        return shlex.join(["sorverify", "fuzz", *flags, *hunt])
    return shlex.join(["sorverify", "verify", str(path), *flags])


def _keywords(values: Mapping[str, object]) -> str:
    written = {key: "math.inf" if v == math.inf else repr(v) for key, v in values.items()}
    return ", ".join(f"{key}={value}" for key, value in written.items())
