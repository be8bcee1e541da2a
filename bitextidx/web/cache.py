"""Keeps the results that were used last, up to a number of bytes."""

from __future__ import annotations

import asyncio
from collections import OrderedDict
from collections.abc import Awaitable, Callable, Hashable
from functools import partial
from typing import Generic, TypeVar

T = TypeVar("T")


class Cache(Generic[T]):
    """For one event loop. Requests for a result that is still being made wait for that one."""

    def __init__(self, capacity: int, weigh: Callable[[T], int]) -> None:
        self._capacity = capacity
        self._weigh = weigh
        self._kept: OrderedDict[Hashable, T] = OrderedDict()
        self._running: dict[Hashable, asyncio.Future[T]] = {}
        self._size = 0

    async def get(self, key: Hashable, make: Callable[[], Awaitable[T]]) -> T:
        if key in self._kept:
            self._kept.move_to_end(key)
            return self._kept[key]
        if key not in self._running:
            self._running[key] = asyncio.ensure_future(make())
            self._running[key].add_done_callback(partial(self._keep, key))
        return await asyncio.shield(self._running[key])

    def clear(self) -> None:
        self._kept.clear()
        self._size = 0

    def _keep(self, key: Hashable, done: asyncio.Future[T]) -> None:
        del self._running[key]
        if done.cancelled() or done.exception() or self._weigh(done.result()) > self._capacity:
            return
        self._kept[key] = done.result()
        self._size += self._weigh(done.result())
        while self._size > self._capacity:
            self._size -= self._weigh(self._kept.popitem(last=False)[1])
