"""Parquet tables, through pyarrow. A list of numbers, such as an embedding, is several columns."""

import io
import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...model import InputError
from ...model._limits import (
    MAX_COLUMNS,
    MAX_FILE_BYTES,
    MAX_POINTS,
    MAX_TEXT_VALUES,
    require_at_most,
)
from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..tables.shapes import TABLE_OPTIONS, read_table
from ..tables.table import Table
from ..text.cells import TEXT, Grid
from ..text.numerals import Cells
from ..text.safe_xml import third_party_errors


def _read(data: bytes, options: ReadOptions) -> Dataset:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            "a Parquet file needs pyarrow: pip install 'sorverify[parquet]', or save it as CSV"
        ) from None
    with third_party_errors("Parquet"):
        _require_size(parquet.read_metadata(io.BytesIO(data)))
        frame = parquet.ParquetFile(io.BytesIO(data)).read(use_threads=False)
        table = _table(frame)
    return read_table(table, replace(options, decimal="."))


def _require_size(metadata: Any) -> None:
    require_at_most(MAX_POINTS, metadata.num_rows, "rows")
    require_at_most(MAX_COLUMNS, metadata.num_columns, "columns")
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
    require_at_most(MAX_TEXT_VALUES, sum(chunk.num_values for chunk in chunks), "values")
    unpacked = sum(chunk.total_uncompressed_size for chunk in chunks)
    require_at_most(MAX_FILE_BYTES, unpacked, "bytes once unpacked")
    if not metadata.num_rows or not metadata.num_columns:
        raise InputError("the table is empty")


def _table(frame: Any) -> Table:
    index = (frame.schema.pandas_metadata or {}).get("index_columns", [])
    headings, blocks, declared = list[str](), [], dict[int, str]()
    for name, column in zip(frame.column_names, frame.columns, strict=True):
        cells, reason = _cells(column.combine_chunks())
        if name in index or reason:
            declared[len(headings)] = "an id" if name in index else reason
        width = cells.shape[1]
        name = "index" if name.startswith("__index_level_") else name
        headings += [name] if width == 1 else [f"{name}[{j}]" for j in range(width)]
        blocks.append(cells)
    grid = Grid.of(np.hstack(blocks))
    # Rows count from 0, as pandas' do.
    return Table(replace(grid, lines=grid.lines - 1), tuple(headings), declared=declared)


def _cells(column: Any) -> tuple[Cells, str]:
    """A block of text that reads back as the same numbers, and why it is no coordinate."""
    from pyarrow import types

    kind = column.type
    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        lengths = set(column.value_lengths().to_pylist())
        cells, reason = _cells(column.flatten())
        if len(lengths) == 1 and not column.null_count and not reason and cells.size:
            return cells.reshape(len(column), math.prod([*lengths, cells.shape[1]])), ""
    if types.is_floating(kind):
        numbers = column.to_numpy(zero_copy_only=False).astype(np.float64)
        return numbers.astype(TEXT)[:, None], ""
    if types.is_nested(kind) or "binary" in str(kind) or "extension" in str(kind):
        return np.zeros((len(column), 1), TEXT), "not numbers"
    texts = column.cast("string").fill_null("").to_numpy(zero_copy_only=False)
    is_numeric = types.is_integer(kind) or types.is_decimal(kind)
    return texts.astype(TEXT)[:, None], "" if is_numeric else "text"


PARQUET: Format[bytes] = Format(
    "parquet",
    "a Parquet file",
    lambda data, suffix: data.startswith(b"PAR1\x15") or data[:4] == data[-4:] == b"PAR1",
    _read,
    TABLE_OPTIONS,
    SHAPES,
)
