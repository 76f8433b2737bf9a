"""GML and GraphML, which igraph parses once they are in UTF-8."""

from __future__ import annotations

import html
import re
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import numpy as np

from igraph_vns._readers.source import Source
from igraph_vns._readers.text import line_at

_NAMESPACE = b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns"'
_KEY = re.compile(
    rb'<key id="(?P<id>\w+)" for="(?P<domain>\w+)" attr.name="(?P<name>[^"]*)" '
    rb'attr.type="(?P<type>\w+)" ?/>'
)
_TYPES = b"string double float long int boolean"  # each can hold the values of the next


def parse_gml(source: Source) -> igraph.Graph:
    graph = _read(igraph.Graph.Read_GML, source.data)
    for key in ("name", "label", "id"):
        if key in graph.vs.attributes():
            names = [_with_characters(_as_text(value)) for value in graph.vs[key]]
            if key == "id" or (all(names) and len(set(names)) == len(names)):
                graph.vs["name"] = names
                break
    return _finished(source, graph, ["weight", "value"])


def parse_graphml(source: Source) -> igraph.Graph:
    data = re.sub(rb"\A(\s*)<\?xml[^>]*\?>", rb"\1", source.data)
    if entity := re.search(rb"<!ENTITY", data):
        raise ValueError(f"line {line_at(data, entity.start())}: XML entities are not expanded")
    if not re.search(rb"<graphml[^>]*\sxmlns\s*=", data):
        data = data.replace(b"<graphml", _NAMESPACE, 1)
    tags = [tag for tag in re.finditer(rb"<(/?)graph(?:\s[^>]*)?>", data) if tag[0][-2:] != b"/>"]
    if len(tags) > 1 and not tags[1][1]:
        raise ValueError(f"line {line_at(data, tags[1].start())}: nested graphs cannot be read")
    if len(tags) > 2:
        source.notes.append("it holds several graphs, of which the first was read")
    graph = _read(igraph.Graph.Read_GraphML, _with_merged_keys(data))
    # igraph goes by the graph's default alone.
    contrary = b"false" if graph.is_directed() else b"true"
    edge = re.search(rb"""<edge\s[^>]*\bdirected\s*=\s*["']""" + contrary, data)
    if edge and source.directed is not False:
        raise ValueError(
            f"line {line_at(data, edge.start())}: this edge's direction is not the graph's "
            "default; pass directed=False"
        )
    names = list(map(_as_text, graph.vs["name"])) if graph.is_named() else []
    if not (all(names) and len(set(names)) == graph.vcount()):
        # igraph leaves an ampersand in an id escaped.
        names = [name.replace("&#38;", "&") for name in graph.vs["id"]]
    graph.vs["name"] = names
    return _finished(source, graph, ["weight"])


def _with_merged_keys(data: bytes) -> bytes:
    """NetworkX declares an attribute once for each type of its values, which igraph refuses."""
    declared: dict[tuple[bytes, bytes], list[re.Match[bytes]]] = {}
    for key in _KEY.finditer(data):
        declared.setdefault((key["domain"], key["name"]), []).append(key)
    for keys in declared.values():
        kept, *others = sorted(keys, key=lambda key: _TYPES.find(key["type"]))
        for key in others:
            data = data.replace(key[0], b"")
            data = data.replace(b'<data key="%b"' % key["id"], b'<data key="%b"' % kept["id"])
    return data


def _read(reader: Callable[[str], igraph.Graph], data: bytes) -> igraph.Graph:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # about drawing attributes that it skips
        path = Path(folder, "graph")
        path.write_bytes(data)
        try:
            return reader(str(path))
        except igraph.InternalError as error:
            cause = re.sub(r"^Error at \S+ | -- .*", "", " ".join(str(error).split()))
            raise ValueError(cause) from None


def _finished(source: Source, graph: igraph.Graph, weight_names: list[str]) -> igraph.Graph:
    """With its weights in "weight", and the directions that the caller asks for."""
    keys = {key.lower(): key for key in sorted(graph.es.attributes())}
    if source.weight is False:
        weight_names = []
    elif source.weight is not None:
        weight_names = [str(source.weight).lower()]
        if weight_names[0] not in keys:
            known = ", ".join(map(repr, keys.values())) or "none"
            raise ValueError(f"the edges have no attribute {source.weight!r}; they have {known}")
    key = next((keys[name] for name in weight_names if name in keys), None)
    if key is not None:
        graph.es["weight"] = [_weight(graph, edge, raw) for edge, raw in enumerate(graph.es[key])]
    elif graph.is_weighted():
        del graph.es["weight"]
    if source.directed is False:
        graph.to_undirected("each")
    elif source.directed:
        graph.to_directed("mutual")
    return graph


def _weight(graph: igraph.Graph, edge: int, value: Any) -> float:
    try:
        if np.isfinite(float(value)):
            return float(value)
    except (TypeError, ValueError):
        pass
    ends = " -- ".join(graph.vs[graph.es[edge].tuple]["name"])
    raise ValueError(
        f"edge {edge} ({ends}) has no finite number as its weight; "
        "pass weight=False to read the graph without weights"
    )


def _as_text(value: Any) -> str:
    if isinstance(value, float) and not np.isfinite(value):
        return ""
    return f"{value:.0f}" if isinstance(value, float) and value.is_integer() else str(value)


def _with_characters(name: str) -> str:
    """GML writes an accent as &#233;, which igraph leaves as it is."""
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), name)
