"""Choosing the reader for a file. A table is what no other format recognises as its own."""

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..model import InputError
from .dataset import SHAPES, Dataset, Format, ReadOptions
from .documents.instances import INSTANCE_FILE
from .readers.arff import ARFF
from .readers.dimacs import DIMACS
from .readers.geojson import GEOJSON
from .readers.gexf import GEXF
from .readers.gml import GML
from .readers.graphml import GRAPHML
from .readers.konect import KONECT
from .readers.libsvm import LIBSVM
from .readers.matrix_market import MATRIX_MARKET
from .readers.metis import METIS
from .readers.networkx_edges import NETWORKX_EDGES
from .readers.npy import NPY, read_npy
from .readers.npz import NPZ
from .readers.pajek import PAJEK
from .readers.parquet import PARQUET
from .readers.phylip import PHYLIP
from .readers.pmed import PMED
from .readers.pmedcap import PMEDCAP
from .readers.solomon import SOLOMON
from .readers.tsplib import TSPLIB
from .readers.unread import UNREAD
from .readers.workbooks import WORKBOOK
from .tables.shapes import TEXT_TABLE
from .text.decoding import decode
from .text.source import NPY_MARK, FilePath, opened, read_rest

# The first that recognises a file reads it.
_OF_BYTES = (NPY, NPZ, WORKBOOK, PARQUET, GEXF, GRAPHML)
_OF_TEXT = (
    *(GEOJSON, INSTANCE_FILE, ARFF, MATRIX_MARKET, TSPLIB, GML, PAJEK, DIMACS, SOLOMON, KONECT),
    *(NETWORKX_EDGES, LIBSVM, PHYLIP, METIS, PMEDCAP, PMED, *UNREAD, TEXT_TABLE),
)
_ALL: tuple[Format[Any], ...] = (*_OF_BYTES, *_OF_TEXT)
FORMATS = (*SHAPES, *sorted(format.name for format in _ALL if format not in UNREAD))
_NOT_FOR_ALL = ("attributes", "columns", "header", "decimal", "sheet", "undirected")


def read_dataset(path: FilePath, options: ReadOptions) -> Dataset:
    name = re.sub(r"\.(gz|bz2|xz)$", "", os.fspath(path).lower())
    suffix = os.path.splitext(name)[1]
    with opened(path) as (head, file):
        if head == NPY_MARK:
            # An array may be larger than any other file, so it is not read twice.
            return read_npy(file, _fitted(NPY, options, suffix))
        data = read_rest(head, file)
    binary = _recognised(_OF_BYTES, data, suffix, options)
    if binary := binary or (GRAPHML if options.format == GRAPHML.name else None):
        return binary.read(data, _fitted(binary, options, suffix))
    text, notices = decode(data, options.encoding)
    del data
    # macOS stores an accent as a character of its own.
    text = unicodedata.normalize("NFC", text)
    if count := options.skip_lines:
        # The other lines keep their numbers.
        *skipped, text = text.split("\n", count)
        text = "\n" * len(skipped) + text * (len(skipped) == count)
        notices += (f"skipped the first {count:,} line(s)",)
    format = _recognised(_OF_TEXT, text, suffix, options) or TEXT_TABLE
    return format.read(text, _fitted(format, options, suffix)).after(*notices)


def _recognised(
    formats: Sequence[Format[Any]], content: str | bytes, suffix: str, options: ReadOptions
) -> Format[Any] | None:
    # Binary formats are told by their first bytes, which leave no doubt.
    by_name = {format.name: format for format in formats if format not in _OF_BYTES}
    if options.format in by_name:
        return by_name[options.format]
    shape = _shape(options, suffix)
    for format in formats:
        is_overruled = format.is_bare and shape not in (None, *format.shapes)
        if not is_overruled and format.recognises(content, suffix):
            return format
    return None


def _shape(options: ReadOptions, suffix: str) -> str | None:
    by_suffix = options.format is None and suffix in (".edges", ".edgelist")
    return "edges" if by_suffix else options.shape


def _fitted(format: Format[Any], options: ReadOptions, suffix: str) -> ReadOptions:
    """The options for this format's reader. Any that it would not heed is refused."""
    if options.format not in (None, format.name, *format.shapes):
        raise InputError(f"the content is {format.name}; leave out --format {options.format}")
    unheeded = _NOT_FOR_ALL + ("encoding", "skip_lines") * (format in _OF_BYTES)
    options.refuse(format.title, *(name for name in unheeded if name not in format.takes))
    shape = _shape(options, suffix)
    return replace(options, format=shape) if shape in format.shapes else options
