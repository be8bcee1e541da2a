"""Where a build's tasks run. This is all that differs between a local build and a cluster's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from bitextidx.indexing.partitions import Partition
from bitextidx.progress import Progress


class Workers(Protocol):
    def submit(
        self, task: Callable[..., object], partition: Partition, *arguments: object
    ) -> object:
        """Start `task(partition, *arguments, jobs, progress)`, and return a ticket for its result.

        A ticket may be an argument of a later task, which then gets the result.
        """

    def result(self, ticket: object) -> Any:
        """Wait for a task."""

    def capacity(self) -> int:
        """How many tasks are worth having under way. That bounds the text in memory."""


@dataclass(frozen=True)
class ThisProcess:
    """Runs each task at once, on `jobs` threads. A ticket is the result itself."""

    jobs: int
    progress: Progress

    def submit(
        self, task: Callable[..., object], partition: Partition, *arguments: object
    ) -> object:
        return task(partition, *arguments, self.jobs, self.progress)

    def result(self, ticket: object) -> Any:
        return ticket

    def capacity(self) -> int:
        return 1
