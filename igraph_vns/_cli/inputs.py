"""Reads the graph."""

from __future__ import annotations

from typing import Any

import igraph

from igraph_vns import read_graph
from igraph_vns._cli.messages import tell

_READING = "format directed source target weight header separator decimal comments encoding"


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
