"""Shares the parts of an edge-ratio hierarchy between threads, without changing any split."""

from __future__ import annotations

import itertools
from functools import partial
from typing import Any

import numpy as np

from igraph_vns._core.edge_ratio.splitter import Splitter
from igraph_vns._core.edge_ratio.tuned import N_STARTS, TunedSplitter
from igraph_vns._divisive import Parts
from igraph_vns._workers import Workers


def split_parts(
    workers: Workers[Any], shares_starts: bool, least_shared: int, parts: Parts, recursively: bool
) -> Parts:
    """A splitter for `grow`. `shares_starts` says whether a search consists of several starts."""
    if len(workers) == 1:
        opened: Parts = workers.workspaces[0].split_parts(parts, recursively)
        return opened
    tasks = _Tasks(
        workers, shares_starts, least_shared, recursively, int(np.sum(parts[:, 1] - parts[:, 0]))
    )
    tasks.add(parts)
    workers.run()
    return np.concatenate([parts[:0], *tasks.opened])


class _Tasks:
    """A large part is searched once, with a task for each start, and before all smaller parts.
    Small parts go in batches, with everything below them, and fill the gaps."""

    def __init__(
        self,
        workers: Workers[Any],
        shares_starts: bool,
        least_shared: int,
        recursively: bool,
        n_vertices: int,
    ) -> None:
        self.opened: list[Parts] = []
        self._workers = workers
        self._shares_starts = shares_starts
        self._recursively = recursively
        self._large = max(n_vertices / (8 * len(workers)), least_shared)
        self._very_large = max(n_vertices / len(workers), least_shared)
        self._batch_size = max(self._large / 8, least_shared)

    def add(self, parts: Parts) -> None:
        sizes = parts[:, 1] - parts[:, 0]
        for part in parts[sizes > self._large]:
            size = part[1] - part[0]
            if self._shares_starts and size > self._very_large:
                self._add_starts(part)
            else:
                self._workers.add(partial(self._search, part[None], False), size)
        is_small = (sizes > 1) & (sizes <= self._large)
        batch_numbers = np.cumsum(sizes[is_small]) // self._batch_size
        for batch in np.split(parts[is_small], np.flatnonzero(np.diff(batch_numbers)) + 1):
            if len(batch) > 0:
                largest = np.max(batch[:, 1] - batch[:, 0])
                self._workers.add(partial(self._search, batch, self._recursively), largest)

    def _add_starts(self, part: Parts) -> None:
        found = {}
        n_done = itertools.count(1)

        def run_start(index: int, splitter: TunedSplitter) -> None:
            found[index] = splitter.run_start(*bounds, index)
            if next(n_done) == N_STARTS:
                starts = (found.pop(index) for index in range(N_STARTS))
                self._follow(splitter.finish_search(*bounds, starts))

        bounds: tuple[int, int, int] = tuple(part)
        for index in range(N_STARTS):
            self._workers.add(partial(run_start, index), part[1] - part[0])

    def _search(self, parts: Parts, recursively: bool, splitter: Splitter) -> None:
        self._follow(splitter.split_parts(parts, recursively))

    def _follow(self, opened: Parts) -> None:
        if not self._recursively:
            self.opened.append(opened)
        elif len(opened) > 0:
            self.add(opened)
