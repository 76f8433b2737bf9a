"""Evolves populations of partitions. The objective lives in the breeder, which is a parameter."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from igraph_vns._adapter import Ids
from igraph_vns._core.budget import Budget
from igraph_vns._core.graph import Graph
from igraph_vns._core.overlay import EdgeSample
from igraph_vns._population import Member, Population, exceeds
from igraph_vns._search import Search
from igraph_vns._workers import Workers

Solution = tuple[Ids, float]

_BROOD = 8  # the partitions made in one round; more threads than this have nothing to do
_FIRST_POPULATION = 5  # small, so that a good result comes early
_FIRST_LIFETIME = 3  # rounds
_LEAST_RESTART = 50  # rounds; with fewer left, a population grows instead of starting anew
_LARGEST_POPULATION = 96
_MOST_LABELS = 250_000_000  # that a population may hold, at 4 bytes each
_NICHE = 0.5  # at the start of an epoch; it shrinks to nothing at the end
_SAMPLED_EDGES = 8192


class Breeder(Protocol):
    def evaluate(self, labels: Ids, /) -> Solution: ...

    def descend(self, seed: int, thorough: bool) -> Solution: ...

    def improve(self, seed: int, labels: Ids, /) -> Solution: ...

    def recombine(self, seed: int, parents: Sequence[Ids], thorough: bool) -> Solution: ...


Task = Callable[[Breeder], Solution]


class Evolution:
    """A search in epochs, each with a new population that is as large as the budget can ripen.

    The best of earlier epochs joins only halfway, so that it does not shape the new population.
    """

    def __init__(
        self,
        graph: Graph,
        search: Search,
        make: Callable[[Budget], Breeder],
        start: Ids | None,
        default_rounds: int,
    ) -> None:
        self.best: Solution | None = None
        self._graph = graph
        self._search = search
        self._start = start
        self._workers = Workers(
            min(search.n_jobs, _BROOD), search.budget, partial(make, search.budget)
        )
        self._default_rounds = default_rounds
        self._sample = EdgeSample(graph, _SAMPLED_EDGES)
        self._population = Population(_FIRST_POPULATION)
        self._champion: Member | None = None  # of the earlier epochs, until it has joined
        self._age = 0  # of the epoch, in rounds
        self._lifetime = _FIRST_LIFETIME

    def run_round(self, index: int) -> bool:
        if index == 0:
            return self._breed(self._first_tasks())
        if self._graph.n_vertices == 0:
            return False
        if self._age >= self._lifetime:
            self._begin_epoch(index)
        if self._champion is not None and 2 * self._age >= self._lifetime:
            self._population.offer(self._champion, 0)
            self._champion = None
        self._age += 1

        improved = False
        n_founders = min(self._population.vacancies(), _BROOD)
        if n_founders > 0:
            thorough = self._population.capacity > _FIRST_POPULATION
            improved = self._breed([self._founder(thorough) for _ in range(n_founders)])
        # The thorough ones go first, so that threads end together.
        n_children = _BROOD - n_founders
        return self._breed([self._child(2 * i < n_children) for i in range(n_children)]) or improved

    def has_converged(self, rounds: int, stalled: int) -> bool:
        return rounds >= self._default_rounds

    def close(self) -> None:
        self._workers.close()
        self._population.members.clear()

    def _first_tasks(self) -> list[Task]:
        start = self._start
        if start is None:
            return [self._founder(False)]
        self.best = self._workers.workspaces[0].evaluate(start)
        seed = self._search.draw_seed()
        return [lambda breeder: breeder.improve(seed, start)]

    def _founder(self, thorough: bool) -> Task:
        seed = self._search.draw_seed()
        return lambda breeder: breeder.descend(seed, thorough)

    def _child(self, thorough: bool) -> Task:
        pool = list(self._population.members)
        count = min(2 + self._search.draw_below(2), len(pool))
        parents = [pool.pop(self._search.draw_below(len(pool))) for _ in range(count)]
        if self._population.capacity <= _BROOD:  # too short a run to wait for a weaker line
            parents.sort(key=lambda parent: -parent.value)
        seed = self._search.draw_seed()
        return lambda breeder: breeder.recombine(seed, [p.labels for p in parents], thorough)

    def _breed(self, tasks: list[Task]) -> bool:
        before = self.best
        finished: dict[int, Member] = {}

        def carry_out(breeder: Breeder, index: int) -> None:
            if self.best is None or not self._search.budget.cut_short():
                labels, value = tasks[index](breeder)
                finished[index] = Member(labels, value, self._sample.signature(labels))

        try:
            self._workers.map(carry_out, range(len(tasks)))
        finally:  # after Ctrl-C too, what was finished counts
            for _, member in sorted(finished.items()):
                self._population.offer(member, _NICHE * (1 - self._age / self._lifetime))
                if self.best is None or exceeds(member.value, self.best[1]):
                    self.best = member.labels, member.value
        return self.best is not before

    def _begin_epoch(self, index: int) -> None:
        """A population of p ripens in about p * p children."""
        assert self.best is not None
        rounds = min(self._search.rounds_left(index, self._default_rounds), 1e9)
        affordable = _MOST_LABELS // self._graph.n_vertices
        largest = max(min(_LARGEST_POPULATION, affordable), _FIRST_POPULATION)
        capacity = min(int(math.sqrt(_BROOD * rounds)), largest)
        self._age = 0
        self._lifetime = max(math.ceil(min(rounds, capacity * capacity / _BROOD * 1.5)), 1)
        if rounds >= _LEAST_RESTART:
            self._champion = Member(*self.best, self._sample.signature(self.best[0]))
            self._population = Population(capacity)
        elif capacity > _BROOD:
            self._population.capacity = max(capacity, self._population.capacity)
