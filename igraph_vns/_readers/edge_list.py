"""Edge lists: from SNAP, KONECT, Gephi, NetworkX, spreadsheets and keyboards."""

from __future__ import annotations

import re
from dataclasses import replace

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_vns._adapter import Ids
from igraph_vns._core.fields import Fields
from igraph_vns._readers.columns import Columns, choose_columns, find_header
from igraph_vns._readers.dialect import MOST_TITLE_ROWS, is_number, split_table, without_marked_rows
from igraph_vns._readers.source import Places, Source, error_at, require_rows, shown

_KONECT = re.compile(rb"\s*% ?(sym|asym|bip)\b")
_SNAP_DIRECTED = re.compile(rb"^# ?Directed\b", re.MULTILINE)
_NETWORKX_DATA = re.compile(rb" \{(?:[^\n]*?'weight': ([^,}\n]+))?[^\n]*\}$", re.MULTILINE)
_HEADING = re.compile(
    r"(node|vertex|v|id|name|gene|protein|user|actor|author|person|col|column|var|x)[ _.]?(id)?"
    r"[ _.]?([12ab])",
    re.IGNORECASE,
)


def parse_edge_list(source: Source) -> igraph.Graph:
    top = source.data[:4000]
    konect = _KONECT.match(top)
    if re.search(rb"^\S+ \S+ \{(\}|'[^\n]*\})$", top, re.MULTILINE):
        source = replace(source, data=_NETWORKX_DATA.sub(rb" \1", source.data), separator=" ")
    fields = split_table(source)
    header_row = None if konect else find_header(source, fields)
    header = None if header_row is None else fields.row(header_row)
    rows = np.arange(0 if header_row is None else header_row + 1, len(fields))
    rows = without_marked_rows(source, fields, rows, header is not None)
    if header is None and source.header is None:
        rows = _without_titles(source, fields, rows)
    if len(rows) == 0 and header is None:
        raise ValueError("the file has no edges")

    starts, widths = fields.starts[rows], np.diff(fields.starts)[rows]
    width = int(widths[0]) if header is None else len(header)
    if header is not None:
        starts, widths, rows = _without_repeats(fields, header, starts, widths, rows)
        require_rows(fields, rows, widths > width, f"has more fields than the header's {width}")
    elif source.weight is None and source.source is None and not konect:
        problem = f"does not have the {width} fields of the first edge"
        require_rows(fields, rows, widths != width, problem)
    columns = choose_columns(source, header, width, konect is not None)
    places = np.empty((len(rows), 2), np.int64)
    for side, column in enumerate(columns[:2]):
        require_rows(fields, rows, widths <= column, "needs a source and a target")
        np.add(starts, column, out=places[:, side])
    names, codes = source.names(fields, places.ravel())
    ends = codes.reshape(-1, 2)
    if "" in names:
        has_gap = (ends == names.index("")).any(axis=1)
        require_rows(fields, rows, has_gap, "needs a source and a target")

    weights = None
    if columns.weight is not None and not (header and np.all(widths <= columns.weight)):
        advice = "; pass weight=False to read no weights"
        require_rows(fields, rows, widths <= columns.weight, f"has no weight{advice}")
        weights = source.weights(fields, starts + columns.weight, advice)
    elif header is not None and source.weight is None and len(rows) > 0:
        _mention_numbers(source, header, fields.row(rows[0]), columns)
    if header is None and source.header is None and weights is None:
        names, ends = _without_heading(source, names, ends, int(fields.lines[rows[0]]))

    is_arc = konect[1] == b"asym" if konect else _SNAP_DIRECTED.search(top) is not None
    arcs = None if columns.kind is None else _arcs(fields, starts, widths, columns.kind)
    if konect and konect[1] == b"bip":
        names, ends = _two_modes(names, ends)
    return source.graph(names, ends, weights, is_arc if arcs is None else arcs)


def _without_titles(source: Source, fields: Fields, rows: Places) -> Places:
    """A title has text where the edges have numbers, or is the only row with a single field."""
    first = [fields.row(row) for row in rows[: MOST_TITLE_ROWS + 20]]
    body = first[min(MOST_TITLE_ROWS, len(first) // 2) :]
    has_numbers = all(len(row) > 1 and all(map(is_number, row[:2])) for row in body)
    n_titles = 0
    for row in first[: len(first) - len(body)]:
        is_text = has_numbers and not any(map(is_number, row[:2]))
        if not is_text and (len(row) > 1 or min(map(len, body)) < 2):
            break
        n_titles += 1
    rows = rows[n_titles:]
    sizes = first[n_titles] if len(rows) > 5 else []
    if len(sizes) == 2 and sizes[0].isdecimal() and sizes[1] == str(len(rows) - 1):
        numbers = fields.numbers(fields.starts[rows])
        if np.all(numbers <= numbers[0]):
            raise ValueError(
                f"line {fields.lines[rows[0]]} may be an edge, or count the vertices and edges; "
                "pass header=False or header=True"
            )
    if n_titles > 0:
        source.notes.append(f"its first rows were taken for a title: {shown(first[0])}")
    return rows


def _without_repeats(
    fields: Fields, header: list[str], starts: Places, widths: Places, rows: Places
) -> tuple[Places, Places, Places]:
    """Files that were joined have the header more than once."""
    if len(rows) == 0 or not header[0] or header[0].isdecimal():
        return starts, widths, rows
    words, codes = fields.names(starts)
    suspects = np.flatnonzero(codes == (words.index(header[0]) if header[0] in words else -1))
    repeats = [place for place in suspects if fields.row(rows[place]) == header]
    return np.delete(starts, repeats), np.delete(widths, repeats), np.delete(rows, repeats)


def _without_heading(
    source: Source, names: list[str], ends: Ids, line: int
) -> tuple[list[str], Ids]:
    """Over names, a header shows only by its words, and by touching no other edge."""
    if len(ends) < 2 or ends[0].tolist() != [0, 1] or is_number(names[0]) or ends[1:].min() < 2:
        return names, ends
    first, second = (_HEADING.fullmatch(name) for name in names[:2])
    stem = first[1] if first and second and first[1] == second[1] else None
    if stem and not any(name.startswith(stem) for name in names[2:]):
        return names[2:], ends[1:] - 2
    if len(ends) > 5 and np.all(np.bincount(ends.ravel())[ends[1:]].sum(axis=1) > 2):
        source.notes.append(
            f"line {line} was read as an edge, which touches no other: {shown(names[:2])}; "
            "pass header=True if it is a header"
        )
    return names, ends


def _mention_numbers(source: Source, header: list[str], row: list[str], columns: Columns) -> None:
    unused = [
        heading
        for column, (heading, word) in enumerate(zip(header, row, strict=False))
        if column not in columns and is_number(word) and heading.lower() not in ("", "id")
    ]
    if unused:
        source.notes.append(f"no weights were read; weight= can name one of {shown(unused)}")


def _arcs(fields: Fields, starts: Places, widths: Places, column: int) -> NDArray[np.bool_] | None:
    """By Gephi's column, unless it is one of the same name for something else."""
    has_kind = widths > column
    words, codes = fields.names(starts[has_kind] + column)
    kinds = [word.lower() for word in words]
    if "directed" not in kinds:
        return None
    for code, kind in enumerate(kinds):
        if kind not in ("directed", "undirected", "mutual", ""):
            place = starts[has_kind][np.argmax(codes == code)] + column
            raise error_at(fields, place, "is neither Directed nor Undirected")
    is_arc = np.ones(len(starts), np.bool_)
    is_arc[has_kind] = np.isin(kinds, ["directed", ""])[codes]
    return is_arc


def _two_modes(names: list[str], ends: Ids) -> tuple[list[str], Ids]:
    """KONECT counts each side of a bipartite graph from 1."""
    used, codes = np.unique(ends + np.array([0, len(names)]), return_inverse=True)
    sides = [divmod(code, len(names)) for code in used.tolist()]
    both = [f"{'right' if side else 'left'} {names[code]}" for side, code in sides]
    return both, codes.reshape(-1, 2).astype(np.int32)
