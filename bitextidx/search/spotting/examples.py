"""The order in which hits are shown: the useful ones first, at a cost that has a bound.

A few hundred hits are all judged. If there are more, the pool is a sample from the whole index, and
the other hits follow it in text order. So the order is fixed and holds each hit once.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, filterfalse, islice

from bitextidx.search.records import Hit
from bitextidx.search.scan.hits import Hits, Key
from bitextidx.search.spotting._examples import take_turns

POOL = 100
"""The size of a sample: a translation with a twentieth of the hits is all but sure to be in it."""
_WHOLE_POOL = 400  # up to so many hits are all judged, which takes a fifth of a millisecond
_MOST_REPEATS = 1000  # hits beyond the pool that a page looks at in vain before it stays short

Finish = Callable[[Hits, Key, Hit], Hit]
"""Adds to a hit what the segment's kernels do not know."""
_Example = tuple[int, Key, int]  # the place of its segment's hits, its key, and its copies


def best_examples(found: list[Hits], limit: int, finish: Finish | None = None) -> list[Hit]:
    """A page of `limit` hits at the most, in which identical ones are one, with their number."""
    pool = _Pool(found, limit) if len(found) == 1 else _Pool(found)
    if len(found) == 1 and (pool.is_whole or len(pool.distinct) >= limit):
        examples = pool.distinct[:limit]
        hits = found[0].show_all(examples)
        if finish is None:
            return hits
        return [finish(found[0], key, hit) for (_, key, _), hit in zip(examples, hits, strict=True)]
    # The pool knows twins by their word numbers, which hold within one segment only.
    more = () if pool.is_whole else islice(pool.rest(0), limit + _MOST_REPEATS)
    shown: dict[Hashable, Hit] = {}
    for hit in _shown(found, chain(pool.distinct, more), finish):
        twin = (hit.source, hit.target, hit.source_spans)
        if twin in shown:
            shown[twin] = replace(shown[twin], copies=shown[twin].copies + hit.copies)
        else:
            shown[twin] = hit
            if len(shown) == limit:
                break
    return list(shown.values())


def in_useful_order(found: list[Hits], skip: int, finish: Finish | None = None) -> Iterator[Hit]:
    """Every hit from the `skip`-th on: the pool's distinct ones, their repeats, and the rest."""
    pool = _Pool(found)
    judged = [(which, key, 1) for which, key, _ in pool.distinct + pool.repeats]
    return _shown(found, chain(judged[skip:], pool.rest(max(skip - len(judged), 0))), finish)


def in_text_order(found: list[Hits], skip: int = 0, finish: Finish | None = None) -> Iterator[Hit]:
    """Every hit from the `skip`-th on. A segment is searched only when it is reached."""
    for which, hits in enumerate(found):
        if skip < len(hits):
            yield from _shown(found, ((which, key, 1) for key in hits.walk(skip)), finish)
        skip = max(skip - len(hits), 0)


class _Pool:
    def __init__(self, found: list[Hits], limit: int = sys.maxsize) -> None:
        """Only the first `limit` distinct hits are kept, and if there are more, `rest` is wrong."""
        self._found = found
        total = sum(map(len, found))
        self.is_whole = total <= _WHOLE_POOL
        sizes = [None if self.is_whole else -(-POOL * len(hits) // total) for hits in found]
        self.distinct, self.repeats = take_turns(list(map(Hits.judge, found, sizes)), limit)

    def rest(self, skip: int) -> Iterator[_Example]:
        """The hits outside the pool, from the `skip`-th on."""
        for which, hits in enumerate(self._found):
            judged = {key for owner, key, _ in self.distinct + self.repeats if owner == which}
            count = len(hits) - len(judged)
            if skip < count:
                outside = filterfalse(judged.__contains__, hits.walk(0))
                yield from ((which, key, 1) for key in islice(outside, skip, None))
            skip = max(skip - count, 0)


def _shown(found: list[Hits], examples: Iterable[_Example], finish: Finish | None) -> Iterator[Hit]:
    for which, key, copies in examples:
        hit = found[which].show(key, copies)
        yield hit if finish is None else finish(found[which], key, hit)
