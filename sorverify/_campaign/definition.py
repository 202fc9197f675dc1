"""Reading a campaign file."""

import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from .._io.documents.envelope import open_document
from .._io.text.source import FilePath, errors_naming, read_text
from .._verify.claim import Claim
from ..model import InputError
from ..model._numbers import positive_number, whole_number
from .fields import Fields
from .instances import InstanceSet, Recipe, matching, read_instances
from .user_code import Code, find_code

_HEAD = {"format": "sorverify-campaign", "version": 1}
_KEYS = ("name", "solvers", "epsilons", "instances", "oracle", "time_limit", "tolerance")
_SOLVER_KEYS = ("solver", "name", "ratio", "seed", "rounds", "files")
#: There is always a limit, or one hanging case would hang the run.
_TIME_LIMIT = 600.0


@dataclass(frozen=True)
class Entrant:
    """A solver in a campaign."""

    name: str
    #: As the campaign file gives it, but with no absolute path.
    reference: str
    code: Code
    keywords: Mapping[str, int]
    ratio: float | None


@dataclass(frozen=True)
class Setup:
    """All that a worker needs to know, besides each case."""

    entrants: Mapping[str, Entrant]
    oracle: Code
    time_limit: float
    tolerance: float

    def claim(self, solver: str, epsilon: float) -> Claim:
        return Claim(epsilon, self.entrants[solver].ratio, self.tolerance)


@dataclass(frozen=True)
class Campaign:
    name: str
    setup: Setup
    epsilons: tuple[float, ...]
    instance_sets: tuple[InstanceSet, ...]

    def recipes(self) -> Iterator[Recipe]:
        return chain.from_iterable(self.instance_sets)

    @property
    def trials(self) -> list[tuple[str, float]]:
        """Each (solver, epsilon) that is run on every instance."""
        return [(solver, epsilon) for solver in self.setup.entrants for epsilon in self.epsilons]


def read_campaign(path: FilePath, is_output: Callable[[Path], bool]) -> Campaign:
    """`is_output` tells the files that the run itself writes, which no glob may pick up."""
    folder = Path(path).absolute().parent.resolve()
    with errors_naming(path):
        try:
            table = tomllib.loads(read_text(path))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"not readable as TOML: {error}") from None
        fields = Fields(open_document(_HEAD | table, "campaign", _KEYS), (*_HEAD, *_KEYS))
        setup = _setup(fields, folder, is_output)
        epsilons = fields.each("epsilons", float) or [0.5]
        for epsilon in epsilons:
            Claim(epsilon, tolerance=setup.tolerance)
        instance_sets = []
        for index, each in enumerate(fields.each("instances", dict, required=True)):
            with errors_naming(f"instances[{index}]"):
                instance_sets.append(read_instances(each, folder, is_output))
        name = fields.get("name", str) or Path(path).stem
        return Campaign(name, setup, tuple(epsilons), tuple(instance_sets))


def _setup(fields: Fields, folder: Path, is_output: Callable[[Path], bool]) -> Setup:
    entrants = []
    for index, given in enumerate(fields.each("solvers", object, required=True)):
        with errors_naming(f"solvers[{index}]"):
            table = given if isinstance(given, dict) else {"solver": given}
            entrants.append(_entrant(table, folder, is_output))
    name, count = Counter(entrant.name for entrant in entrants).most_common(1)[0]
    if count > 1:
        raise InputError(f"solvers: {count} are called {name!r}; give each a name of its own")
    limit = fields.get("time_limit", float)
    return Setup(
        {entrant.name: entrant for entrant in entrants},
        find_code("oracle", fields.get("oracle", str) or "certified", folder),
        _TIME_LIMIT if limit is None else positive_number(limit, "time_limit"),
        fields.get("tolerance", float) or 0.0,
    )


def _entrant(table: dict[str, Any], folder: Path, is_output: Callable[[Path], bool]) -> Entrant:
    fields = Fields(table, _SOLVER_KEYS)
    reference = fields.require("solver", str)
    extra = [
        path for each in fields.each("files", str) for path in matching(each, folder, is_output)
    ]
    code = find_code("solver", reference, folder, extra)
    shown = code.reference if Path(reference).is_absolute() else reference
    keywords = {
        key: whole_number(table[key], key, minimum)
        for key, minimum in (("seed", 0), ("rounds", 1))
        if key in table
    }
    ratio = Claim(ratio=fields.get("ratio", float)).ratio
    return Entrant(fields.get("name", str) or shown, shown, code, keywords, ratio)
