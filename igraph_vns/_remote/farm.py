"""One way to run tasks, whether on threads or on an executor."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from igraph_vns._core.budget import Budget, Cancelled
from igraph_vns._remote.pool import Pool
from igraph_vns._remote.task import Function, Task
from igraph_vns._results import ExecutorLost
from igraph_vns._workers import MAX_THREADS, Workers

if TYPE_CHECKING:
    from distributed import Client

AnyExecutor: TypeAlias = "Executor | Client"

_POLL = 0.05  # seconds
_OVERTIME = 1.0  # seconds past the time limit, after which nobody waits for an optional task


class Backend(Protocol):
    size: int  # the tasks that it runs at once
    losses: tuple[type[BaseException], ...]  # the errors that mean it is gone

    def submit(self, task: Task) -> Any: ...

    def check(self) -> None: ...

    def close(self, unfinished: list[Any]) -> None: ...


def require_executor(executor: Any) -> None:
    if executor is not None and not isinstance(executor, Executor) and not _is_dask(executor):
        raise TypeError(
            "executor must be a dask.distributed.Client or a concurrent.futures.Executor, "
            f"not {type(executor).__name__}"
        )


class Farm:
    """With an executor, each of `size` local threads waits for one task at a time. So a task
    starts as soon as it is sent, and the time that it is given is the time that is left."""

    def __init__(self, executor: Any, n_jobs: int, budget: Budget, shared: Any) -> None:
        self._budget = budget
        self._shared = shared
        self._unfinished: set[Any] = set()
        self._backend: Backend | None = None
        if _is_dask(executor):
            from igraph_vns._remote.dask import Cluster

            with _reporting(Cluster.losses):
                self._backend = Cluster(executor, shared)
        elif executor is not None:
            self._backend = Pool(executor, shared)
        self.size = n_jobs if self._backend is None else min(self._backend.size, MAX_THREADS)

    def call(self, function: Function, *arguments: Any, is_optional: bool = False) -> Any:
        """An optional task gives None if the time does not suffice for it."""
        budget, backend = self._budget, self._backend
        if is_optional and budget.remaining() <= 0:
            budget.note_cut()
            return None
        if backend is None:
            return function(self._shared, budget, *arguments)
        with _reporting(backend.losses):
            future = backend.submit(Task(function, budget.remaining(), arguments))
            self._unfinished.add(future)
            is_done = threading.Event()
            future.add_done_callback(lambda _: is_done.set())
            while not is_done.wait(_POLL) and not future.done():
                if budget.is_cancelled():
                    raise Cancelled
                if is_optional and budget.remaining() < -_OVERTIME:
                    budget.note_cut()
                    return None
                backend.check()
            outcome, was_cut = future.result()
        self._unfinished.discard(future)
        if isinstance(outcome, OSError):
            raise outcome
        if was_cut:
            budget.note_cut()
        return outcome

    def for_each(self, count: int, act: Callable[[int], object]) -> None:
        """`act` makes one `call`, and keeps its outcome, which then survives an exception."""
        workers = Workers(max(min(self.size, count), 1), self._budget, lambda: None)
        try:
            workers.map(lambda _, index: act(index), range(count))
        finally:
            workers.close()

    def close(self) -> None:
        """Stop whatever still runs."""
        if self._backend is not None:
            self._backend.close(list(self._unfinished))
            self._unfinished.clear()


def _is_dask(executor: Any) -> bool:
    dask = sys.modules.get("distributed")
    return dask is not None and isinstance(executor, dask.Client)


@contextmanager
def _reporting(losses: tuple[type[BaseException], ...]) -> Iterator[None]:
    try:
        yield
    except losses as error:
        raise ExecutorLost(
            f"the executor was lost: {str(error) or type(error).__name__}"
        ) from error
