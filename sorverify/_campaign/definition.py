"""Reading a campaign file."""

import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from .._io.documents.envelope import open_document
from .._io.text.source import FilePath, errors_naming, read_text
from .._verify.claim import Claim
from ..model import InputError
from ..model._numbers import positive_number
from .entrants import Entrant, read_entrant
from .fields import Fields
from .instances import InstanceSet, Recipe, read_instances
from .user_code import Code, find_code

_HEAD = {"format": "sorverify-campaign", "version": 1}
_KEYS = ("name", "solvers", "epsilons", "instances", "oracle", "time_limit", "tolerance")
#: There is always a limit, or one hanging case would hang the run.
_TIME_LIMIT = 600.0


class Trial(NamedTuple):
    """What is run on every instance."""

    solver: str
    epsilon: float
    #: One of the solver's `seeds`, if it has a list.
    seed: int | None


@dataclass(frozen=True)
class Setup:
    """All that a worker needs to know, besides each case."""

    entrants: Mapping[str, Entrant]
    oracle: Code
    time_limit: float
    tolerance: float

    def claim(self, solver: str, epsilon: float) -> Claim:
        entrant = self.entrants[solver]
        return Claim(epsilon, entrant.ratio, self.tolerance, entrant.probability)


@dataclass(frozen=True)
class Campaign:
    name: str
    setup: Setup
    epsilons: tuple[float, ...]
    instance_sets: tuple[InstanceSet, ...]

    def recipes(self) -> Iterator[Recipe]:
        return chain.from_iterable(self.instance_sets)

    @property
    def trials(self) -> list[Trial]:
        return [
            Trial(solver, epsilon, seed)
            for solver, entrant in self.setup.entrants.items()
            for epsilon in self.epsilons
            for seed in entrant.seeds
        ]


def read_campaign(path: FilePath, is_output: Callable[[Path], bool]) -> Campaign:
    """`is_output` tells the files that the run itself writes, which no glob may pick up."""
    folder = Path(path).absolute().parent.resolve()
    with errors_naming(path):
        try:
            table = tomllib.loads(read_text(path))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"not readable as TOML: {error}") from None
        fields = Fields(open_document(_HEAD | table, "campaign", _KEYS, newest=2), (*_HEAD, *_KEYS))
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
            entrants.append(read_entrant(given, folder, is_output))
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
