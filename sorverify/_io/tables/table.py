"""The rows of a table under their headings."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model import InputError
from ...model._arrays import Floats
from ...model._errors import suggestion
from ...model._intake.headings import folded
from ..text.cells import Grid
from ..text.numerals import Cells, read_numbers, whole_value


@dataclass(frozen=True)
class Table:
    body: Grid
    #: One for each column, or none at all.
    headings: tuple[str, ...]
    notices: tuple[str, ...]

    @property
    def width(self) -> int:
        return int(self.body.cells.shape[1])

    def __getitem__(self, column: int) -> Cells:
        return self.body.cells[:, column]

    def heading(self, column: int) -> str:
        return self.headings[column] if self.headings else ""

    def name(self, column: int) -> str:
        """What --columns and --group call it."""
        return self.heading(column)[:60] or str(column + 1)

    def names(self, columns: Sequence[int]) -> str:
        names = [self.name(column) for column in columns]
        if len(names) > 20:
            return f"{', '.join(names[:3])}, ..., {names[-1]} ({len(names):,} in all)"
        return ", ".join(names)

    def place(self, row: int, column: int) -> str:
        return f"{self.body.line(row)}, column {self.name(column)}"

    def find(self, name: str) -> int:
        """The column with this heading, in any letter case, or with this number from 1."""
        for same in (str, folded):
            found = [j for j, heading in enumerate(self.headings) if same(heading) == same(name)]
            if len(found) > 1:
                numbers = " and ".join(str(j + 1) for j in found[:2])
                raise InputError(f"the columns {numbers} are both {name!r}; give the number")
            if found:
                return found[0]
        if 1 <= (number := whole_value(name.strip()) or 0) <= self.width:
            return number - 1
        hint = suggestion(name, map(self.name, range(self.width)))
        raise InputError(f"there is no column {name!r}; {hint}")

    def numbers(self, column: int, mark: str) -> Floats:
        def place(row: int) -> str:
            doubt = " (or is it a header? give --header)" * (row == 0 and not self.headings)
            return self.place(row, column) + doubt

        return read_numbers(self[column], mark, place)

    def texts(self, column: int) -> list[str]:
        """The cells of a column in which none may be missing."""
        if (empty := self[column] == "").any():
            raise InputError(f"{self.place(int(empty.argmax()), column)}: the value is missing")
        texts: list[str] = self[column].tolist()
        return texts
