"""What one state of the page shows under its form."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from bitextidx.search.matching.matches import match
from bitextidx.search.records import Hit, Translation
from bitextidx.search.searcher import Search, Searcher
from bitextidx.search.spotting.snippets import snippet
from bitextidx.text.tokens import split
from bitextidx.web.examples import Example, example, language
from bitextidx.web.questions import Page

PAGE_SIZE = 20
_LISTED = 100  # translations
_NEIGHBOURS = 2  # on either side
_SENTENCE = 3  # tokens that make a query without hits worth matching


@dataclass(frozen=True)
class Row:
    example: Example
    before: list[Example] = field(default_factory=list)
    after: list[Example] = field(default_factory=list)


class Results:
    """Each part is worked out when the template asks for it."""

    def __init__(self, searcher: Searcher, asked: Page, listed: Search, shown: Search) -> None:
        """The list is of the hits of all translations, even while those of one are `shown`."""
        self._searcher = searcher
        self._asked = asked
        self._side = listed.side
        self.listed = listed
        self.shown = shown
        self.source = language(searcher.snapshot.languages[listed.side])
        self.target = language(searcher.snapshot.languages[1 - listed.side])
        self.pages = max(-(-shown.total // PAGE_SIZE), 1)
        self.page = min(asked.page, self.pages)
        self.skip = (self.page - 1) * PAGE_SIZE

    @cached_property
    def translations(self) -> list[Translation]:
        return self.listed.ranking().translations[:_LISTED]

    @cached_property
    def rows(self) -> list[Row]:
        hits = self.shown.page(limit=PAGE_SIZE, skip=self.skip, order=self._asked.order)
        return list(map(self._row, hits))

    @cached_property
    def page_numbers(self) -> list[int]:
        """The first, the last, and those near this one."""
        near = range(max(self.page - 2, 1), min(self.page + 2, self.pages) + 1)
        return sorted({1, *near, self.pages})

    @cached_property
    def hits_in_target(self) -> int:
        """How many hits the query has in the other language, if a direction was chosen."""
        if self._asked.lang is None:
            return 0
        asked = self._asked
        return self._searcher.search(asked.q, lang=self.target.tag, exact=asked.exact).total

    @cached_property
    def similar(self) -> list[Example]:
        if len(split(self._asked.q)) < _SENTENCE:
            return []
        snapshot = self._searcher.snapshot
        found = match(
            self._searcher, self._asked.q, lang=self._asked.lang, limit=5, min_similarity=50
        )
        return [example(snapshot, snapshot.side_of(found.source_lang), each) for each in found]

    def _row(self, hit: Hit) -> Row:
        snapshot, side = self._searcher.snapshot, self._side
        if hit.position != self._asked.around:
            return Row(example(snapshot, side, hit))
        around = snippet(snapshot, hit.pair, side, _NEIGHBOURS, None).pairs
        others = [example(snapshot, side, other) for other in around if other.origin == hit.origin]
        return Row(
            example(snapshot, side, hit),
            [other for other in others if other.record.pair < hit.pair],
            [other for other in others if other.record.pair > hit.pair],
        )
