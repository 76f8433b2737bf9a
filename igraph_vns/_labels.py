"""Checks the memberships that callers pass."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_vns._adapter import Ids

Membership = igraph.VertexClustering | Iterable[Hashable]


def listed_labels(graph: igraph.Graph, membership: Any, name: str) -> list[Any]:
    """One label for each vertex, from a clustering, a sequence or a vertex attribute's name."""
    if isinstance(membership, str):
        if membership not in graph.vs.attributes():
            raise ValueError(f"{name}: the graph has no vertex attribute {membership!r}")
        membership = graph.vs[membership]
    elif isinstance(membership, igraph.Clustering):
        membership = membership.membership
    elif isinstance(membership, Mapping | Set) or not isinstance(membership, Iterable):
        raise TypeError(
            f"{name} must be a VertexClustering or a sequence of labels, "
            f"not {type(membership).__name__}"
        )
    labels: list[Any] = membership.tolist() if hasattr(membership, "tolist") else list(membership)
    if len(labels) != graph.vcount():
        raise ValueError(f"{name} has {len(labels)} labels for {graph.vcount()} vertices")
    return labels


def numbered_labels(graph: igraph.Graph, membership: Any, name: str) -> Ids:
    """A caller's labels, of any kind, as 0..k-1 in order of first appearance."""
    labels = listed_labels(graph, membership, name)
    try:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    except TypeError as error:
        raise TypeError(f"{name} must hold one label for each vertex: {error}") from None
    numbered = np.fromiter(map(numbers.__getitem__, labels), np.int32, len(labels))
    for label, number in numbers.items():
        if _is_missing(label):
            vertex = int(np.argmax(numbered == number))
            raise ValueError(f"{name} gives vertex {vertex} no community: its label is {label!r}")
    return numbered


def in_order_of_appearance(labels: NDArray[Any]) -> Ids:
    _, first_places, numbers = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first_places)).astype(np.int32)[numbers]


def _is_missing(label: Any) -> bool:
    """None, NaN, pandas' NA, and the negative numbers by which other tools mean "unassigned"."""
    if isinstance(label, int | float | np.number):
        return not label >= 0
    return label is None or type(label).__name__ == "NAType"
