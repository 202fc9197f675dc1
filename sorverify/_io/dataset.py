"""What the readers take and give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..model import Constraint, InputError, Metric
from ..model._instance import Variant

_INSTEAD = {
    "group": "--matroid FILE can give the groups",
    "color": "an instance file can hold the colors",
    "facilities": "it has no columns, so list the points, as in --facilities 0,2,5-9",
    "clients": "it has no columns, so list the points, as in --clients 0,2,5-9",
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

    @property
    def shape(self) -> str | None:
        """What a table holds, if the caller said so."""
        return self.format if self.format in ("points", "matrix", "edges") else None

    def refuse(self, what: str, *names: str) -> None:
        """An option that would have no effect is a mistake, so it is not passed over."""
        for name in names:
            if name == "attributes":
                for flag in self.attributes.values():
                    raise InputError(f"--{flag} does not apply to {what}; {_INSTEAD[flag]}")
            elif getattr(self, name) is not None:
                raise InputError(f"--{name} does not apply to {what}")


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

    def after(self, *notices: str) -> "Dataset":
        """With the notices of an earlier step in front."""
        return replace(self, notices=(*notices, *self.notices))
