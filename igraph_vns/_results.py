"""What the methods return."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeVar

import igraph
import numpy as np

from igraph_vns import _objectives
from igraph_vns._adapter import Floats, Ids, Network

# The version of what a pickle holds. Raise it when that changes, and migrate in __setstate__.
_FORMAT = 1
# On larger graphs igraph can take many seconds to score, and holds up Ctrl-C and time limits.
_MOST_EDGES_FOR_IGRAPH = 5_000_000

Result = TypeVar("Result", bound="Clustering")


class Clustering(igraph.VertexClustering):
    """A `VertexClustering` that also tells how good it is and how it came about.

    Attributes:
        quality: The method's objective, computed from the membership.
        runtime: The seconds that the call took.
        stop_reason: "converged", "n_iterations", "time_limit", "callback" or "interrupted";
            "running" on what a callback receives.
    """

    quality: float = math.nan
    runtime: float = math.nan
    stop_reason: str = ""

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} of {self.n} vertices into {len(self)} communities, "
            f"quality {self.quality:.6g}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        made_on_demand = ("splits", "dendrogram")
        state = {name: value for name, value in vars(self).items() if name not in made_on_demand}
        return {**state, "_format": _FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["_format"] > _FORMAT:
            raise ValueError(
                f"this result was stored in format {state['_format']}, and this release reads "
                f"formats up to {_FORMAT}; upgrade igraph_vns"
            )
        self.__dict__.update(state)


class SearchClustering(Clustering):
    """The result of a heuristic search.

    Attributes:
        seed: The seed used. With `n_iterations`, it replays the search.
        n_iterations: The rounds done after the first descent.
        n_islands: The populations that were searched; a replay needs the same number.
        trace: (seconds, quality) at each improvement.
    """

    seed: int = 0
    n_iterations: int = 0
    n_islands: int = 1
    trace: Sequence[tuple[float, float]] = ()


class CriticalNodes(SearchClustering):
    """The components that deleted vertices leave, and a singleton for each of those.

    Attributes:
        nodes: The sorted ids of the deleted vertices.
        quality: The connected pairs left.
    """

    nodes: list[int]
    quality: int


class Split:
    """One division of a set of vertices in two."""

    def __init__(self, order: Ids, start: int, middle: int, end: int, value: float) -> None:
        self._order = order
        self._bounds = (start, middle, end)
        self._value = value

    @property
    def left(self) -> list[int]:
        """The sorted vertex ids of one side."""
        return self._side(0)

    @property
    def right(self) -> list[int]:
        """The sorted vertex ids of the other side."""
        return self._side(1)

    @property
    def value(self) -> float:
        """What the method maximises: the edge ratio of the worse side, or else the gain."""
        return self._value

    def _side(self, index: int) -> list[int]:
        vertices: list[int] = np.sort(
            self._order[self._bounds[index] : self._bounds[index + 1]]
        ).tolist()
        return vertices

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Split):
            return NotImplemented
        return (self.value, self.left, self.right) == (other.value, other.left, other.right)

    def __hash__(self) -> int:
        return hash(self._value)

    def __repr__(self) -> str:
        start, middle, end = self._bounds
        return f"<Split into {middle - start} and {end - middle} vertices, value {self.value:.6g}>"


class DivisiveClustering(Clustering):
    """A clustering made by splitting, with the hierarchy that led to it."""

    _order: Ids  # the vertices, such that each side of each split is a slice
    _bounds: Ids  # for each split: start, middle and end in that order
    _values: Floats

    @cached_property
    def splits(self) -> list[Split]:
        """Parents first, and otherwise best first. The first k - 1 leave k communities."""
        return [
            Split(self._order, start, middle, end, value)
            for (start, middle, end), value in zip(
                self._bounds.tolist(), self._values.tolist(), strict=True
            )
        ]

    @cached_property
    def dendrogram(self) -> igraph.VertexDendrogram:
        """The hierarchy: `as_clustering(k)` gives what the first k - 1 splits leave.

        igraph needs all n - 1 merges, so below the communities it goes on in an arbitrary order.
        """
        n = self.n
        node_from = self._order.tolist()  # by position: the node of the slice that starts there
        merges = []
        starts = [0, *sorted(self._bounds[:, 1].tolist())]
        inner = (
            (start, position)
            for start, end in zip(starts, [*starts[1:], n], strict=True)
            for position in range(start + 1, end)
        )
        for start, middle in (*inner, *self._bounds[::-1, :2].tolist()):
            merges.append((node_from[start], node_from[middle]))
            node_from[start] = n + len(merges) - 1
        return _Dendrogram(self.graph, merges, len(self), self._modularity_params)


class DivisiveSearchClustering(DivisiveClustering, SearchClustering):
    """The result of a heuristic that splits."""


class ExactClustering(Clustering):
    """The result of a method that calls a solver.

    Attributes:
        is_optimal: Whether it is proven, to the solver's tolerances. For a divisive method, that
            every split is the best, and that no further one is due.
        upper_bound: What no partition's quality exceeds, or None where the method has no bound.
    """

    is_optimal: bool = False
    upper_bound: float | None = None


class DivisiveExactClustering(DivisiveClustering, ExactClustering):
    """The result of a method that solves each split exactly."""


class RefinedClustering(ExactClustering):
    """The result of `community_refine`, which proves no optimum and has no bound.

    Attributes:
        seed: The seed used, or None if the method draws nothing.
    """

    seed: int | None = None


class _Dendrogram(igraph.VertexDendrogram):
    """Mends two faults of igraph's: it forgets a lone vertex, and plotting deletes its names."""

    def __init__(self, graph: igraph.Graph, *arguments: Any) -> None:
        super().__init__(graph, *arguments)
        self._nitems = graph.vcount()
        if self._nitems == 1:
            self._names: list[str] | None = ["0"]  # else igraph cannot format it

    def __plot__(self, *arguments: Any, **options: Any) -> Any:
        names = self._names
        try:
            return super().__plot__(*arguments, **options)
        finally:
            self._names = names

    def __reduce__(self) -> tuple[Any, ...]:
        # Stored as igraph's own class, so that no pickle depends on this private one.
        return igraph.VertexDendrogram, (self._graph, []), vars(self)


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` is what the call would return so far, or None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result

    def __str__(self) -> str:
        if self.result is None:
            return "interrupted before there was a result"
        return "the best result so far is this exception's .result"


class ExecutorLost(RuntimeError):
    """The executor or its whole cluster is gone. `result` is the best so far, or None."""

    result: Any = None


def make_result(
    kind: type[Result], network: Network, labels: Ids, resolution: float = 1.0, **attributes: Any
) -> Result:
    """`labels` run from 0 to k - 1."""
    membership = labels.tolist()
    # igraph computes modularity lazily and turns errors into None, so it gets both the value and
    # what it needs to recompute it.
    parameters = {"weights": network.weights, "resolution": resolution}
    if network.graph.ecount() <= _MOST_EDGES_FOR_IGRAPH:
        modularity = igraph_modularity(network, membership, resolution)
    else:
        inner, expected = _objectives.modularity(network, 1).terms(labels)
        modularity = inner - resolution * expected
    # igraph's constructor would go through the membership in Python, for a twentieth of the time
    # of a fast search.
    result = kind(igraph.Graph(), [], modularity, attributes, parameters)
    result._graph, result._membership = network.graph, membership
    result._len = int(labels.max(initial=-1)) + 1
    return result


def igraph_modularity(network: Network, membership: list[int], resolution: float) -> float:
    weights = None if network.weights is None else network.weights.tolist()
    return float(network.graph.modularity(membership, weights=weights, resolution=resolution))
