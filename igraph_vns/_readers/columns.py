"""Finds the header of an edge list, and which of its columns hold what."""

from __future__ import annotations

import re
from typing import NamedTuple

from igraph_vns._core.fields import Fields
from igraph_vns._readers.dialect import MOST_TITLE_ROWS, is_number
from igraph_vns._readers.source import Column, Source, shown

# Headings are compared in lower case, without anything but letters and digits.
_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")]
_ENDS += [("source", "destination"), ("origin", "destination"), ("sender", "receiver")]
_SUFFIXES = ("", "id", "node", "nodeid", "name", "vertex")
_WEIGHTS = ("weight", "weights", "edgeweight")
_LONE_WEIGHTS = ("w", "wt", "value", "count", "strength", "score", "combinedscore", "frequency")


class Columns(NamedTuple):
    source: int = 0
    target: int = 1
    weight: int | None = None
    kind: int | None = None  # Gephi's "Type"


def find_header(source: Source, fields: Fields) -> int | None:
    """Its row, where the first rows show one."""
    rows = [fields.row(row) for row in range(min(len(fields), MOST_TITLE_ROWS + 20))]
    if source.header is False:
        return None
    named = {_plain(c) for c in (source.source, source.target, source.weight) if isinstance(c, str)}
    for number, row in enumerate(rows[: MOST_TITLE_ROWS + 1]):
        headings = list(map(_plain, row))
        is_alone = all(len(above) != len(row) for above in rows[:number])
        if named and named <= set(headings):
            return number
        if _known_ends(headings) and (is_alone or {"source", "target"} <= set(headings)):
            return number
    # Else it is text on top of a column of numbers, as in "a b" over "0 1".
    usual = max(map(len, rows[len(rows) // 2 :]), default=0)
    for number, row in enumerate(rows[: MOST_TITLE_ROWS + 1]):
        if len(row) >= max(usual, 2) and not row[0].startswith(("#", "%")):
            is_text = [column for column, word in enumerate(row) if not is_number(word)]
            below = rows[number + 1 :]
            numeric = [c for c in is_text if all(c < len(r) and is_number(r[c]) for r in below)]
            is_evident = bool(below) and bool(numeric) and len(is_text) >= len(row) - (row[0] == "")
            is_evident &= max(numeric, default=0) > 1 or len(numeric) == 2
            if is_evident or source.header or named:
                return number
            if len(is_text) < len(row) or len(row) == usual:
                break
    return 0 if source.header and rows else None


def choose_columns(
    source: Source, header: list[str] | None, width: int, is_konect: bool
) -> Columns:
    headings = [] if header is None else list(map(_plain, header))
    ends = _known_ends(headings)
    if source.source is not None or source.target is not None:
        if source.source is None or source.target is None:
            raise ValueError("pass both source= and target=, or neither")
        ends = _place(source.source, header, width), _place(source.target, header, width)
        if ends[0] == ends[1]:
            raise ValueError("source= and target= name the same column")
    is_unclear = width > 3 or (width == 3 and headings[:1] in ([""], ["id"], ["index"]))
    if is_unclear and ends is None and source.weight is None and not is_konect:
        raise ValueError(
            f"it has {width} columns{'' if header is None else f', {shown(header)}'}; name "
            'them with source=, target= and weight=, or pass format="adjlist"'
        )
    first, second = ends or (0, 1)
    others = [column for column in range(width) if column not in (first, second)]
    weight = None
    if source.weight is not None and source.weight is not False:
        weight = _place(source.weight, header, width)
    elif source.weight is None and header is None:
        weight = 2 if ends is None and width > 2 else None
    elif source.weight is None:
        known = _WEIGHTS + _LONE_WEIGHTS * (len(others) == 1)
        weight = next((column for column in others if headings[column] in known), None)
    kind = next((column for column in others if headings[column:][:1] == ["type"]), None)
    return Columns(first, second, weight, kind)


def _place(column: Column, header: list[str] | None, width: int) -> int:
    if isinstance(column, str):
        headings = header or []
        for form in (str, _plain):
            if form(column) in map(form, headings):
                return list(map(form, headings)).index(form(column))
        raise ValueError(f"no column is called {column!r}; the header has {shown(headings)}")
    if not 1 <= column <= width:
        raise ValueError(f"there is no column {column}; they run from 1 to {width}")
    return column - 1


def _known_ends(headings: list[str]) -> tuple[int, int] | None:
    for first, second in _ENDS:
        for suffix in _SUFFIXES:
            if first + suffix in headings and second + suffix in headings:
                return headings.index(first + suffix), headings.index(second + suffix)
    return None


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())
