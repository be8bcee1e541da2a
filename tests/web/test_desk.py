import asyncio
from threading import Event

import pytest
from fastapi import HTTPException

from bitextidx import BitextError
from bitextidx.web.cache import Cache
from bitextidx.web.desk import Desk
from bitextidx.web.effort import HEAVY, of_query


@pytest.fixture
def desk(sample_index):
    desk = Desk([sample_index])
    yield desk
    desk.close()


def test_light_work_passes_a_full_queue_of_heavy_work(desk):
    async def scenario():
        release = Event()
        heavy = []
        with pytest.raises(HTTPException, match="429"):
            for _ in range(1000):
                heavy.append(desk.start(HEAVY, lambda: release.wait(30)))
        assert await desk.start(1, lambda: "light") == "light"
        assert not any(future.done() for future in heavy)
        release.set()
        await asyncio.gather(*heavy)
        assert await desk.start(HEAVY, lambda: "again") == "again"

    asyncio.run(scenario())


def test_equal_requests_share_one_run_and_a_failure_is_not_kept(desk):
    runs = []

    def work():
        runs.append(1)
        if len(runs) == 1:
            raise BitextError("once")
        return b"answer"

    async def scenario():
        with pytest.raises(BitextError):
            await desk.remember("key", int, work, len)
        together = await asyncio.gather(*(desk.remember("key", int, work, len) for _ in range(5)))
        return [*together, await desk.remember("key", int, work, len)]

    assert asyncio.run(scenario()) == [b"answer"] * 6
    assert len(runs) == 2


def test_the_cache_drops_what_was_used_longest_ago():
    cache = Cache(10)
    cache.put("a", 1, 4)
    cache.put("b", 2, 4)
    cache.get("a")
    cache.put("c", 3, 4)
    cache.put("huge", 4, 11)
    assert list(map(cache.get, ["a", "b", "c", "huge"])) == [1, None, 3, None]


@pytest.mark.parametrize("query", ["the", "casa", "the house", "big|small", "perf*", "in * to"])
def test_the_effort_is_no_less_than_the_hits_and_no_more_than_the_commonest_word(desk, query):
    searcher = desk.memory(None).searcher
    assert searcher.search(query).total <= of_query(searcher, query) <= searcher.search("the").total


def test_a_wildcard_that_needs_the_whole_vocabulary_is_heavy(desk):
    assert of_query(desk.memory(None).searcher, "*tion") >= HEAVY
