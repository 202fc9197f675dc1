"""Reading a quota or a capacity for each group."""

import re
from collections import Counter
from collections.abc import Hashable

import numpy as np

from ._errors import InputError, suggestion
from ._numbers import whole_number

_NUMERAL = re.compile(r"0|-?[1-9][0-9]{0,99}")


def count_per_label(counts: object, sizes: Counter[Hashable], field: str) -> dict[Hashable, int]:
    # A pandas Series has items, but is no Mapping.
    if not hasattr(counts, "items"):
        raise InputError(f"{field}: expected a count for each label, got {counts!r:.60}")
    # JSON keys are always text, so the key "1" names the group 1, even if it is empty.
    by_text = {str(label): label for label in sizes}
    if len(by_text) < len(sizes):
        twin = next(label for label in sizes if by_text[str(label)] != label)
        raise InputError(f"groups: the labels {twin!r} and {by_text[str(twin)]!r} read the same")
    numbered = all(type(label) is int for label in sizes)
    result: dict[Hashable, int] = {}
    for key, count in counts.items():
        label = by_text.get(str(key), key.item() if isinstance(key, np.generic) else key)
        if numbered and isinstance(label, str) and _NUMERAL.fullmatch(label):
            label = int(label)
        if label in result:
            raise InputError(f"{field}: group {label!r} is given twice")
        result[label] = whole_number(count, f"{field}[{key!r}]")
    missing = [label for label in sizes if label not in result]
    for label, count in result.items():
        # An empty group is harmless unless it must supply a center or looks like a misspelling.
        if label not in sizes and (missing or (count and field == "quotas")):
            hint = suggestion(label, missing or sizes)
            hint = f"{hint} The" if hint.endswith("?") else "the"
            raise InputError(
                f"{field}: no point is in group {label!r}; {hint} {group_sizes(sizes)}"
            )
    if missing:
        # A misspelling is rarer than the name that it stands for.
        hint = suggestion(missing[0], [g for g in result if sizes[g] >= sizes[missing[0]]])
        advice = f"if it is misspelt, {hint}" if hint.endswith("?") else "0 allows it no center"
        raise InputError(
            f"{field}: none given for group {missing[0]!r} ({advice}); the {group_sizes(sizes)}"
        )
    return result


def group_sizes(sizes: Counter[Hashable]) -> str:
    """For a message. So many groups that the list is cut are a column of names."""
    listed = [f"{label!r:.60} ({size:,})" for label, size in sizes.most_common(200)]
    more = f" and {len(sizes) - len(listed):,} more" if len(sizes) > len(listed) else ""
    return f"groups and their sizes are {', '.join(listed)}{more}"
