"""The `solvers` of a campaign file: functions, programs and clusterers, each with its claim."""

import json
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._running.choosing import choose_solver
from .._running.registry import Solver, parameter_flags
from .._verify.claim import Claim, Ratio
from ..model import InputError
from ..model._numbers import whole_number
from .fields import Fields, fitting, respelt
from .instances import matching
from .user_code import Code, find_code, program_code

_KINDS = ("solver", "command", "clusterer")
_KEYS = (
    *(*_KINDS, "name", "input", "space", "parameters", "files"),
    *("seed", "seeds", "rounds", "ratio", "probability"),
)
_SPELLINGS = {"param": "parameters", "params": "parameters"}


@dataclass(frozen=True)
class Entrant:
    """A solver in a campaign."""

    name: str
    #: solver, command or clusterer.
    kind: str
    #: As the campaign file gives it, but with no absolute path to a Python file.
    reference: str
    code: Code
    parameters: Mapping[str, object]
    input: str | None
    space: str
    #: There is a case for each of these. Where that is only None, the calls get `seed`.
    seeds: Sequence[int | None]
    seed: int | None
    ratio: Ratio | None
    probability: float | None

    @property
    def identity(self) -> str:
        """All of it that one of its cases depends on."""
        return ascii(vars(self) | {"code": self.code.digest, "seeds": None})

    @property
    def hears_seed(self) -> bool:
        return self.kind != "command" or "{seed}" in self.reference

    def seed_for(self, listed: int | None) -> int | None:
        return self.seed if listed is None else listed

    def solver(self, found: str) -> str | Solver:
        """`found` is the reference by which its code is found from here. A program has none."""
        named = {self.kind: found or self.reference}
        return choose_solver(**named, input=self.input, parameters=self.parameters)

    def flags(self, listed_seed: int | None) -> list[str]:
        """The options of `verify` that call it as a case does."""
        options = {
            self.kind: self.reference,
            "input": self.input,
            "space": None if self.space == "any" else self.space,
            "seed": self.seed_for(listed_seed),
        }
        given = (f"--{name}={value}" for name, value in options.items() if value is not None)
        return [*given, *parameter_flags(self.parameters, "rounds")]


def read_entrant(given: object, folder: Path, is_output: Callable[[Path], bool]) -> Entrant:
    table = respelt(given, _SPELLINGS) if isinstance(given, dict) else {"solver": given}
    if isinstance(table.get("seed"), list):
        table = respelt(table, {"seed": "seeds"})
    fields = Fields(table, _KEYS)
    if len(kinds := [kind for kind in _KINDS if kind in table]) != 1:
        raise InputError("expected exactly one of solver, command and clusterer")
    if "seed" in table and "seeds" in table:
        raise InputError("give seed or seeds, not both")
    extra = [
        path for each in fields.each("files", str) for path in matching(each, folder, is_output)
    ]
    reference, code = _code(kinds[0], table[kinds[0]], folder, extra)
    parameters = _parameters(fields.get("parameters", dict) or {})
    settings = ", ".join(f"{key}={value}" for key, value in parameters.items())
    if "rounds" in table:
        parameters["rounds"] = whole_number(table["rounds"], "rounds", minimum=1)
    ratio = fitting(table.get("ratio"), Ratio | None, "ratio")
    claim = Claim(ratio=ratio, probability=fields.get("probability", float))
    entrant = Entrant(
        name=fields.get("name", str) or (f"{reference}({settings})" if settings else reference),
        kind=kinds[0],
        reference=reference,
        code=code,
        parameters=parameters,
        input=fields.get("input", str),
        space=fields.get("space", str) or "any",
        seeds=fields.seeds("seeds") or (None,),
        seed=whole_number(table["seed"], "seed") if "seed" in table else None,
        ratio=claim.ratio,
        probability=claim.probability,
    )
    if ("seed" in table or "seeds" in table) and not entrant.hears_seed:
        raise InputError("seeds: write {seed} in the command, where the program is to get one")
    return entrant


def _code(kind: str, given: Any, folder: Path, extra: list[Path]) -> tuple[str, Code]:
    if kind != "command":
        code = find_code(kind, fitting(given, str, kind), folder, extra)
        return code.reference if Path(given).is_absolute() else given, code
    command = (
        shlex.join(given) if isinstance(fitting(given, str | list[str], kind), list) else given
    )
    return command, program_code(command, folder, extra)


def _parameters(parameters: dict[str, object]) -> dict[str, object]:
    """Only what `--param` can say again, so that every case can be replayed."""
    for key, value in parameters.items():
        try:
            json.dumps(value, allow_nan=False)
        except (TypeError, ValueError):
            raise InputError(
                f"parameters.{key}: expected text, a finite number, true or false, or a list or "
                f"table of these, got {value!r:.60}"
            ) from None
    return dict(parameters)
