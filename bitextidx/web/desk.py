"""Where every request gets its index, and has its work done.

Work runs off the event loop, in one of two lanes, so a light request never queues behind a heavy
one. Equal requests share one run, and its result is kept for the next.
"""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, cast

from fastapi import HTTPException, Request

from bitextidx.errors import BitextError
from bitextidx.search.searcher import Search, Searcher
from bitextidx.web.cache import Cache
from bitextidx.web.effort import HEAVY
from bitextidx.web.memories import Memory, open_memories
from bitextidx.web.questions import Filtered

T = TypeVar("T")

MOST_HITS = 5_000_000
_CACHE_BYTES = 64 << 20
_ENTRY_BYTES = 4000  # what an entry's key and bookkeeping may take


class Lane:
    """Some threads, and a bounded queue for them."""

    def __init__(self, threads: int, room: int) -> None:
        self._pool = ThreadPoolExecutor(threads)
        self._room = room

    def admit(self) -> None:
        if self._room <= 0:
            raise HTTPException(429, "the server is busy. Try again soon.", {"Retry-After": "2"})

    def run(self, work: Callable[[], T]) -> asyncio.Future[T]:
        self._room -= 1
        future = asyncio.get_running_loop().run_in_executor(self._pool, work)
        future.add_done_callback(self._leave)
        return future

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def _leave(self, _: object) -> None:
        self._room += 1


class Desk:
    """Used from the event loop alone, so it needs no locks."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._memories = open_memories(folders)
        self.light = Lane(threads=4, room=512)
        self.heavy = Lane(threads=min(max((os.cpu_count() or 1) // 2, 1), 4), room=64)
        self._cache = Cache(_CACHE_BYTES)
        self._running: dict[Hashable, asyncio.Future[Any]] = {}

    def close(self) -> None:
        self.light.close()
        self.heavy.close()

    def memories(self) -> dict[str, Memory]:
        """All of them by name, as they are now."""
        for memory in self._memories.values():
            if memory.refresh():
                self._cache.clear()
        return self._memories

    def memory(self, name: str | None) -> Memory:
        """The one of that name, or the first."""
        memories = self.memories()
        if name is not None and name not in memories:
            choices = ", ".join(memories)
            raise HTTPException(404, f"there is no index '{name}'. Choose from: {choices}")
        return memories[name or next(iter(memories))]

    def without_paths(self, message: str) -> str:
        """An error's message for a visitor, who knows an index by its name alone."""
        for memory in self._memories.values():
            for ending in (":", os.sep):
                if message.startswith(f"{memory.folder}{ending}"):
                    return memory.name + message.removeprefix(str(memory.folder))
        return message

    def start(self, effort: int, work: Callable[[], T]) -> asyncio.Future[T]:
        """Queue work that goes through about `effort` hits."""
        _check_effort(effort)
        lane = self.heavy if effort >= HEAVY else self.light
        lane.admit()
        return lane.run(work)

    async def remember(
        self,
        key: Hashable,
        effort: Callable[[], int],
        work: Callable[[], T],
        size: Callable[[T], int],
    ) -> T:
        """The result of the work, or of an earlier run. The key must hold the searcher."""
        if (known := self._cache.get(key)) is not None:
            return cast(T, known)

        def keep(future: asyncio.Future[T]) -> None:
            del self._running[key]
            if not future.cancelled() and future.exception() is None:
                self._cache.put(key, future.result(), size(future.result()) + _ENTRY_BYTES)

        if key not in self._running:
            self._running[key] = self.start(effort(), work)
            self._running[key].add_done_callback(keep)
        return cast(T, await asyncio.shield(self._running[key]))

    async def ranked(self, searcher: Searcher, question: Filtered) -> Search:
        """The search with its translations counted, so that its pages are light work."""

        def rank() -> Search:
            search = find(searcher, question)
            search.ranking()
            return search

        def size(search: Search) -> int:
            return 64 * search.total + 600 * len(search.ranking().translations) + 100_000

        return await self.remember(
            (searcher, question.q, question.lang, question.exact, question.filters()),
            lambda: question.effort(searcher),
            rank,
            size,
        )


def desk_of(request: Request) -> Desk:
    return cast(Desk, request.app.state.desk)


def find(searcher: Searcher, question: Filtered) -> Search:
    search = searcher.search(
        question.q, lang=question.lang, exact=question.exact, filters=question.filters()
    )
    _check_effort(search.total)
    return search


def _check_effort(hits: int) -> None:
    if hits > MOST_HITS:
        raise BitextError(
            f"the query is too broad: it has to go through more than {MOST_HITS:,} hits. "
            "Add a rarer word, or use the command line."
        )
