"""The order in which hits are shown: the useful ones first, at a cost that has a bound.

A few hundred hits are all judged. If there are more, the pool is a sample from the whole index, and
the other hits follow it in text order. So the order is fixed and holds each hit once.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, filterfalse, islice

from bitextidx.search.records import Hit
from bitextidx.search.scan.hits import Hits, Key, Spot, SpotCount
from bitextidx.search.spotting._examples import take_turns

POOL = 100
"""The size of a sample: a translation with a twentieth of the hits is all but sure to be in it."""
_WHOLE_POOL = 400  # up to so many hits are all judged, which takes a fifth of a millisecond
_LEADING = 5  # translations that get a second example before the others get a first
_GROUPED = 8  # only the commonest spots of the pool are worth grouping into entries
_MOST_REPEATS = 1000  # hits beyond the pool that a page looks at in vain before it stays short

EntryOf = Callable[[Spot], Hashable]
"""Gives the spots of one entry of the ranked list the same value, roughly."""
Finish = Callable[[Hits, Key, Hit], Hit]
"""Adds to a hit what the segment's kernels do not know."""
_Example = tuple[int, Key, int]  # the place of its segment's hits, its key, and its copies


def best_examples(
    found: list[Hits], limit: int, entry_of: EntryOf, finish: Finish | None = None
) -> list[Hit]:
    """A page of `limit` hits at the most, in which identical ones are one, with their number."""
    pool = _Pool(found, entry_of)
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


def in_useful_order(
    found: list[Hits], skip: int, entry_of: EntryOf, finish: Finish | None = None
) -> Iterator[Hit]:
    """Every hit from the `skip`-th on: the pool's distinct ones, their repeats, and the rest."""
    pool = _Pool(found, entry_of)
    judged = [(which, key, 1) for which, key, _ in pool.distinct + pool.repeats]
    return _shown(found, chain(judged[skip:], pool.rest(max(skip - len(judged), 0))), finish)


def in_text_order(found: list[Hits], skip: int = 0, finish: Finish | None = None) -> Iterator[Hit]:
    """Every hit from the `skip`-th on. A segment is searched only when it is reached."""
    for which, hits in enumerate(found):
        if skip < len(hits):
            yield from _shown(found, ((which, key, 1) for key in hits.walk(skip)), finish)
        skip = max(skip - len(hits), 0)


class _Pool:
    def __init__(self, found: list[Hits], entry_of: EntryOf) -> None:
        self._found = found
        total = sum(map(len, found))
        self.is_whole = total <= _WHOLE_POOL
        spots, judged = [], []
        for hits in found:
            own_spots, own = hits.judge(None if self.is_whole else -(-POOL * len(hits) // total))
            spots.append(own_spots)
            judged.append(own)
        self.distinct, self.repeats = take_turns(judged, _ranks(found, spots, entry_of), _LEADING)

    def rest(self, skip: int) -> Iterator[_Example]:
        """The hits outside the pool, from the `skip`-th on."""
        for which, hits in enumerate(self._found):
            judged = {key for owner, key, _ in self.distinct + self.repeats if owner == which}
            count = len(hits) - len(judged)
            if skip < count:
                outside = filterfalse(judged.__contains__, hits.walk(0))
                yield from ((which, key, 1) for key in islice(outside, skip, None))
            skip = max(skip - count, 0)


def _ranks(found: list[Hits], spots: list[list[SpotCount]], entry_of: EntryOf) -> list[list[int]]:
    """For each segment's spots, their entries' places in the pool's own list; -1 for no spot."""
    if len(found) == 1 and len(spots[0]) < 2:
        return [[0]]
    tokens = [
        [hits.tokens(spot[0]) for spot in own] for hits, own in zip(found, spots, strict=True)
    ]
    counts: dict[Spot, int] = {}
    for own_tokens, own in zip(tokens, spots, strict=True):
        for spot, (_, count, _) in zip(own_tokens, own, strict=True):
            counts[spot] = counts.get(spot, 0) + count
    counts.pop((), None)
    commonest = sorted(counts, key=counts.__getitem__, reverse=True)
    entries: dict[Hashable, list[Spot]] = {}
    for spot in commonest[:_GROUPED]:
        entries.setdefault(entry_of(spot), []).append(spot)
    ordered = sorted(entries.values(), key=lambda entry: -sum(map(counts.__getitem__, entry)))
    ranks = dict(zip(commonest, range(len(commonest)), strict=True))
    ranks.update((spot, rank) for rank, entry in enumerate(ordered) for spot in entry)
    return [[ranks.get(spot, -1) for spot in own] for own in tokens]


def _shown(found: list[Hits], examples: Iterable[_Example], finish: Finish | None) -> Iterator[Hit]:
    for which, key, copies in examples:
        hit = found[which].show(key, copies)
        yield hit if finish is None else finish(found[which], key, hit)
