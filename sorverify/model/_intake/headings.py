"""What the heading of a column says about its content."""

import re
import unicodedata
from typing import Literal

Meaning = Literal["id", "counter", "name", "class", "amount", "axis", "latitude", "longitude"]

_WHOLE_HEADINGS: dict[Meaning, str] = {
    # These are also words for measurements, so the values have to confirm them.
    "counter": "index idx no nr num number row rowname rownames node vertex point key code",
    "name": "name names city town place site station country state location title",
    "class": "class label labels cluster group target category species type kind color colour "
    "gender sex team outcome",
    "amount": "weight demand population pop capacity count size",
    "axis": "x y z",
}
_MEANINGS = {word: kind for kind, words in _WHOLE_HEADINGS.items() for word in words.split()}
_IDS = {"id", "ids", "uid", "uuid", "fid", "objectid", "rowid", "zip", "zipcode", "postcode"}
_ONLY_ALONE = {"point", "node", "vertex", "row", "state"}
_TYPED = str.maketrans("\u2018\u2019\u2013\u2014", "''--")


def folded(text: str) -> str:
    """The same for spellings that differ only in letter case, spacing or typography."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TYPED).casefold().split())


def words_of(heading: str) -> list[str]:
    return re.findall(
        r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\bID)(?=[A-Z][a-z])", " ", heading))
    )


def meaning_of(heading: str) -> Meaning | None:
    words = words_of(heading)
    if not words:
        return "id" if heading == "#" else None
    if _IDS & {words[0], words[-1]} or words == ["unnamed", "0"]:
        return "id"
    if {"lat", "latitude"} & set(words):
        return "latitude"
    if {"lon", "long", "lng", "longitude"} & set(words):
        return "longitude"
    if words[0] in ("x", "y", "z"):
        return "axis"
    if len(words) == 1:
        return _MEANINGS.get(words[0], "counter" if words[0].endswith("id") else None)
    last = None if words[-1] in _ONLY_ALONE else _MEANINGS.get(words[-1])
    return last if last in ("counter", "name", "class") else None
