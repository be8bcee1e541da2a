"""Where every request gets its index, and has its work done.

Work runs off the event loop, in one of two lanes, so a light request never queues behind a heavy
one. Results are kept under keys that hold their searcher, so none outlives a change to its index.
"""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar, cast

from fastapi import HTTPException, Request

from bitextidx.errors import BitextError
from bitextidx.search.searcher import Search, Searcher
from bitextidx.web.cache import Cache
from bitextidx.web.effort import HEAVY
from bitextidx.web.memories import Memory, open_memories
from bitextidx.web.questions import Filtered

T = TypeVar("T")

MOST_HITS = 5_000_000
_ANSWER_BYTES = 24_000_000
_SEARCH_BYTES = 40_000_000
_KEY_BYTES = 4000  # what an answer's question may take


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
        self.answers = Cache[bytes](_ANSWER_BYTES, lambda body: len(body) + _KEY_BYTES)
        self._searches = Cache(_SEARCH_BYTES, _weight)

    def close(self) -> None:
        self.light.close()
        self.heavy.close()

    def memories(self) -> dict[str, Memory]:
        """All of them by name, as they are now."""
        for memory in self._memories.values():
            if memory.refresh():
                self.answers.clear()
                self._searches.clear()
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

    async def with_ranking(
        self, searcher: Searcher, question: Filtered, use: Callable[[Search], T]
    ) -> T:
        """Call `use` on the question's search. A heavy one is ranked first and kept, so that its
        other pages are light work."""
        effort = question.effort(searcher)
        if effort < HEAVY:
            return await self.start(effort, lambda: use(find(searcher, question)))

        def rank() -> Search:
            search = find(searcher, question)
            search.ranking()
            return search

        key = (searcher, question.q, question.lang, question.exact, question.filters())
        search = await self._searches.get(key, lambda: self.start(effort, rank))
        return await self.start(0, lambda: use(search))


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


def _weight(search: Search) -> int:
    """About how many bytes a ranked search holds: its hits, its spots and its sets of words."""
    return 48 * search.total + 1000 * len(search.ranking().translations) + 100_000
