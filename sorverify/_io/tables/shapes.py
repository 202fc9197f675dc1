"""Telling whether a grid holds points, a distance matrix or edges."""

from dataclasses import replace

from ..dataset import Dataset, ReadOptions
from ..text.cells import Grid
from ..text.delimited import split_text
from .edge_lists import has_edge_headings, holds_edges, read_edges
from .layout import find_table
from .matrices import read_matrix
from .points import read_points


def read_text_table(text: str, options: ReadOptions) -> Dataset:
    options.refuse("a text file", "sheet")
    grid, notices = split_text(text, options)
    return read_grid(grid, options).after(*notices)


def read_grid(grid: Grid, options: ReadOptions) -> Dataset:
    if options.shape in (None, "edges") and has_edge_headings(grid):
        options = replace(options, format="edges", header=options.header is not False)
    names_columns = options.columns is not None or bool(options.attributes)
    may_be_matrix = options.shape in (None, "matrix") and not names_columns
    if may_be_matrix and (matrix := read_matrix(grid, options)):
        return matrix
    table = find_table(grid, options)
    is_graph = options.shape == "edges" or (
        not (options.shape or names_columns or options.metric) and holds_edges(table)
    )
    return (read_edges if is_graph else read_points)(table, options).after(*table.notices)
