"""A query's way: parse, find, filter, choose the examples, and spell those alone."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from bitextidx.errors import BitextError
from bitextidx.search.filters import Filters
from bitextidx.search.query.suggestions import suggest
from bitextidx.search.query.syntax import Query, parse
from bitextidx.search.records import Hit
from bitextidx.search.scan.hits import Hits, Spot
from bitextidx.search.spotting.examples import best_examples, in_text_order, in_useful_order
from bitextidx.search.spotting.function_words import FunctionWords
from bitextidx.search.spotting.ranking import Ranking
from bitextidx.search.spotting.variants import form_of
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
            return best_examples(self._found, limit, self._entry_of)
        return list(islice(self.walk(skip or 0, order), limit))

    def walk(self, skip: int = 0, order: str = "useful") -> Iterator[Hit]:
        """Every hit from the `skip`-th on, each once."""
        if order not in ORDERS:
            raise BitextError(f"there is no order '{order}'. Choose from: {', '.join(ORDERS)}")
        if order == "corpus" or self.total < 2:
            return in_text_order(self._found, skip)
        return in_useful_order(self._found, skip, self._entry_of)

    def _entry_of(self, spot: Spot) -> Spot:
        form = form_of(spot)
        return tuple([word for word in form if word not in self._function_words]) or form
