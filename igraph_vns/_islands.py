"""Several populations that evolve apart, and pass on their best members between epochs."""

from __future__ import annotations

import copy

from igraph_vns._core.budget import Budget
from igraph_vns._evolution import FIRST_LIFETIME, Evolution, Lineage, Plan, Solution
from igraph_vns._population import exceeds
from igraph_vns._remote.farm import Farm
from igraph_vns._search import Draws, Engine, Search

_EPOCH_WORK = 2_000_000  # rounds times the graph's vertices and arcs: about a second
_LONGEST_EPOCH = 25  # rounds


def evolve(plan: Plan, search: Search) -> Engine:
    """The engine for a population search: on threads, or as islands."""
    if search.has_islands:
        return Islands(plan, search)
    lineage = Lineage(Draws(search.kernel_seed))

    def rounds_left(index: int) -> float:
        return search.rounds_left(index, plan.default_rounds)

    return Evolution(plan, lineage, search.budget, search.n_jobs, rounds_left)


class Islands:
    """An epoch is one task for each island, which takes its whole state along and brings it back.

    So workers keep nothing that could be lost, and it does not matter which of them runs what.
    """

    def __init__(self, plan: Plan, search: Search) -> None:
        self.best: Solution | None = None
        self._plan = plan
        self._search = search
        self._farm = Farm(search.executor, search.n_jobs, search.budget, plan)
        search.n_islands = count = search.n_islands or self._farm.size
        seed = search.kernel_seed
        self._lineages = [Lineage(Draws(seed + (island << 64))) for island in range(count)]
        self._n_epochs = 0

    def run_round(self, index: int) -> bool:
        """A whole epoch."""
        before, count = self.best, len(self._lineages)
        left = self._search.rounds_left(index, self._plan.default_rounds) if index > 0 else 1
        length = min(_EPOCH_WORK // max(self._plan.graph.size, 1), _LONGEST_EPOCH)
        length = max(int(min(FIRST_LIFETIME if index == 1 else length, left)), 1)
        # The distance doubles from epoch to epoch, so news reaches all islands in log2(count).
        distance = 2 ** (self._n_epochs % max((count - 1).bit_length(), 1))
        bests = [lineage.best if count > 1 else None for lineage in self._lineages]
        rounds, reached = range(index, index + length), [index]

        def run(island: int) -> None:
            arguments = self._lineages[island], bests[island - distance], rounds, left
            outcome = self._farm.call(_epoch, *arguments, is_optional=index + island > 0)
            if outcome is not None:
                self._lineages[island], last = outcome
                reached.append(last)

        try:
            self._farm.for_each(count, run)
        finally:
            for found in (lineage.best for lineage in self._lineages):
                if found is not None and (self.best is None or exceeds(found[1], self.best[1])):
                    self.best = found
        self._n_epochs += 1
        self._search.count_rounds_up_to(max(reached))
        return self.best is not before

    def has_converged(self, rounds: int, stalled: int) -> bool:
        return rounds >= self._plan.default_rounds

    def close(self) -> None:
        self._farm.close()
        self._lineages.clear()


def _epoch(
    plan: Plan,
    budget: Budget,
    lineage: Lineage,
    migrant: Solution | None,
    rounds: range,
    left: float,
) -> tuple[Lineage, int]:
    """Return the new state and the last round. The old state stays, for the task may run again."""
    lineage = copy.deepcopy(lineage)
    evolution = Evolution(plan, lineage, budget, 1, lambda index: left - (index - rounds.start))
    try:
        if migrant is not None:
            evolution.welcome(migrant)
        for index in rounds:
            evolution.run_round(index)
            if budget.cut_short():
                break
    finally:
        evolution.close()
    return lineage, index
