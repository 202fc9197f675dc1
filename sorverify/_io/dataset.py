"""What the readers take and give."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from ..model import Constraint, InputError, Metric
from ..model._instance import Variant


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `load` that bear on reading. None leaves the choice to the content."""

    format: str | None = None
    metric: str | None = None
    columns: Sequence[str] | None = None
    group: str | None = None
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
            if getattr(self, name) is not None:
                advice = "; --matroid FILE can give the groups" if name == "group" else ""
                raise InputError(f"--{name} does not apply to {what}{advice}")


@dataclass(frozen=True)
class Dataset:
    """A file's content, before the caller's constraint is laid over it."""

    metric: Metric
    constraint: Constraint | None = None
    groups: Sequence[Hashable] | None = None
    labels: tuple[str, ...] | None = None
    name: str = ""
    notices: tuple[str, ...] = ()
    variant: Variant = field(default_factory=lambda: Variant())

    def after(self, *notices: str) -> "Dataset":
        """With the notices of an earlier step in front."""
        return replace(self, notices=(*notices, *self.notices))
