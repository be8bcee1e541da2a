"""A query's way: parse, find, filter, choose the examples, and spell those alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from bitextidx.errors import BitextError
from bitextidx.search.filters import Filters
from bitextidx.search.query.suggestions import suggest
from bitextidx.search.query.syntax import Query, parse
from bitextidx.search.records import Hit
from bitextidx.search.scan.hits import Hits
from bitextidx.search.spotting._spots import Spotter
from bitextidx.search.spotting.examples import POOL, Example, Pool, in_text_order
from bitextidx.search.spotting.function_words import FunctionWords
from bitextidx.search.spotting.ranking import Ranking
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Snapshot

ORDERS = ("useful", "corpus")


class Searcher:
    """Searches one snapshot, for any number of threads."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.function_words = (FunctionWords(snapshot, LEFT), FunctionWords(snapshot, RIGHT))

    def sides(self, language: str | None) -> tuple[int, ...]:
        """The sides to try, in order."""
        return (LEFT, RIGHT) if language is None else (self.snapshot.side_of(language),)

    def search(
        self,
        text: str,
        *,
        lang: str | None = None,
        exact: bool = False,
        filters: Filters | None = None,
    ) -> Search:
        """The search of the first side that has a hit."""
        query = parse(text, exact=exact)
        sides = self.sides(lang)
        for side in sides:
            found = [Hits(part, side, query) for part in self.snapshot.parts]
            if filters is not None:
                filters.apply(found, self.function_words[1 - side], exact=exact)
            if found := list(filter(len, found)):
                return Search(self, query, (side,), found)
        return Search(self, query, sides, [])


class Search:
    """The hits of one query, from which pages and the ranked list are made on request."""

    def __init__(
        self, searcher: Searcher, query: Query, sides: tuple[int, ...], found: list[Hits]
    ) -> None:
        self.query = query
        self.side = sides[0]
        self.total = sum(map(len, found))
        self.snapshot = searcher.snapshot
        self._sides = sides
        self._found = found
        self._function_words = searcher.function_words[1 - self.side]
        self._ranking: Ranking | None = None

    def ranking(self) -> Ranking:
        """Spots every hit, once."""
        if self._ranking is None:
            self._ranking = Ranking(self._found, self._function_words)
        return self._ranking

    def suggestions(self) -> list[str]:
        """Queries like this one that have hits, if this one has none."""
        return [] if self.total else suggest(self.snapshot, self.query, self._sides)

    def page(
        self, *, limit: int | None, skip: int | None = None, order: str = "useful"
    ) -> list[Hit]:
        """Some of the hits. Identical pairs are one hit, unless `skip` or no `limit` asks for
        pages that together hold every hit."""
        if limit == 0:
            return []
        if order == "useful" and limit is not None and skip is None and self.total > 1:
            return self._distinct(limit)
        return list(islice(self.walk(skip or 0, order), limit))

    def walk(self, skip: int = 0, order: str = "useful") -> Iterator[Hit]:
        """Every hit from the `skip`-th on, each once."""
        if order not in ORDERS:
            raise BitextError(f"there is no order '{order}'. Choose from: {', '.join(ORDERS)}")
        if order == "corpus" or self.total < 2:
            return _spelled(in_text_order(self._found, skip))
        pool = Pool(self._found, self.total, self._function_words)
        return _spelled(chain(pool.each(skip), pool.rest(max(skip - len(pool), 0))))

    def _distinct(self, limit: int) -> list[Hit]:
        pool = Pool(self._found, self.total, self._function_words)
        examples = pool.distinct()
        if len(self._found) == 1 and (pool.is_whole or len(examples) >= limit):
            return list(_spelled(examples[:limit]))
        # The pool knows twins by their word numbers, which hold within one segment only.
        more = () if pool.is_whole else islice(pool.rest(), limit + 10 * POOL)
        shown: dict[tuple[object, ...], Hit] = {}
        for hit in _spelled(chain(examples, more)):
            key = (hit.source, hit.target, hit.source_spans)
            if key in shown:
                shown[key] = replace(shown[key], copies=shown[key].copies + hit.copies)
            else:
                shown[key] = hit
                if len(shown) == limit:
                    break
        return list(shown.values())


def _spelled(examples: Iterable[Example]) -> Iterator[Hit]:
    spotters: dict[Hits, Spotter] = {}
    for hits, row, copies in examples:
        try:
            if hits not in spotters:
                spotters[hits] = Spotter(hits.part, hits.side)
            yield spotters[hits].show(row, copies)
        except ValueError:
            with hits.part.segment.guard:
                raise
