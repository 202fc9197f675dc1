"""The `[[instances]]` tables of a campaign file: files, globs and generated families."""

import glob
import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from .._generate.families import generate
from .._io.documents.instances import instance_to_json
from .._io.loading import load
from ..model import InputError, Instance
from .fields import Fields

#: Builds an instance when called, so that a campaign never holds all of its instances at once.
Recipe = Callable[[], Instance]
#: The keywords of `load` that are passed on as they are.
_PLAIN_OPTIONS: dict[str, type] = {
    **dict.fromkeys(("metric", "format", "encoding", "decimal", "sheet"), str),
    **dict.fromkeys(("closure", "header"), bool),
    "quotas": dict,
}
_FILE_KEYS = ("file", "k", "group", "matroid", "columns", *_PLAIN_OPTIONS)
_FAMILY_KEYS = ("family", "problem", "n", "k", "seeds")


@dataclass(frozen=True)
class InstanceSet:
    """An instance for each combination of arguments."""

    build: Callable[..., Instance]
    arguments: tuple[Sequence[Any], ...]

    def __iter__(self) -> Iterator[Recipe]:
        return (partial(self.build, *each) for each in product(*self.arguments))


def read_instances(
    table: dict[str, Any], folder: Path, is_output: Callable[[Path], bool]
) -> InstanceSet:
    if "family" in table:
        return _family(Fields(table, _FAMILY_KEYS), by_count=type(table.get("seeds")) is int)
    fields = Fields(table, (*_FILE_KEYS, "family"))
    patterns = fields.each("file", str, required=True)
    paths = [path for pattern in patterns for path in matching(pattern, folder, is_output)]
    matroid = fields.get("matroid", object)
    options = {
        "group": None if "group" not in table else str(table["group"]),
        "matroid": folder / matroid if isinstance(matroid, str) else matroid,
        "columns": list(map(str, fields.each("columns", object))) or None,
        **{key: fields.get(key, kind) for key, kind in _PLAIN_OPTIONS.items() if key in table},
    }
    ks: Sequence[int | None] = fields.each("k", int) or [None]
    return InstanceSet(partial(_loaded, folder, options), (list(dict.fromkeys(paths)), ks))


def matching(pattern: str, folder: Path, is_output: Callable[[Path], bool]) -> list[Path]:
    """The file of that name, or else the files that match it as a glob."""
    if (folder / pattern).is_file():
        return [folder / pattern]
    found = (folder / name for name in sorted(glob.glob(pattern, root_dir=folder, recursive=True)))
    if paths := [path for path in found if not path.is_dir() and not is_output(path)]:
        return paths
    raise InputError(f"no file matches {pattern!r}; paths are relative to the campaign file")


def content_of(instance: Instance) -> str:
    """A digest of the distances and the constraint. Names and labels are left out."""
    document = instance_to_json(instance)
    kept = {key: value for key, value in document.items() if key not in ("name", "labels")}
    return hashlib.sha256(json.dumps(kept, sort_keys=True).encode()).hexdigest()[:32]


def _loaded(folder: Path, options: dict[str, Any], path: Path, k: int | None) -> Instance:
    inside = path.is_relative_to(folder) and ".." not in path.parts
    name = path.relative_to(folder).as_posix() if inside else path.name
    return replace(load(path, k, **options), name=name)


def _family(fields: Fields, by_count: bool) -> InstanceSet:
    seeds = range(fields.require("seeds", int)) if by_count else fields.each("seeds", int) or [0]
    if not seeds:
        raise InputError("seeds: expected a list, or a count of at least 1")
    families = fields.each("family", str)
    sizes = [fields.each(key, int, required=True) for key in ("n", "k")]
    return InstanceSet(
        _generated, (families, fields.each("problem", str) or ["sor"], *sizes, seeds)
    )


def _generated(family: str, problem: str, n: int, k: int, seed: int) -> Instance:
    return generate(family, problem=problem, n=n, k=k, seed=seed)
