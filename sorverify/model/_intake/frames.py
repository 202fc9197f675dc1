"""Data frames, known by their `columns` and `index` so that pandas need not be imported."""

import numbers
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from .._arrays import Floats, finite_array
from .._errors import InputError, suggestion
from .headings import folded, meaning_of

_YES = {"yes", "y", "true", "t", "1", "1.0", "1,0", "x"}
_NO = {"no", "n", "false", "f", "0", "0.0", "0,0", ""}


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def frame_labels(frame: Any) -> tuple[str, ...] | None:
    """The index, unless it only numbers the rows, or repeats itself."""
    index = frame.index.tolist()
    is_mute = index == list(range(len(index))) or not frame.index.is_unique
    return None if is_mute else tuple(map(str, index))


def frame_column(frame: Any, name: str) -> Any:
    if name not in frame.columns:
        raise InputError(f"there is no column {name!r}; {suggestion(name, frame.columns)}")
    return frame[name]


def marked_points(column: Iterable[object], place: str) -> list[int]:
    """The points at which a yes/no column says yes."""
    marks = [folded(str(cell)) for cell in column]
    for point, mark in enumerate(marks):
        if mark not in _YES and mark not in _NO:
            raise InputError(
                f"{place}: expected yes/no, true/false or 1/0; point {point} has {mark!r:.60}"
            )
    return [point for point, mark in enumerate(marks) if mark in _YES]


def frame_points(
    frame: Any, metric: str, others: Collection[object]
) -> tuple[Floats, tuple[str, ...] | None, tuple[str, ...]]:
    """The coordinates, the labels and the notices. Text and id columns are left out."""
    used, left_out = [], []
    for position, name in enumerate(map(str, frame.columns)):
        values = frame.iloc[:, position].to_numpy()
        if name in others:
            continue
        if meaning_of(name) in ("id", "name") or name == "index" or not _holds_numbers(values):
            left_out.append((name, values))
        else:
            used.append((name, finite_array(values, f"column {name!r}")))
    if not used:
        raise InputError("points: no column of the frame holds coordinates")
    meanings = [meaning_of(name) for name, _ in used]
    if metric == "haversine" and meanings == ["longitude", "latitude"]:
        used.reverse()
    notices = [f"coordinates from the columns {', '.join(name for name, _ in used)}"]
    if left_out:
        notices.append(f"left out as text or ids: {', '.join(name for name, _ in left_out)}")
    if metric != "haversine" and {"latitude", "longitude"} <= set(meanings):
        notices.append('for latitude and longitude, metric="haversine" gives kilometres')
    labels = frame_labels(frame) or _distinct_names([values for _, values in left_out])
    return np.column_stack([values for _, values in used]), labels, tuple(notices)


def frame_distances(frame: Any) -> Any:
    """The frame's values, with the columns in the order of the rows if they name the same."""
    same_points = frame.index.is_unique and set(frame.index) == set(frame.columns)
    return (frame[frame.index] if same_points else frame).to_numpy()


def _distinct_names(columns: list[Any]) -> tuple[str, ...] | None:
    """The first column that tells the points apart, text before numbers."""
    texts = (tuple(map(str, values)) for values in sorted(columns, key=_holds_numbers))
    return next((names for names in texts if len(set(names)) == len(names)), None)


def _holds_numbers(values: Any) -> bool:
    """Also numbers that one typing error turned into text, so that the error is reported."""
    if values.dtype.kind != "O":
        return values.dtype.kind in "biuf"
    return 2 * sum(map(_reads_as_number, values)) >= len(values)


def _reads_as_number(value: object) -> bool:
    try:
        return isinstance(value, numbers.Number | str) and not np.isnan(float(str(value)))
    except ValueError:
        return False
