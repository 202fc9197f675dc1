"""Excel workbooks (.xlsx)."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ...model import InputError
from ...model._errors import suggestion
from ...model._intake.headings import folded
from ...model._limits import MAX_FILE_BYTES, require_at_most
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..tables.shapes import TABLE_OPTIONS, read_grid
from ..text.cells import Row, build_grid
from ..text.numerals import is_number
from ..text.safe_xml import refuse_entities, third_party_errors
from ..text.source import ZIP_MARK

# Excel's own limit. A file may claim any row number, and the rows before it count as empty.
_MOST_ROWS = 1_048_576
# Real sheets shrink about tenfold when they are packed.
_MOST_PACKING = 100


def _read(data: bytes, options: ReadOptions) -> Dataset:
    import openpyxl

    with third_party_errors("an .xlsx workbook"):
        _check_archive(data)
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        sheet = _chosen_sheet(book.worksheets, options.sheet)
        grid = build_grid(row for row in _rows(sheet) if row[0] > (options.skip_lines or 0))
    notices = [f"read from the sheet {sheet.title!r}"] * (len(book.worksheets) > 1)
    return read_grid(grid, options).after(*notices)


def _check_archive(data: bytes) -> None:
    """zipfile never unpacks more of a member than its entry claims, so the claims are bounds."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this archive is no .xlsx workbook; save the data as CSV or .npy")
        limit = min(MAX_FILE_BYTES, max(1 << 23, _MOST_PACKING * len(data)))
        require_at_most(limit, sum(m.file_size for m in archive.infolist()), "bytes once unpacked")
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{member.filename!r:.60} is not packed as Excel packs it")
            with archive.open(member) as file:
                refuse_entities(file)


def _chosen_sheet(sheets: list[Any], name: str | None) -> Any:
    titles = [sheet.title for sheet in sheets]
    if name is not None:
        for sheet in sheets:
            if folded(sheet.title) == folded(name):
                return sheet
        raise InputError(f"there is no sheet {name!r}; {suggestion(name, titles)}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    tables = [sheet for sheet in visible if len(visible) > 1 and _has_rows_of_numbers(sheet)]
    if len(tables) > 1:
        listed = ", ".join(repr(sheet.title) for sheet in tables[:12])
        raise InputError(f"the sheets {listed} all hold numbers; choose one with --sheet")
    return (tables or visible)[0]


def _has_rows_of_numbers(sheet: Any) -> bool:
    return sum(any(map(is_number, cells)) for _, cells in islice(_rows(sheet), 100)) > 1


def _rows(sheet: Any) -> Iterator[Row]:
    # The stored size of a sheet is often wrong, and openpyxl would cut the rows to it.
    sheet.reset_dimensions()
    width = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        require_at_most(_MOST_ROWS, number, "rows")
        if values:
            width = max(width, len(values))
            yield number, [*map(_cell_text, values), *[""] * (width - len(values))]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from ever being read as thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    return "" if value is None else unicodedata.normalize("NFC", str(value))


WORKBOOK: Format[bytes] = Format(
    "xlsx",
    "a workbook",
    lambda data, suffix: data.startswith(ZIP_MARK),
    _read,
    takes=(*TABLE_OPTIONS, "header", "decimal", "sheet", "skip_lines"),
    shapes=SHAPES,
)
