"""Finding solvers and oracles: by registered name, `module:function` or `file.py:function`."""

import hashlib
import inspect
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial, reduce
from importlib import import_module, metadata, util
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

from ..model import InputError, Instance, Optimum, Stop
from ..model._errors import suggestion

Solver = Callable[[Instance, float], object]
Oracle = Callable[[Instance, Stop], Optimum]
_Kind = Literal["solver", "oracle", "clusterer"]


class Adapter(ABC):
    """A recipe for a solver. Nothing is imported until the process that runs it loads it."""

    @property
    @abstractmethod
    def name(self) -> str:
        """What to call the solver in output."""

    @property
    @abstractmethod
    def flags(self) -> list[str] | None:
        """The command-line options that choose this solver, if any do."""

    @property
    def foreign(self) -> bool:
        return True

    @property
    def space(self) -> str:
        """The instances that it is made for."""
        return "any"

    @property
    def hears_seed(self) -> bool:
        return True

    @abstractmethod
    def load(self) -> Solver:
        """The solver itself. Raises InputError if there is none."""

    def __call__(self, instance: Instance, epsilon: float = 0.5) -> object:
        return self.load()(instance, epsilon)


@dataclass(frozen=True)
class WithKeywords(Adapter):
    """A named solver, and keywords for it."""

    reference: str
    keywords: Mapping[str, object]

    @property
    def name(self) -> str:
        return self.reference

    @property
    def flags(self) -> list[str]:
        return ["--solver", self.reference, *parameter_flags(self.keywords, "seed", "rounds")]

    @property
    def foreign(self) -> bool:
        return is_foreign(self.reference)

    def load(self) -> Solver:
        function = find("solver", self.reference)
        for key, value in self.keywords.items():
            try:
                inspect.signature(function).bind_partial(None, None, **{key: value})
            except TypeError:
                raise InputError(f"{key}: the solver {self.name} has no such keyword") from None
        return partial(function, **self.keywords)


def parameter_flags(parameters: Mapping[str, object], *own: str) -> list[str]:
    """Those in `own` have a flag of their own."""
    return [
        f"--{key}={value}" if key in own else f"--param={key}={value!r}"
        for key, value in parameters.items()
    ]


def find_solver(solver: str | Solver) -> Solver:
    return solver.load() if isinstance(solver, Adapter) else find("solver", solver)


def is_foreign(solver: str | Solver) -> bool:
    """Whether it is someone else's code that the caller has not already imported."""
    if not isinstance(solver, str):
        return isinstance(solver, Adapter) and solver.foreign
    entry = registered("solver").get(solver)
    return ":" in solver if entry is None else entry.module != "sorverify_solvers"


def flags_of(solver: str | Solver) -> list[str] | None:
    """The command-line options that choose this solver. A lambda or a closure has none."""
    if isinstance(solver, Adapter):
        return solver.flags
    if isinstance(solver, str):
        return ["--solver", solver]
    if not inspect.isfunction(solver) or solver.__globals__.get(solver.__name__) is not solver:
        return None
    module, file = solver.__module__, solver.__code__.co_filename
    if module == "__main__" or not Path(file).is_file():
        return None
    return ["--solver", f"{module if '.' in module else file}:{solver.__name__}"]


def find_oracle(oracle: str | Oracle) -> Oracle:
    return find("oracle", oracle)


def name_of(function: object) -> str:
    """What to call a solver or an oracle in output."""
    if isinstance(function, str):
        return function
    if isinstance(function, Adapter):
        return function.name
    unwrapped = getattr(function, "func", function)
    return str(getattr(unwrapped, "__name__", type(unwrapped).__name__))


@cache
def registered(kind: _Kind) -> dict[str, metadata.EntryPoint]:
    return {entry.name: entry for entry in metadata.entry_points(group=f"sorverify.{kind}s")}


def find(kind: _Kind, reference: object) -> Callable[..., Any]:
    found = load_named(kind, reference) if isinstance(reference, str) else reference
    if not callable(found):
        raise InputError(f"{kind} {reference!r:.80} is not callable")
    return found


def load_named(kind: _Kind, reference: str) -> object:
    place, _, attribute = reference.rpartition(":")
    if not place and kind == "clusterer":
        raise InputError(f"clusterer {reference!r}: expected module:Class or file.py:Class")
    if not place and reference not in registered(kind):
        raise InputError(
            f"unknown {kind} {reference!r}; {suggestion(reference, sorted(registered(kind)))} "
            "(name your own as module:function or file.py:function)"
        )
    if place.endswith(".py") and not Path(place).is_file():
        raise InputError(f"{kind} {reference!r}: there is no file {place}")
    try:
        if not place:
            return registered(kind)[reference].load()
        module = _import_file(Path(place)) if place.endswith(".py") else _import_module(place)
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"{kind} {reference!r} could not be imported: {cause}") from error
    try:
        return reduce(getattr, attribute.split("."), module)
    except AttributeError:
        names = [name for name, value in vars(module).items() if callable(value)]
        hint = f"; {suggestion(attribute, names)}" if names else ""
        raise InputError(f"{kind} {reference!r}: {place} has no {attribute!r}{hint}") from None


def _import_module(name: str) -> ModuleType:
    with _searched_first(Path.cwd()):
        return import_module(name)


def _import_file(path: Path) -> ModuleType:
    path = path.resolve()
    source = path.read_bytes()
    # Named by place and content, so that neither a namesake nor an earlier version is mistaken
    # for it; compiled afresh, because cached bytecode misses an edit within the same second.
    name = f"_sorverify_user_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        spec = util.spec_from_file_location(name, path)
        assert spec is not None
        sys.modules[name] = module = util.module_from_spec(spec)
        try:
            with _searched_first(path.parent):
                exec(compile(source, path, "exec"), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


@contextmanager
def _searched_first(folder: Path) -> Iterator[None]:
    """Afterwards the folder is searched last: late imports work, and cannot shadow a library."""
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        if str(folder) not in sys.path:
            sys.path.append(str(folder))
