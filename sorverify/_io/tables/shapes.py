"""Telling whether a grid holds points, a distance matrix or edges."""

from dataclasses import replace

from ..dataset import SHAPES, Dataset, Format, ReadOptions
from ..text.cells import Grid
from ..text.delimited import split_text
from .edge_lists import read_edges
from .edge_signs import has_edge_headings, holds_edges
from .layout import find_table
from .matrices import read_matrix
from .points import read_points
from .table import Table

#: The options that every kind of table heeds.
TABLE_OPTIONS = ("attributes", "columns", "undirected")


def read_text_table(text: str, options: ReadOptions) -> Dataset:
    grid, notices = split_text(text, options)
    return read_grid(grid, options).after(*notices)


def read_grid(grid: Grid, options: ReadOptions) -> Dataset:
    if options.shape in (None, "edges") and has_edge_headings(grid):
        options = replace(options, format="edges", header=options.header is not False)
    may_be_matrix = (not options.shape or options.says_matrix) and not _names_columns(options)
    if may_be_matrix and (matrix := read_matrix(grid, options)):
        return matrix
    return read_table(find_table(grid, options), options)


def read_table(table: Table, options: ReadOptions) -> Dataset:
    is_graph = options.shape == "edges" or (
        not (options.shape or _names_columns(options) or options.metric) and holds_edges(table)
    )
    return (read_edges if is_graph else read_points)(table, options).after(*table.notices)


def _names_columns(options: ReadOptions) -> bool:
    return options.columns is not None or bool(options.attributes)


TEXT_TABLE: Format[str] = Format(
    "csv",
    "a text table",
    lambda text, suffix: True,
    read_text_table,
    takes=(*TABLE_OPTIONS, "header", "decimal"),
    shapes=SHAPES,
)
