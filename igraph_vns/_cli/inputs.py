"""Reads the graph, and files that give its vertices labels."""

from __future__ import annotations

import json
import re
from typing import Any

import igraph

from igraph_vns import read_graph
from igraph_vns._cli.messages import tell
from igraph_vns._cli.outputs import FORMAT, unguarded
from igraph_vns._readers.dialect import split_table
from igraph_vns._readers.source import Source
from igraph_vns._readers.text import read_text

_READING = "format directed source target weight header separator decimal comments encoding"
_HEADINGS = {"vertex", "node", "name", "id", "community", "cluster", "label", "membership"}


def load(options: dict[str, Any], takes_arcs: bool, takes_weights: bool = True) -> igraph.Graph:
    """It takes its options out of the dict, and reports what it read."""
    path, given = options.pop("file"), {name: options.pop(name) for name in _READING.split()}
    if options.pop("no_weights"):
        if given["weight"] is not None:
            raise ValueError("give --weight or --no-weights, not both")
        given["weight"] = False
    graph = read_graph(path, **given)
    facts = [f"{graph.vcount():,} vertices", f"{graph.ecount():,} edges"]
    if graph.is_directed() and not takes_arcs:
        graph.to_undirected("each")
        facts.append("directions dropped")
    else:
        facts.append("directed" if graph.is_directed() else "undirected")
    use = "weights used" if takes_weights else "weights ignored"
    facts.append(use if graph.is_weighted() else "unweighted")
    if not options["quiet"]:
        tell(f"read {path}: {', '.join(facts)}")
    return graph


def weights_of(graph: igraph.Graph) -> str | None:
    return "weight" if graph.is_weighted() else None


def read_labels(path: str, graph: igraph.Graph, is_partial: bool = False) -> list[str | None]:
    """A label for each vertex: from a result, rows of vertex and label, or labels alone."""
    rows = _rows(path)
    if rows and all(len(row) == 1 for _, row in rows):
        if len(rows) != graph.vcount():
            raise ValueError(f"{path} has {len(rows)} labels for {graph.vcount()} vertices")
        return [row[0] for _, row in rows]
    labels: list[str | None] = [None] * graph.vcount()
    for (place, row), vertex in zip(rows, _vertices(path, graph, rows), strict=True):
        label = row[1] if len(row) > 1 and row[1] else None
        if labels[vertex] not in (None, label):
            raise ValueError(f"{path}: {place} gives {row[0]!r} a second community")
        labels[vertex] = label
    if None in labels and not is_partial:
        raise ValueError(f"{path} gives {graph.vs[labels.index(None)]['name']!r} no community")
    return labels


def read_vertices(path: str, graph: igraph.Graph) -> list[int]:
    """One name a line; or the deleted vertices of a result of `critical`."""
    rows = _rows(path)
    if any(len(row) == 2 for _, row in rows):
        raise ValueError(f"{path} should have one name a line, or be a result of `critical`")
    return _vertices(path, graph, [(place, row) for place, row in rows if row[2:3] != ["0"]])


def _rows(path: str) -> list[tuple[str, list[str]]]:
    """Each with its place in the file."""
    try:
        data, _ = read_text(path, None)
        if re.match(rb'\s*\{\s*"', data):
            return _json_rows(json.loads(data))
        if re.match(rb"\s*<(\?xml|graphml)", data):
            vertices = read_graph(path).vs
            keys = [key for key in ("community", "deleted") if key in vertices.attributes()]
            return [("a node", [v["name"], *(f"{v[key]:.0f}" for key in keys)]) for v in vertices]
        # Our own files have no comments, and a name in them may start with any character.
        is_ours = re.match(rb'"?vertex"?\W"?community', data) is not None
        data = re.sub(rb"(?i)\A\s*\*vertices.*", b"", data)  # of a Pajek partition
        fields = split_table(Source(data, comments="" if is_ours else None))
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path}: {error}") from None
    rows = [(f"line {line}", fields.row(row)) for row, line in enumerate(fields.lines.tolist())]
    for number, (_, row) in enumerate(rows[:10]):
        if all(word.lower() in _HEADINGS for word in row[:2]) and (number == 0 or len(row) > 1):
            return rows[number + 1 :]
    return rows


def _json_rows(result: dict[str, Any]) -> list[tuple[str, list[str]]]:
    membership, version = result.get("membership"), result.get("format")
    if not isinstance(membership, dict) or not isinstance(version, int):
        raise ValueError("this JSON is no result of igraph-vns")
    if version > FORMAT:
        raise ValueError(f"it has format {version}; upgrade igraph_vns to read it")
    deleted = set(result.get("nodes", ()))
    flags = {name: [str(int(name in deleted))] for name in membership if "nodes" in result}
    return [("it", [name, str(label), *flags.get(name, ())]) for name, label in membership.items()]


def _vertices(path: str, graph: igraph.Graph, rows: list[tuple[str, list[str]]]) -> list[int]:
    ids = {name: vertex for vertex, name in enumerate(graph.vs["name"] if graph.vcount() else [])}
    vertices = []
    for place, (name, *_) in rows:
        is_csv = place.startswith("line")
        vertex = ids.get(unguarded(name) if is_csv else name, ids.get(name))
        if vertex is None:
            raise ValueError(f"{path}: {place} names {name!r}, which is no vertex of the graph")
        vertices.append(vertex)
    return vertices
