"""Threads that each own a kernel's workspace."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from igraph_vns._core.budget import Budget, Cancelled

Workspace = TypeVar("Workspace")
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Workers(Generic[Workspace]):
    """Runs tasks on up to `n_jobs` threads, the calling one among them.

    A task must give the same outcome in any workspace: that is what lets a seed replay whatever
    the number of threads.
    """

    def __init__(self, n_jobs: int, budget: Budget, make: Callable[[], Workspace]) -> None:
        self.workspaces = [make() for _ in range(n_jobs)]
        self._budget = budget
        self._pool = ThreadPoolExecutor(n_jobs - 1, "igraph_vns") if n_jobs > 1 else None

    def __len__(self) -> int:
        return len(self.workspaces)

    def map(
        self, task: Callable[[Workspace, Item], Outcome], items: Sequence[Item]
    ) -> list[Outcome]:
        """The outcomes in order. No task is still running when this returns or raises."""
        if self._pool is None or len(items) < 2:
            return [task(self.workspaces[0], item) for item in items]
        outcomes: dict[int, Outcome] = {}
        waiting = list(enumerate(items))[::-1]

        def drain(workspace: Workspace) -> None:
            try:
                while entry := _pop(waiting):
                    outcomes[entry[0]] = task(workspace, entry[1])
            except Cancelled:
                pass  # the thread that cancelled has the error to report
            except BaseException:
                waiting.clear()
                self._budget.cancel()
                raise

        helpers = []
        try:
            for workspace in self.workspaces[1 : len(items)]:
                helpers.append(self._pool.submit(drain, workspace))
            drain(self.workspaces[0])
            # Waiting in short steps lets Ctrl-C through on every platform.
            while wait(helpers, 0.1).not_done:
                pass
        except BaseException:
            waiting.clear()
            self._budget.cancel()
            wait(helpers)
            raise
        for helper in helpers:
            helper.result()
        return [outcomes[index] for index in range(len(items))]

    def close(self) -> None:
        """Stop the threads and free the workspaces."""
        if self._pool is not None:
            self._pool.shutdown()
        self.workspaces.clear()


def _pop(shared: list[Item]) -> Item | None:
    try:
        return shared.pop()
    except IndexError:
        return None
