"""A task as a worker sees it, and the way to stop one that is running."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from igraph_vns._core.budget import Budget

# Takes what all tasks share, a budget, and its own arguments. It must pickle by its name.
Function = Callable[..., Any]

_running: ContextVar[Task | None] = ContextVar("igraph_vns task", default=None)


class Task:
    def __init__(self, function: Function, seconds: float, arguments: tuple[Any, ...]) -> None:
        self.name = f"igraph_vns-{function.__name__.strip('_')}"
        self._function = function
        self._seconds = seconds
        self._arguments = arguments
        self._budgets: list[Budget] = []
        self._is_stopped = False

    def run(self, shared: Any) -> tuple[Any, bool, bool]:
        """The outcome, whether the clock cut it short, and whether it was overdue.

        An `OSError` comes as the outcome, for one that is raised means a broken connection.
        """
        token = _running.set(self)
        try:
            budget = new_budget(self._seconds)
            outcome = self._function(shared, budget, *self._arguments)
            return outcome, budget.cut_short(), budget.is_overdue()
        except OSError as error:
            return error, False, False
        finally:
            _running.reset(token)

    def stop(self) -> None:
        """From any thread."""
        self._is_stopped = True
        for budget in self._budgets:
            budget.cancel()


def new_budget(time_limit: float | None) -> Budget:
    """Within a task, it is cancelled when that is stopped."""
    budget, task = Budget(time_limit), _running.get()
    if task is not None:
        task._budgets.append(budget)
        if task._is_stopped:
            budget.cancel()
    return budget
