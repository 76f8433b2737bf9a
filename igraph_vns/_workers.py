"""Threads that each own a kernel's workspace."""

from __future__ import annotations

import heapq
import itertools
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Generic, TypeVar

from igraph_vns._arguments import checked_integer
from igraph_vns._core.budget import Budget, Cancelled
from igraph_vns._core.crew import Crew

Workspace = TypeVar("Workspace")
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

MAX_THREADS = 1024
LEAST_SHARED_SIZE = 1_000_000  # the vertices and arcs of a graph that is worth a crew
_LARGEST_CREW = 8


def count_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def count_threads(n_jobs: int) -> int:
    n_jobs = checked_integer("n_jobs", n_jobs)
    if n_jobs == -1:
        return count_cores()
    if n_jobs < 1:
        raise ValueError(f"n_jobs must be at least 1, or -1 for all cores, not {n_jobs}")
    return min(n_jobs, MAX_THREADS)


class Workers(Generic[Workspace]):
    """Runs tasks on up to `n_jobs` threads, the calling one among them.

    A task must give the same outcome in any workspace: that is what lets a seed replay whatever
    the number of threads. After an exception, the workers are of no further use.
    """

    def __init__(self, n_jobs: int, budget: Budget, make: Callable[[], Workspace]) -> None:
        self.workspaces = [make() for _ in range(n_jobs)]
        self._budget = budget
        self._pool = ThreadPoolExecutor(max(n_jobs - 1, 1), "igraph_vns")
        self._waiting: list[tuple[float, int, Callable[[Workspace], None]]] = []
        self._arrivals = itertools.count()
        self._n_unfinished = 0
        self._failed = False
        self._changed = threading.Condition()

    def __len__(self) -> int:
        return len(self.workspaces)

    def add(self, task: Callable[[Workspace], None], urgency: float = 0) -> None:
        """Queue a task for `run`. A running task may add others."""
        with self._changed:
            heapq.heappush(self._waiting, (-urgency, next(self._arrivals), task))
            self._n_unfinished += 1
            self._changed.notify()

    def run(self) -> None:
        """Do all tasks, the most urgent first. None is running when this returns or raises."""
        helpers = []
        try:
            for workspace in self.workspaces[1:]:
                helpers.append(self._start(workspace))
            self._work(self.workspaces[0])
        except BaseException:
            self._fail()
            raise
        finally:
            wait(helpers)
        for helper in helpers:
            helper.result()
        if self._failed:  # without an error, so from outside
            raise Cancelled

    def map(
        self, task: Callable[[Workspace, Item], Outcome], items: Sequence[Item]
    ) -> list[Outcome]:
        if len(self) == 1 or len(items) < 2:
            return [task(self.workspaces[0], item) for item in items]
        outcomes: dict[int, Outcome] = {}

        def note(index: int, workspace: Workspace) -> None:
            outcomes[index] = task(workspace, items[index])

        for index in range(len(items)):
            self.add(partial(note, index))
        self.run()
        return [outcomes[index] for index in range(len(items))]

    def close(self) -> None:
        """Stop the threads and free the workspaces."""
        self._pool.shutdown()
        self._waiting.clear()
        self.workspaces.clear()

    def _start(self, workspace: Workspace) -> Future[None]:
        try:
            return self._pool.submit(self._work, workspace)
        except RuntimeError as error:
            raise MemoryError("no further thread could be started; lower n_jobs") from error

    def _work(self, workspace: Workspace) -> None:
        try:
            while task := self._take():
                task(workspace)
                with self._changed:
                    self._n_unfinished -= 1
                    if self._n_unfinished == 0:
                        self._changed.notify_all()
        except Cancelled:
            self._fail()  # the thread that cancelled has the error to report
        except BaseException:
            self._fail()
            raise

    def _take(self) -> Callable[[Workspace], None] | None:
        with self._changed:
            while self._n_unfinished > 0 and not self._failed:
                if self._waiting:
                    return heapq.heappop(self._waiting)[2]
                self._changed.wait(0.1)  # short waits let Ctrl-C through on every platform
        return None

    def _fail(self) -> None:
        self._failed = True
        self._budget.cancel()


def map_on_threads(
    n_jobs: int, budget: Budget, task: Callable[[Item], Outcome], items: Sequence[Item]
) -> list[Outcome]:
    """For one batch of tasks that need no workspace."""
    workers = Workers(max(min(n_jobs, len(items)), 1), budget, lambda: None)
    try:
        return workers.map(lambda _, item: task(item), items)
    finally:
        workers.close()


def with_crew(n_jobs: int, budget: Budget, task: Callable[[Crew], Outcome]) -> Outcome:
    """For one task, whose kernel shares its steps among the threads."""
    size = min(n_jobs, count_cores(), _LARGEST_CREW)  # each hand adds work
    crew = Crew(size, budget)
    outcomes = []

    def lead() -> None:
        try:
            outcomes.append(task(crew))
        finally:
            crew.dismiss()

    map_on_threads(size, budget, lambda role: role(), [lead] + [crew.serve] * (size - 1))
    return outcomes[0]
