"""Results as the bytes of a file."""

from __future__ import annotations

import io
import json
import math
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import igraph

import igraph_vns
from igraph_vns import Clustering, Comparison, CriticalNodes, DivisiveClustering, plot

FORMAT = 1  # of the JSON. Later releases must read what this one wrote: see tests/stored/
PICTURES = ("png", "svg", "pdf")

_FACTS = "quality modularity stop_reason runtime seed n_iterations n_islands is_optimal upper_bound"
_FORMULA = re.compile(r"'*(?!-\d+(\.\d+)?\Z)[-=+@\t\r]")


def render(result: Clustering | Comparison, kind: str) -> bytes:
    if kind in PICTURES:
        return _picture(result, kind)
    if isinstance(result, Comparison):
        if kind == "json":
            return as_json({"runs": result.rows})
        return as_csv([result.rows[0], *(row.values() for row in result)])
    names = result.graph.vs["name"] if result.n > 0 else []
    columns = {"community": result.membership}
    if isinstance(result, CriticalNodes):
        deleted = set(result.nodes)
        columns["deleted"] = [int(vertex in deleted) for vertex in range(result.n)]
    if kind == "graphml":
        return _graphml(result.graph, columns)
    if kind == "csv":
        return as_csv([["vertex", *columns], *zip(names, *columns.values(), strict=True)])
    facts = {name: getattr(result, name) for name in _FACTS.split() if hasattr(result, name)}
    if isinstance(result, CriticalNodes):
        facts["nodes"] = [names[vertex] for vertex in result.nodes]
    membership = dict(zip(names, result.membership, strict=True))
    return as_json({"communities": len(result), **facts, "membership": membership})


def as_json(content: dict[str, Any]) -> bytes:
    whole = {"format": FORMAT, "igraph_vns": igraph_vns.__version__, **content}
    return json.dumps(_finite(whole), ensure_ascii=False, indent=1).encode() + b"\n"


def as_csv(rows: Iterable[Iterable[Any]]) -> bytes:
    return "".join(",".join(map(_cell, row)) + "\n" for row in rows).encode()


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _cell(value: Any) -> str:
    """An apostrophe keeps a spreadsheet from computing a name, also after a semicolon or a tab."""
    if not isinstance(value, str):
        return str(value)
    if value.isalnum():
        return value
    text = "'" + value if _FORMULA.match(value) else value
    needs_quotes = re.search(r'[,;"\t\r\n]', text) or text != text.strip()
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _finite(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_finite, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def _graphml(graph: igraph.Graph, columns: dict[str, list[int]]) -> bytes:
    graph = graph.copy()
    if "vertex_weight" in graph.vs.attributes() and isinstance(graph.vs[0]["vertex_weight"], tuple):
        graph.vs["vertex_weight"] = [" ".join(map(str, row)) for row in graph.vs["vertex_weight"]]
    for key, values in columns.items():
        graph.vs[key] = values
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        try:
            graph.write_graphml(str(path))
        except igraph.InternalError as error:  # as for a control character in a name
            raise ValueError(f"cannot write GraphML: {error}") from None
        return path.read_bytes()


def _picture(result: Clustering | Comparison, kind: str) -> bytes:
    from matplotlib.figure import Figure

    figure, picture = Figure((8, 7), layout="constrained"), io.BytesIO()
    ax = figure.add_subplot()
    if isinstance(result, Comparison):
        plot.comparison(result, ax=ax)
    elif isinstance(result, CriticalNodes):
        plot.critical_nodes(result, ax=ax)
    else:
        if isinstance(result, DivisiveClustering):
            figure.clear()
            figure.set_figwidth(16)
            ax, beside = figure.subplots(1, 2)
            plot.hierarchy(result, ax=beside)
        plot.communities(result, ax=ax)
    figure.savefig(picture, format=kind, dpi=150)
    return picture.getvalue()
