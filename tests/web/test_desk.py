import asyncio
from threading import Event

import pytest
from fastapi import HTTPException

from bitextidx.web.desk import Desk
from bitextidx.web.effort import HEAVY, of_query
from bitextidx.web.questions import Spot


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


def test_the_pages_of_a_heavy_query_share_one_search(desk):
    searcher = desk.memory(None).searcher

    async def scenario():
        pages = [Spot(q="*tion", skip=skip) for skip in (0, 20)]
        return [await desk.with_ranking(searcher, page, lambda search: search) for page in pages]

    first, second = asyncio.run(scenario())
    assert first is second


@pytest.mark.parametrize("query", ["the", "casa", "the house", "big|small", "perf*", "in * to"])
def test_the_effort_is_no_less_than_the_hits_and_no_more_than_the_commonest_word(desk, query):
    searcher = desk.memory(None).searcher
    assert searcher.search(query).total <= of_query(searcher, query) <= searcher.search("the").total


def test_a_wildcard_that_needs_the_whole_vocabulary_is_heavy(desk):
    assert of_query(desk.memory(None).searcher, "*tion") >= HEAVY
