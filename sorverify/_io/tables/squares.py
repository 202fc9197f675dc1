"""What a square of numbers is: distances, the edges of a graph, or points."""

from dataclasses import replace

import numpy as np

from ...model import InputError
from ...model._arrays import Floats
from ...model._graphs import named_graph, require_graph_size
from ...model._intake.mending import (
    EntryName,
    equal_up_to_rounding,
    indexed,
    mended_metric,
    typical_distance,
)
from ..dataset import Dataset, ReadOptions

_OR_POINTS = "(if the rows are points, give --format points)"


def distances_if_likely(
    values: Floats, options: ReadOptions, entry: EntryName = indexed
) -> Dataset | None:
    """The metric of a block of numbers, if it is said to be distances or looks much like them."""
    if options.says_matrix:
        return as_distances(values, "a", options, entry)
    n = min(values.shape)
    if values.shape == (2, 2) and values[0, 0] == values[1, 1] == 0 < values[0, 1] == values[1, 0]:
        raise InputError(
            "this could be two points or their distance matrix; "
            "give --format points or --format matrix"
        )
    if n < 3 or not values.any():
        return None
    zeros, mirrored = likeness(values[:n, :n])
    if values.shape != (n, n):
        if mirrored == 1 and (zeros == 1 or (zeros > 0.5 and n > 3)):
            raise InputError(
                f"this begins like a distance matrix, but has {len(values):,} rows of "
                f"{values.shape[1]:,} numbers {_OR_POINTS}"
            )
        return None
    # A matrix with a few faults is to be refused, and not read as points.
    is_symmetric = n > 3 and np.array_equal(values, values.T) and _has_lower_half(values)
    if max(zeros, mirrored) < 0.75 and not is_symmetric:
        return None
    try:
        return doubted(as_distances(values, "a", options, entry))
    except InputError as error:
        raise type(error)(f"{error} {_OR_POINTS}") from None


def doubted(distances: Dataset) -> Dataset:
    """With the way to read the same numbers as points."""
    first, *rest = distances.notices
    return replace(distances, notices=(f"{first} (--format points reads it as points)", *rest))


def as_distances(
    values: Floats, kind: str, options: ReadOptions, entry: EntryName = indexed
) -> Dataset:
    is_square = len(values) == values.shape[1]
    # numpy's triu and tril leave zeros in the other triangle.
    if is_square and len(values) > 2 and _has_lower_half(values) != _has_lower_half(values.T):
        values, kind = values + values.T - np.diag(values.diagonal()), "one triangle of a"
    if options.shape == "adjacency":
        return _graph(values, options, entry)
    if is_square and not options.shape and (pair := _zero_between_unlike(values)):
        is_one_way = not np.array_equal(values, values.T)
        as_given = "" if is_one_way or values.diagonal().any() else ", or --format matrix if not"
        raise InputError(
            f"{entry(*pair)}: a 0 between two points whose other distances differ; give --format "
            f"adjacency{' --undirected' * is_one_way} if 0 means that there is no edge{as_given}"
        )
    metric, mended = mended_metric(values, entry)
    notices = (f"read as {kind} distance matrix", *mended)
    if not options.shape and all(((row == 0) | (row == 1)).all() for row in values):
        notices += ("it has only 0 and 1 (--format adjacency reads it as a graph)",)
    return Dataset(metric, notices=notices)


def likeness(square: Floats) -> tuple[float, float]:
    """The share of the diagonal that is 0, and of the pairs that are symmetric without being 0."""
    step = max(1, len(square) // 200)
    part = square[::step, ::step]
    zeros = equal_up_to_rounding(part.diagonal(), np.zeros(len(part)), np.abs(part).max())
    mirrored = equal_up_to_rounding(part, part.T, typical_distance(np.abs(part))) & (part != 0)
    return zeros.mean(), mirrored[np.triu_indices(len(part), 1)].mean()


def _has_lower_half(square: Floats) -> bool:
    return any(row[:i].any() for i, row in enumerate(square))


def _zero_between_unlike(square: Floats) -> tuple[int, int] | None:
    """Points at distance 0 are one place. Among 0 and 1, such zeros are not transitive."""
    far = typical_distance(square) / 2
    for i, row in enumerate(square):
        j = int(np.argmax(row == 0))
        # A lone 0 opposite a distance is a fault, which is named as one.
        if j != i and row[j] == square[j, i] == 0 and np.abs(row - square[j]).max() > far:
            return (i, j) if square.min() == 0 else None
    return None


def _graph(values: Floats, options: ReadOptions, entry: EntryName) -> Dataset:
    if len(values) != values.shape[1]:
        raise InputError(f"an adjacency matrix is square, and this has the shape {values.shape}")
    if values.min() < 0:
        i, j = map(int, np.argwhere(values < 0)[0])
        raise InputError(f"{entry(i, j)}: {values[i, j]} is negative")
    require_graph_size(len(values), int(np.count_nonzero(values)) // 2)
    tails, heads = np.nonzero(values)
    arcs = list(zip(tails.tolist(), heads.tolist(), values[tails, heads].tolist(), strict=True))
    names = [f"row {node + 1}" for node in range(len(values))]
    metric, notices = named_graph([], names, arcs, undirected=bool(options.undirected))
    about = "shortest paths in an adjacency matrix: 0 is no edge, and any other entry a length"
    return Dataset(metric, notices=(about, *notices))
