import asyncio
from functools import partial

from bitextidx.web.cache import Cache


def made(*rounds, least_large=99):
    """The keys whose results had to be made, when those of each round are asked for at once."""
    cache, keys = Cache(10, 10, least_large, len), []

    async def make(key):
        keys.append(key)
        if key == "bad":
            raise ValueError(key)
        return key

    async def scenario():
        for asked in rounds:
            results = (cache.get(key, partial(make, key)) for key in asked)
            assert list(map(str, await asyncio.gather(*results, return_exceptions=True))) == asked

    asyncio.run(scenario())
    return keys


def test_equal_requests_share_one_run():
    assert made(["a", "a", "b"], ["a"]) == ["a", "b"]


def test_what_was_used_longest_ago_makes_room():
    assert made(["aaaa", "bbbb"], ["aaaa"], ["cccc"], ["aaaa", "bbbb"])[3:] == ["bbbb"]


def test_a_failure_and_a_result_larger_than_the_cache_are_not_kept():
    asked = ["a", "bad", "x" * 11]
    assert made(asked, asked) == asked + asked[1:]


def test_small_results_do_not_drive_out_large_ones():
    flood = [f"{number:02}" for number in range(20)]
    assert made(["large"], flood, ["large", "00"], least_large=5) == ["large", *flood, "00"]
