"""What the readers take and give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from ..model import Constraint, InputError, Metric
from ..model._arrays import Indices
from ..model._instance import Variant

#: What a table may hold, whether it is in text, a workbook or an array.
SHAPES = ("points", "matrix", "adjacency", "edges")
Content = TypeVar("Content", str, bytes)

_INSTEAD = {
    "group": "--matroid FILE can give the groups",
    "color": "an instance file can hold the colors",
    "facilities": "list the points, as in --facilities 0,2-3",
    "clients": "list the points, as in --clients 0,2-3",
}


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `load` that bear on reading. None leaves the choice to the content."""

    format: str | None = None
    metric: str | None = None
    columns: Sequence[str] | None = None
    #: The columns or node attributes that say something else of the points, each with its flag.
    attributes: Mapping[str, str] = field(default_factory=dict)
    header: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_lines: int | None = None
    undirected: bool | None = None
    drop_missing: bool = False

    @property
    def shape(self) -> str | None:
        """What a table holds, if the caller said so."""
        return self.format if self.format in SHAPES else None

    @property
    def says_matrix(self) -> bool:
        return self.format in ("matrix", "adjacency")

    def refuse(self, what: str, *names: str) -> None:
        """An option that would have no effect is a mistake, so it is not passed over."""
        for name in names:
            if name == "attributes":
                for flag in self.attributes.values():
                    raise InputError(f"--{flag} does not apply to {what}; {_INSTEAD[flag]}")
            elif getattr(self, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} does not apply to {what}")


@dataclass(frozen=True)
class Dataset:
    """A file's content, before the caller's constraint is laid over it."""

    metric: Metric
    constraint: Constraint | None = None
    #: A text per point, for each of the attributes that were asked for.
    attributes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    labels: tuple[str, ...] | None = None
    name: str = ""
    notices: tuple[str, ...] = ()
    variant: Variant = field(default_factory=lambda: Variant())
    #: Where the points stand in the file: a word such as "line", and each one's number.
    origin: tuple[str, Indices] | None = None
    #: How many rows were left out for a missing value.
    dropped: int = 0

    def after(self, *notices: str) -> "Dataset":
        """With the notices of an earlier step in front."""
        return replace(self, notices=(*notices, *self.notices))

    def noting(self, *notices: str) -> "Dataset":
        return replace(self, notices=(*self.notices, *notices))


@dataclass(frozen=True)
class Format(Generic[Content]):
    """A kind of file, read from its bytes or from its decoded text."""

    name: str
    #: What a message calls such a file.
    title: str
    #: From the content and the file's suffix, such as ".gr". It must be cheap on other files.
    recognises: Callable[[Content, str], bool]
    read: Callable[[Content, ReadOptions], Dataset]
    #: The fields of ReadOptions that it heeds, of those that not every format does.
    takes: tuple[str, ...] = ()
    #: The SHAPES that the caller may say it has.
    shapes: tuple[str, ...] = ()
    #: It has no keyword, so a table can look like it, and any other shape says that it is one.
    is_bare: bool = False
