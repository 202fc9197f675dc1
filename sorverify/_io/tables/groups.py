"""Matching the group labels of a table to the quotas, however each was typed."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ...model._intake.headings import folded
from ..text.numerals import whole_value


def unify_groups(
    groups: Sequence[Hashable], quotas: Mapping[Any, int], what: str = "groups"
) -> tuple[list[Hashable], dict[Hashable, int], tuple[str, ...]]:
    """The groups and the quotas in the file's commonest spelling, and a notice of merged ones.

    Spellings that have quotas of their own stay apart.
    """
    named = Counter(map(_key, quotas))
    usual: dict[str, Hashable] = {}
    spelling = {
        label: label if named[_key(label)] > 1 else usual.setdefault(_key(label), label)
        for label, _ in Counter(groups).most_common()
    }
    counts = {usual.get(_key(label), label): count for label, count in quotas.items()}
    merged = [f"{label!r} as {same!r}" for label, same in spelling.items() if label != same]
    more = ", ..." if len(merged) > 5 else ""
    notices = (f"{what}: read {', '.join(merged[:5])}{more}",) if merged else ()
    return [spelling[label] for label in groups], counts, notices


def _key(label: object) -> str:
    text = folded(str(label))
    return text if (value := whole_value(text)) is None else str(value)
