"""The `[[instances]]` tables of a campaign file: files, globs and generated families."""

import glob
import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, get_type_hints

from .._generate.families import generate
from .._io.documents.instances import instance_to_json
from .._io.loading import load
from .._io.text.source import errors_naming
from ..model import InputError, Instance
from .fields import Fields, fitting, respelt

#: Builds an instance when called, so that a campaign never holds all of its instances at once.
Recipe = Callable[[], Instance]
#: With a list of values for one of these keys, there is an instance for each.
_CROSSED = ("k", "objective", "measure", "outliers", "sample", "sample_seed")
#: Flags that are spelt otherwise than their keywords.
_FLAGS = {"color": "colors", "quota": "quotas"}
_FAMILY_KEYS = ("family", "problem", "n", "k", "seeds", "objective", "measure", "outliers")


@dataclass(frozen=True)
class InstanceSet:
    """An instance for each combination of keywords."""

    build: Callable[..., Instance]
    choices: Mapping[str, Sequence[Any]]

    def __iter__(self) -> Iterator[Recipe]:
        for values in product(*self.choices.values()):
            yield partial(self.build, **dict(zip(self.choices, values, strict=True)))


def read_instances(
    table: dict[str, Any], folder: Path, is_output: Callable[[Path], bool]
) -> InstanceSet:
    if "family" in table:
        return _family(Fields(table, _FAMILY_KEYS))
    keywords, table = _keywords_of_load(), respelt(table, _FLAGS)
    fields = Fields(table, ("file", *keywords, "family"))
    patterns = fields.each("file", str, required=True)
    paths = [path for pattern in patterns for path in matching(pattern, folder, is_output)]
    crossed = _crossed(fields)
    options = {
        key: fitting(value, keywords[key], key)
        for key, value in table.items()
        if key not in ("file", "columns", *crossed)
    }
    if columns := fields.each("columns", object):
        options["columns"] = fitting(columns, keywords["columns"], "columns")
    if isinstance(matroid := options.get("matroid"), str):
        options["matroid"] = folder / matroid
    choices = {"path": list(dict.fromkeys(paths)), **crossed}
    return InstanceSet(partial(_loaded, folder, **options), choices)


def _keywords_of_load() -> dict[str, Any]:
    """Each with its annotation, so that a new keyword is a campaign key at once."""
    return {
        key: kind for key, kind in get_type_hints(load).items() if key not in ("path", "return")
    }


def _crossed(fields: Fields) -> dict[str, list[Any]]:
    keywords = _keywords_of_load()
    given = {key: values for key in _CROSSED if (values := fields.each(key, object))}
    return {key: [fitting(v, keywords[key], key) for v in given[key]] for key in given}


def matching(pattern: str, folder: Path, is_output: Callable[[Path], bool]) -> list[Path]:
    """The file of that name, or else the files that match it as a glob."""
    if (folder / pattern).is_file():
        return [folder / pattern]
    found = (folder / name for name in sorted(glob.glob(pattern, root_dir=folder, recursive=True)))
    if paths := [path for path in found if not path.is_dir() and not is_output(path)]:
        return paths
    raise InputError(f"no file matches {pattern!r}; paths are relative to the campaign file")


def content_of(instance: Instance) -> str:
    """A digest of the distances, the constraint and the variant. Names and labels are left out."""
    document = instance_to_json(instance)
    kept = {key: value for key, value in document.items() if key not in ("name", "labels")}
    return hashlib.sha256(json.dumps(kept, sort_keys=True).encode()).hexdigest()[:32]


def _loaded(folder: Path, path: Path, **options: Any) -> Instance:
    inside = path.is_relative_to(folder) and ".." not in path.parts
    name = path.relative_to(folder).as_posix() if inside else path.name
    if "sample" in options:
        name += f", sample {options['sample']} (seed {options.get('sample_seed', 0)})"
    return replace(load(path, **options), name=name)


def _family(fields: Fields) -> InstanceSet:
    choices: dict[str, Sequence[Any]] = {
        "family": fields.each("family", str),
        "problem": fields.each("problem", str) or ["sor"],
        **{key: fields.each(key, int, required=True) for key in ("n", "k")},
        "seed": fields.seeds("seeds") or [0],
    }
    return InstanceSet(_generated, choices | _crossed(fields))


def _generated(family: str, problem: str, n: int, k: int, seed: int, **variant: Any) -> Instance:
    instance = generate(family, problem=problem, n=n, k=k, seed=seed)
    with errors_naming(instance.name):
        return replace(instance, **variant) if variant else instance
