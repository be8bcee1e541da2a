"""Keeps the results that were used last, up to a number of bytes."""

from __future__ import annotations

import asyncio
from collections import OrderedDict
from collections.abc import Awaitable, Callable, Hashable
from functools import partial
from typing import Generic, TypeVar

T = TypeVar("T")


class _Shelf(Generic[T]):
    """Drops what was used longest ago."""

    def __init__(self, capacity: int) -> None:
        self.kept: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        self._room = capacity
        self._capacity = capacity

    def put(self, key: Hashable, result: T, size: int) -> None:
        if size <= self._capacity:
            self.kept[key] = result, size
            self._room -= size
            while self._room < 0:
                self._room += self.kept.popitem(last=False)[1][1]


class Cache(Generic[T]):
    """For one event loop. Requests for a result that is still being made wait for that one."""

    def __init__(self, small: int, large: int, least_large: int, weigh: Callable[[T], int]) -> None:
        """Results of `least_large` bytes or more took longest to make. They have `large` bytes to
        themselves, so that a flood of small ones, which share `small`, cannot drive them out."""
        self._capacities = small, large
        self._least_large = least_large
        self._weigh = weigh
        self._running: dict[Hashable, asyncio.Future[T]] = {}
        self.clear()

    async def get(self, key: Hashable, make: Callable[[], Awaitable[T]]) -> T:
        for shelf in self._shelves:
            if kept := shelf.kept.get(key):
                shelf.kept.move_to_end(key)
                return kept[0]
        running = self._running.get(key)
        if running is None:
            running = self._running[key] = asyncio.ensure_future(make())
            running.add_done_callback(partial(self._keep, key))
        return await asyncio.shield(running)

    def clear(self) -> None:
        self._shelves = [_Shelf[T](capacity) for capacity in self._capacities]

    def _keep(self, key: Hashable, done: asyncio.Future[T]) -> None:
        del self._running[key]
        if not done.cancelled() and not done.exception():
            size = self._weigh(done.result())
            self._shelves[size >= self._least_large].put(key, done.result(), size)
