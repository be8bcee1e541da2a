"""A query's hits in one segment, found no sooner than they are needed.

A hit goes by its key, a number that rises through the text. A scan finds only the pairs that have
hits, and gives each one key for them all. Whatever needs the hits themselves decodes those pairs.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from bitextidx.search.query.patterns import Pattern, Term, patterns_of
from bitextidx.search.scan._find import Finder
from bitextidx.search.scan._keys import keep_pairs, merge_keys, pairs_of, spread_keys
from bitextidx.search.scan._query import CompiledQuery
from bitextidx.search.scan.bigrams import bigrams_of
from bitextidx.search.scan.threads import count_shares, in_shares
from bitextidx.search.spotting._spots import GAP as GAP
from bitextidx.search.spotting._spots import Spotter

if TYPE_CHECKING:  # a plain query should not wait for numpy
    from bitextidx.arrays import Booleans, Int64s
    from bitextidx.search.query.syntax import Query
    from bitextidx.search.records import Hit
    from bitextidx.store.segment import Segment
    from bitextidx.store.snapshot import Part

T = TypeVar("T")

Key = int
Spot = tuple[str, ...]
"""A spot's tokens, with "" at each gap. Empty for a hit that has no spot."""
SpotCount = tuple[tuple[int, ...], int, Key]
"""A spot's word numbers with GAP at each gap, how many hits have it, and the first of them."""

_SPOTTING_NANOSECONDS = 800  # a pair
_FIRST_PAGE = 32  # pairs that are found before the others, since most callers want no more
_SAMPLE_STEP = 4  # pairs from each place where a sample looks
_VARIANT_SHARE = 0.02  # of the hits: a sample of the main pattern may leave out so few
_SHOWN_SINGLY = 200_000  # tokens, after which it is cheaper to show all spots in the text's order


class Hits:
    """Raises the segment's error if it is damaged. A segment that lacks a word is not opened."""

    def __init__(self, part: Part, side: int, query: Query) -> None:
        self.part = part
        self.side = side
        self._count = 0
        self._pairs: array[int] | None = array("q")  # None until a stored count's are scanned for
        self._variants = array("q")  # meanwhile, those of the patterns after the first
        self._keys: array[int] | None = None
        self._tally: list[SpotCount] | None = None
        self._latest: list[int] = []
        self._texts: dict[Key, str] = {}
        self._idle: list[Spotter] = []
        segment = part.segment
        parts = query.phrases
        with segment.guard:
            phrases = [patterns_of(each, segment, side) for each in parts or [query]]
            if not all(phrases):
                return
            self._query = CompiledQuery(segment.structures, side, phrases, bool(parts))
            if parts:
                self._find_in_any_order(phrases)
            else:
                self._find(phrases[0])

    def __len__(self) -> int:
        return self._count

    def keys(self) -> array[int]:
        """Every hit's, in the order of the text."""
        if self._keys is None:
            with self.part.segment.guard:
                self._keys = _joined(self._in_shares(Spotter.list_keys))
        return self._keys

    def walk(self, skip: int) -> Iterator[Key]:
        """The keys from the `skip`-th on. The first page costs no pass over the others."""
        if self._keys is None and skip + _FIRST_PAGE < self._count:
            with self.part.segment.guard:
                wanted = skip + _FIRST_PAGE
                pairs = self._pairs
                if pairs is None:
                    pairs = merge_keys(self._word.sample(1, wanted), self._variants)
                first = self._spotter().list_keys(pairs[:wanted])
            yield from first[skip:]
            skip = max(skip, len(first))
        yield from self.keys()[skip:]

    def pairs(self) -> Int64s:
        """For each of `keys()`, its pair's place in the segment."""
        import numpy as np

        keys = self.keys()
        with self.part.segment.guard:
            pairs = pairs_of(self.part.segment.structures, keys) if keys else keys
        return np.frombuffer(pairs, np.int64)

    def keep(self, wanted: Booleans) -> None:
        """Drop the hits that are not `wanted`."""
        import numpy as np

        kept = np.frombuffer(self.keys(), np.int64)[wanted]
        self._pairs = self._keys = array("q", kept.tobytes())
        self._count, self._tally = len(kept), None

    def keep_pairs(self, wanted: bytes) -> None:
        """Drop the hits of the pairs whose byte in `wanted` is 0. Those are never decoded."""
        with self.part.segment.guard:
            self._pairs = keep_pairs(self.part.segment.structures, self._found(), wanted)
        self._keys = self._tally = None
        self._pairs = self.keys()
        self._count = len(self._pairs)

    def tally(self) -> list[SpotCount]:
        """The distinct spots, in the order in which they first occur."""
        if self._tally is None:
            dates = self.part.metadata.dates if self.part.has_meta else None
            with self.part.segment.guard:
                shares = self._in_shares(lambda spotter, keys: spotter.tally(keys, dates))
            self._tally, self._latest = shares[0] if len(shares) == 1 else _summed(shares)
        return self._tally

    def latest_dates(self) -> list[int]:
        """For each spot of `tally()`, the latest date of its pairs, if the segment has metadata."""
        self.tally()
        return self._latest

    def spot_numbers(self) -> Int64s:
        """For each of `keys()`, its spot's place in `tally()`."""
        import numpy as np

        with self.part.segment.guard:
            numbers = self._spotter().number_spots(self._found()) if self._count else array("q")
        return np.frombuffer(numbers, np.int64)

    def judge(self, size: int | None) -> bytes:
        """What `Spotter.judge` says of all the hits, or of about `size` from all over the segment,
        which are the same ones every time."""
        with self.part.segment.guard:
            if size is None:
                keys = self._found()
            elif self._pairs is None:
                keys = self._word.sample(-(-size // _SAMPLE_STEP), _SAMPLE_STEP)
            else:
                keys = spread_keys(self._pairs, size)
            spotter = self._spotter()
            judged = spotter.judge(keys, size is not None)
        self._idle.append(spotter)
        return judged

    def tokens(self, words: tuple[int, ...]) -> Spot:
        """A spot's words as strings."""
        try:
            return self.part.segment.words[1 - self.side].spellings.words(words)
        except ValueError:
            with self.part.segment.guard:
                raise

    def translation(self, key: Key) -> str:
        """A hit's spot as its sentence spells it."""
        if key in self._texts:
            return self._texts[key]
        with self.part.segment.guard:
            spotter = self._spotter()
            if spotter.tokens_shown > _SHOWN_SINGLY and self._tally and not self._texts:
                self._texts = {first: spotter.translation(first) for _, _, first in self._tally}
            text = spotter.translation(key)
        self._idle.append(spotter)
        return text

    def show(self, key: Key, copies: int = 1) -> Hit:
        return self.show_all([(0, key, copies)])[0]

    def show_all(self, examples: Sequence[tuple[int, Key, int]]) -> list[Hit]:
        """Each example ends with a hit's key, and the copies that it stands for."""
        with self.part.segment.guard:
            spotter = self._spotter()
            hits = [spotter.show(key, copies) for _, key, copies in examples]
        self._idle.append(spotter)
        return hits

    def pair_of(self, key: Key) -> int:
        """The place in the segment of a hit's pair."""
        with self.part.segment.guard:
            return pairs_of(self.part.segment.structures, array("q", [key]))[0]

    def _find(self, patterns: list[Pattern]) -> None:
        bigrams = bigrams_of(self.part.segment, self.side)
        finders = [
            Finder(self._query, 0, number, pattern.terms, [], bigrams.filter)
            for number, pattern in enumerate(patterns)
        ]
        self._word = finders[0]
        if self._word.has_stored_count:
            self._variants, count = _run(finders[1:])
            self._pairs = None
            self._count = self._word.candidates + count
            if count > _VARIANT_SHARE * self._count:
                self._found()
        else:
            self._pairs, self._count = _run(finders)
            if bigrams.filter is None:
                bigrams.charge(finders[0].nanoseconds, self.part.segment, self.side)

    def _find_in_any_order(self, phrases: list[list[Pattern]]) -> None:
        """A pair is one hit. It must hold the rarest phrase, so only that is scanned for."""
        structures = self.part.segment.structures

        def count(term: Term) -> int:
            return sum(structures.count(self.side, word) for word in term or ())

        def candidates(phrase: int) -> int:
            return sum(min(map(count, filter(None, each.terms))) for each in phrases[phrase])

        rarest = min(range(len(phrases)), key=candidates)
        required = [
            term for patterns in phrases if len(patterns) == 1 for term in patterns[0].terms
        ]
        patterns = enumerate(phrases[rarest])
        pairs, _ = _run(
            [Finder(self._query, rarest, n, p.terms, required, None) for n, p in patterns]
        )
        self._pairs, self._count = pairs, len(pairs)

    def _found(self) -> array[int]:
        """Keys that stand for all the hits."""
        if self._pairs is None:
            self._pairs = merge_keys(_run([self._word])[0], self._variants)
        return self._pairs

    def _spotter(self) -> Spotter:
        """One that no other thread has. It is quickest for the pair that it saw last."""
        try:
            return self._idle.pop()
        except IndexError:
            return Spotter(self.part, self._query)

    def _in_shares(self, work: Callable[[Spotter, array[int]], T]) -> list[T]:
        keys = self._found()

        def do(share: int, shares: int) -> T:
            spotter = self._spotter()
            done = work(
                spotter, keys[len(keys) * share // shares : len(keys) * (share + 1) // shares]
            )
            self._idle.append(spotter)
            return done

        return in_shares(do, _SPOTTING_NANOSECONDS * len(keys)) if keys else []


def tally_together(found: list[Hits]) -> None:
    """Share among threads the segments that each have too few hits to be worth a thread."""
    small = [hits for hits in found if count_shares(_SPOTTING_NANOSECONDS * len(hits)) < 2]
    waiting = iter(small)
    if len(small) > 1:
        cost = _SPOTTING_NANOSECONDS * sum(map(len, small))
        in_shares(lambda *_: [hits.tally() for hits in waiting], cost)


def pairs_with(segment: Segment, side: int, words: list[int]) -> Int64s:
    """The pairs, counted from 0 and in order, that have any of these words on that side."""
    import numpy as np

    with segment.guard:
        query = CompiledQuery(segment.structures, side, [[Pattern([words], [0])]], False)
        keys, _ = _run([Finder(query, 0, 0, [words], [], None)])
        return np.frombuffer(pairs_of(segment.structures, keys), np.int64)


def show_word(part: Part, side: int, pair: int, word: int | None) -> Hit:
    """One of a segment's pairs, with the word at that place, if it has one, as the hit."""
    with part.segment.guard:
        query = CompiledQuery(part.segment.structures, side, [], False)
        return Spotter(part, query).show_word(pair, -1 if word is None else word)


def _run(finders: list[Finder]) -> tuple[array[int], int]:
    """The keys of the pairs that any of them finds, and the sum of their hits."""
    found, count = array("q"), 0
    for finder in finders:
        shares = in_shares(finder.find, finder.nanoseconds)
        if len(finders) == 1 == len(shares):
            return shares[0]
        found = merge_keys(found, _joined([pairs for pairs, _ in shares]))
        count += sum([hits for _, hits in shares])
    return found, count


def _joined(shares: list[array[int]]) -> array[int]:
    return sum(shares, array("q"))


def _summed(shares: list[tuple[list[SpotCount], list[int]]]) -> tuple[list[SpotCount], list[int]]:
    """One tally, and its spots' latest dates, from those of the shares in order."""
    places: dict[tuple[int, ...], int] = {}
    tally: list[SpotCount] = []
    latest: list[int] = []
    for spots, dates in shares:
        for spot, date in zip(spots, dates, strict=True):
            place = places.setdefault(spot[0], len(tally))
            if place == len(tally):
                tally.append(spot)
                latest.append(date)
            else:
                words, count, first = tally[place]
                tally[place], latest[place] = (
                    (words, count + spot[1], first),
                    max(latest[place], date),
                )
    return tally, latest
