"""A Dask cluster. This is the only module that imports Dask."""

from __future__ import annotations

import asyncio
import contextlib
import threading
import time
import uuid
from concurrent.futures import CancelledError
from typing import Any

import distributed

from igraph_vns._remote.task import Task

PATIENCE = 15.0  # seconds without any worker, after which the cluster counts as lost

_GRACE = 0.3  # seconds for tasks to stop


class Cluster:
    """The graph travels in a plugin. Unlike scattered data, that reaches workers that join or
    restart later, and the memory manager does not drop its copies between tasks."""

    losses: tuple[type[BaseException], ...] = (
        distributed.KilledWorker,
        distributed.client.ClosedClientError,
        CancelledError,
        asyncio.CancelledError,
        OSError,
    )

    def __init__(self, client: Any, shared: Any) -> None:
        self._client = client
        self._name = f"igraph_vns-{uuid.uuid4().hex}"
        self._lock = threading.Lock()
        self._checked = self._last_seen = time.monotonic()
        self._require_client()
        self.size: int = max(sum(client.nthreads().values()), 1)
        try:
            client.register_plugin(_Host(shared), name=self._name)
        except BaseException:
            self.close([])
            raise

    def submit(self, task: Task) -> Any:
        self._require_client()
        key = f"{task.name}-{uuid.uuid4().hex}"
        return self._client.submit(_run, task, self._name, key=key)

    def check(self) -> None:
        """Dask itself would wait for workers for ever."""
        self._require_client()
        with self._lock:
            if time.monotonic() < self._checked + 1:
                return
            self._checked = time.monotonic()
        if self._client.nthreads():
            self._last_seen = time.monotonic()
        elif time.monotonic() > self._last_seen + PATIENCE:
            raise ConnectionError(f"it has had no worker for {PATIENCE:g} seconds")

    def close(self, unfinished: list[Any]) -> None:
        if self._client.status == "running":
            with contextlib.suppress(ValueError, *self.losses):
                self._client.cancel(unfinished)
                self._client.unregister_worker_plugin(self._name)

    def _require_client(self) -> None:
        if self._client.status != "running":
            raise ConnectionError(f"its client is {self._client.status}")


class _Host(distributed.WorkerPlugin):
    """One search on one worker."""

    def __init__(self, shared: Any) -> None:
        self.shared = shared
        self.tasks: set[Task] = set()
        self.is_closed = False

    async def teardown(self, worker: Any) -> None:
        self.is_closed, deadline = True, time.monotonic() + _GRACE
        for task in list(self.tasks):
            task.stop()
        while self.tasks and time.monotonic() < deadline:
            await asyncio.sleep(0.005)


def _run(task: Task, name: str) -> Any:
    """A task that is stopped because its worker is closing has to run again on another."""
    host: Any = distributed.get_worker().plugins.get(name)
    if host is None or host.is_closed:
        raise distributed.Reschedule
    host.tasks.add(task)
    try:
        return task.run(host.shared)
    except Exception:
        if host.is_closed:
            raise distributed.Reschedule from None
        raise
    finally:
        host.tasks.discard(task)
