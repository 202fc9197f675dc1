"""The rows of a table under their headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...model import InputError
from ...model._arrays import Floats
from ...model._errors import suggestion
from ...model._intake.headings import folded
from ..text.cells import Grid
from ..text.numerals import Cells, is_missing, read_numbers, whole_value

DROP_ADVICE = "; --drop-missing leaves such rows out"


@dataclass(frozen=True)
class Table:
    body: Grid
    #: One for each column, or none at all.
    headings: tuple[str, ...]
    notices: tuple[str, ...] = ()
    #: What the format itself says of a column: why it is no coordinate, or "" if it is one.
    declared: Mapping[int, str] = field(default_factory=dict)
    #: The headings are the words of a comment, which may be about something else.
    has_guessed_headings: bool = False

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

    def handle(self, column: int) -> str:
        """Its name if that finds it again in a list, and otherwise its number."""
        name = self.heading(column)
        is_plain = name.isprintable() and 0 < len(name) <= 60 and "," not in name
        if is_plain and not name.startswith("-") and self.headings.count(name) == 1:
            return name
        # A heading may be a number too.
        return f"{column + 1}{'.0' * (str(column + 1) in self.headings)}"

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

    def numbers(self, column: int, mark: str, *, may_drop: bool = True) -> Floats:
        def place(row: int) -> str:
            may_head = row == 0 and not self.headings and not is_missing(self[column][0])
            return self.place(row, column) + " (or is it a header? give --header)" * may_head

        return read_numbers(self[column], mark, place, DROP_ADVICE * may_drop)

    def texts(self, column: int) -> list[str]:
        """The cells of a column in which none may be missing."""
        if (empty := self[column] == "").any():
            place = self.place(int(empty.argmax()), column)
            raise InputError(f"{place}: the value is missing{DROP_ADVICE}")
        texts: list[str] = self[column].tolist()
        return texts
