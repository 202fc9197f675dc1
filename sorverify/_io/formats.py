"""Choosing the reader for a file, by its content."""

import io
import os
import re
import unicodedata
from dataclasses import replace

from ..model import InputError
from .dataset import Dataset, ReadOptions
from .documents.instances import dataset_from_json
from .readers.graphml import read_graphml
from .readers.npy import read_npy
from .readers.pmed import looks_like_pmed, read_pmed
from .readers.tsplib import looks_like_tsplib, read_tsplib
from .readers.workbooks import ZIP_MARK, read_workbook
from .tables.shapes import read_text_table
from .text.source import NPY_MARK, FilePath, decode, opened, read_rest
from .text.strict_json import parse_json

#: The first three say what a table holds, whether it is in text, a workbook or an array.
FORMATS = ("points", "matrix", "edges", "csv", "xlsx", "npy", "graphml", "tsplib", "pmed", "json")


def read_dataset(path: FilePath, options: ReadOptions) -> Dataset:
    if options.format is None and re.search(r"\.edge(s|list)(\.gz)?$", os.fspath(path).lower()):
        options = replace(options, format="edges")
    with opened(path) as (head, file):
        if head == NPY_MARK:
            _require("npy", options)
            return read_npy(file, options)
        data = read_rest(head, file)
    if data.startswith(NPY_MARK):
        _require("npy", options)
        return read_npy(io.BytesIO(data[len(NPY_MARK) :]), options)
    if data.startswith(ZIP_MARK):
        _require("xlsx", options)
        return read_workbook(data, options)
    if options.format == "graphml" or (options.format is None and _is_xml(data)):
        return read_graphml(data, options)
    text, notices = decode(data, options.encoding)
    del data
    # macOS stores an accent as a character of its own.
    return _read_text(unicodedata.normalize("NFC", text), options).after(*notices)


def _require(found: str, options: ReadOptions) -> None:
    if options.format not in (None, found, options.shape):
        raise InputError(f"--format {options.format}: the content is {found}")


def _is_xml(data: bytes) -> bool:
    # Without the zero bytes, UTF-16 reads like ASCII.
    head = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    return re.match(rb"<(\?xml|!--|!DOCTYPE|graphml|html)", head) is not None


def _read_text(text: str, options: ReadOptions) -> Dataset:
    format = options.format or _text_format(text)
    if format == "json":
        options.refuse("an instance file", "attributes", "columns", "sheet", "decimal", "header")
        return dataset_from_json(parse_json(text))
    if format in ("tsplib", "pmed"):
        return (read_tsplib if format == "tsplib" else read_pmed)(text, options)
    _require("csv", options)
    return read_text_table(text, options)


def _text_format(text: str) -> str:
    # A comment or a code fence in front makes it bad JSON, but not a table.
    if re.match(r"(\s*+(//|/\*|#|```).*+)*+\s*+(\{|\[\s*[\[{])", text[:10_000]):
        return "json"
    if looks_like_tsplib(text):
        return "tsplib"
    return "pmed" if looks_like_pmed(text) else "csv"
