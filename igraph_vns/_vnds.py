"""Chooses and runs the search for modularity or CPM, on arrays from a graph or from a matrix."""

from __future__ import annotations

from functools import partial

from igraph_vns._adapter import Ids
from igraph_vns._constraints import Constraints
from igraph_vns._core.constrained.tuned import Breeder as ConstrainedBreeder
from igraph_vns._core.modularity.tuned import Breeder
from igraph_vns._evolution import Plan
from igraph_vns._islands import evolve
from igraph_vns._modularity_paper import PaperVnds, VndsSettings
from igraph_vns._objectives import Quality
from igraph_vns._search import Engine, EngineMethod, Search
from igraph_vns._workers import LEAST_SHARED_SIZE


class Vnds(EngineMethod):
    """A subclass turns `labels` into a result."""

    def __init__(
        self,
        quality: Quality,
        search: Search,
        start: Ids | None,
        constraints: Constraints | None,
        settings: VndsSettings | None = None,
    ) -> None:
        self._quality = quality
        self._constraints = constraints
        engine: Engine
        if constraints is not None:
            if settings is not None:
                raise ValueError('the paper\'s variant takes no constraints; use variant="tuned"')
            engine = self._constrained(search, start, constraints)
        elif settings is not None:
            search.refuse_islands()
            engine = PaperVnds(quality.objective, search, settings, start)
        else:
            size, make = quality.graph.size, partial(Breeder, quality.objective)
            shared = make if size >= LEAST_SHARED_SIZE else None
            engine = evolve(Plan(quality.graph, make, start, _rounds(size), shared), search)
        super().__init__(engine)

    def quality(self) -> float:
        return self._quality.of(super().quality())

    def labels(self) -> Ids | None:
        if self._engine.best is None:
            return None
        labels = self._engine.best[0]
        return labels if self._constraints is None else self._constraints.of_vertices(labels)

    def _constrained(self, search: Search, start: Ids | None, constraints: Constraints) -> Engine:
        unit = 2 * self._quality.total_weight / self._quality.graph.n_vertices
        rounds = _rounds(self._quality.graph.size, least=2)
        if len(constraints.anchor_sizes) > 0:
            self._quality = self._quality.contracted(constraints.nodes, search.budget)
        make = partial(
            ConstrainedBreeder,
            self._quality.objective,
            anchor_sizes=constraints.anchor_sizes,
            limits=tuple(constraints.limits),
            unit=unit or 1.0,
        )
        start = None if start is None else constraints.of_nodes(start)
        return evolve(Plan(self._quality.graph, make, start, rounds), search)


def _rounds(size: int, least: int = 6) -> int:
    """The default, by the count of vertices and arcs. Graphs of a few thousand get the most:
    there, many rounds cost little and are what it takes to reach the optimum."""
    return max(least, min(70_000**2 // max(size, 1) ** 2, 10 + size // 7, 150))
