"""Checks an igraph graph and its weights, and copies them into the kernels' arrays."""

from __future__ import annotations

import platform
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_vns._core.budget import Budget
from igraph_vns._core.edge_sorting import graph_of
from igraph_vns._core.graph import Graph
from igraph_vns._core.igraph_edges import copy_edges
from igraph_vns._workers import LEAST_SHARED_SIZE, with_crew

Weights = str | Iterable[float] | None
Ids = NDArray[np.int32]
Floats = NDArray[np.float64]

MAX_VERTICES = 2**31 - 3

# Where the layout of igraph's private struct has been tested.
_TESTED_VERSIONS = {(0, 11), (1, 0)}
_TESTED_PLATFORMS = {("Linux", "x86_64", "64bit")}


@dataclass(frozen=True)
class Network:
    """A caller's graph, with its checked weights and the kernels' copy of it."""

    graph: igraph.Graph
    weights: Floats | None
    arrays: Graph


def adapt(
    graph: igraph.Graph, weights: Weights, *, allow_directed: bool = False, n_jobs: int = 1
) -> Network:
    """Raises TypeError or ValueError, naming the cause, for input that no kernel can take."""
    require_graph(graph)
    if graph.is_directed() and not allow_directed:
        raise ValueError("this method takes undirected graphs only; pass graph.as_undirected()")
    checked = edge_weights(graph, weights)
    make = partial(graph_of, graph.vcount(), *edge_ends(graph), checked)
    if graph.vcount() + 2 * graph.ecount() < LEAST_SHARED_SIZE:
        return Network(graph, checked, make())
    return Network(graph, checked, with_crew(n_jobs, Budget(None), make))


def require_graph(graph: Any) -> None:
    if not isinstance(graph, igraph.Graph):
        hint = ""
        if type(graph).__module__.startswith("networkx"):
            hint = "; convert it with igraph.Graph.from_networkx"
        raise TypeError(f"expected an igraph.Graph, not {type(graph).__name__}{hint}")
    if graph.vcount() > MAX_VERTICES:
        raise ValueError(f"the graph has {graph.vcount()} vertices; the limit is {MAX_VERTICES}")


def edge_weights(graph: igraph.Graph, weights: Weights) -> Floats | None:
    """A checked copy of the weights."""

    def describe(edge: int) -> str:
        ends = graph.es[edge].tuple
        if graph.is_named():
            ends = [graph.vs[end]["name"] for end in ends]
        return f"edge {edge} ({ends[0]} {'->' if graph.is_directed() else '--'} {ends[1]})"

    return None if weights is None else _weights_of(graph.es, "edge", weights, describe)


def vertex_weights(graph: igraph.Graph, weights: Weights) -> Floats | None:
    def describe(vertex: int) -> str:
        return f"vertex {vertex}" + (f" ({graph.vs[vertex]['name']})" if graph.is_named() else "")

    return None if weights is None else _weights_of(graph.vs, "vertex", weights, describe)


def _weights_of(items: Any, kind: str, weights: Any, describe: Callable[[int], str]) -> Floats:
    """One weight for each of igraph's `items`, from an attribute's name or a sequence."""
    if isinstance(weights, str):
        if weights not in items.attributes() and len(items) > 0:
            known = ", ".join(map(repr, items.attributes())) or "none"
            raise ValueError(f"the graph has no {kind} attribute {weights!r}; it has {known}")
        weights = items[weights] if len(items) > 0 else []
    is_scalar = not isinstance(weights, Iterable) or getattr(weights, "ndim", 1) == 0
    if is_scalar or isinstance(weights, Mapping | Set):
        raise TypeError(
            f"{kind} weights must be an attribute's name or a sequence, "
            f"not {type(weights).__name__}"
        )
    if not isinstance(weights, list | tuple | np.ndarray):
        weights = np.asarray(weights) if hasattr(weights, "__array__") else list(weights)
    if len(weights) != len(items):
        raise ValueError(f"got {len(weights)} {kind} weights where the graph needs {len(items)}")
    return checked_weights(weights, kind, describe)


def checked_weights(weights: Any, kind: str, describe: Callable[[int], str]) -> Floats:
    """A copy of a sequence. `describe` names the owner of a bad weight, by its place."""
    values = _as_floats(weights)
    bad = np.flatnonzero(~((values >= 0) & (values < np.inf)))
    if bad.size > 0:
        weight = weights[bad[0]]
        shown = weight.item() if isinstance(weight, np.generic) else weight
        raise ValueError(
            f"{describe(int(bad[0]))} has weight {shown!r}; "
            "weights must be numbers that are finite and not negative"
        )
    with np.errstate(over="ignore"):
        total = float(values.sum())
    if total > 1e307:
        raise ValueError(f"the sum of the {kind} weights overflows; scale them down")
    if 0 < total < 1e-300:
        raise ValueError(f"the {kind} weights are too small to compute with; scale them up")
    return values


def _as_floats(weights: Any) -> Floats:
    """NaN stands for whatever is no real number: None, text, a nested list, a masked entry."""
    try:
        array = np.asarray(weights)
        has_gaps = np.any(getattr(weights, "mask", False))
        if array.dtype.kind in "biuf" and array.ndim == 1 and not has_gaps:
            return array.astype(np.float64)
    except ValueError:  # ragged
        pass
    return np.fromiter(map(_as_float, weights), np.float64, len(weights))


def _as_float(weight: Any) -> float:
    if isinstance(weight, str | bytes | complex | np.ndarray):
        return np.nan
    try:
        return float(weight)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def sums_by(labels: NDArray[Any], values: Floats | None, n_labels: int = 0) -> Floats:
    """Without values, it counts."""
    return np.bincount(labels, values, n_labels).astype(np.float64)


def edge_ends(graph: igraph.Graph) -> tuple[Ids, Ids]:
    """Sources and targets in the order of the edge ids; an undirected edge's in either order."""
    ends = _ends_from_struct(graph) if _struct_is_readable() else None
    return ends or _ends_from_edge_list(graph)


def _ends_from_edge_list(graph: igraph.Graph) -> tuple[Ids, Ids]:
    flat = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    return flat[0::2].copy(), flat[1::2].copy()


def _ends_from_struct(graph: igraph.Graph) -> tuple[Ids, Ids] | None:
    sources, targets = np.empty(graph.ecount(), np.int32), np.empty(graph.ecount(), np.int32)
    return (sources, targets) if copy_edges(graph, sources, targets) else None


@cache
def _struct_is_readable() -> bool:
    word = f"{8 * np.dtype(np.intp).itemsize}bit"
    if tuple(igraph.__version_info__[:2]) not in _TESTED_VERSIONS:
        return False
    if (platform.system(), platform.machine(), word) not in _TESTED_PLATFORMS:
        return False
    probe = igraph.Graph(9, [(7, 2), (0, 5), (3, 3), (2, 8), (7, 2)], directed=True)
    ends = _ends_from_struct(probe)
    return ends is not None and np.array_equal(ends, _ends_from_edge_list(probe))
