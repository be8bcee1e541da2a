"""What a searcher knows about the words of one language. Each thing is loaded when first needed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from bitextidx.search.memories import Memory
from bitextidx.search.query.inflections import Inflections
from bitextidx.search.spotting.function_words import FunctionWords
from bitextidx.search.spotting.grouping import Grouper
from bitextidx.store.access_keys import AccessKeys
from bitextidx.store.segment import Segment
from bitextidx.text.folding import plain


class Language:
    def __init__(self, memories: Sequence[Memory], side: int) -> None:
        self._memories, self._side = memories, side
        largest = max(memories, key=lambda memory: len(memory.snapshot))
        self.function_words = FunctionWords(largest.snapshot, largest.own(side))

    @cached_property
    def inflections(self) -> Inflections:
        return Inflections(self._segments(), self._memories[0].snapshot.languages[self._side])

    @cached_property
    def grouper(self) -> Grouper:
        return Grouper(self.inflections.lemma_of, self.function_words, self._has_access_key)

    @cached_property
    def _access_keys(self) -> list[AccessKeys]:
        return [AccessKeys(segment.sections, side) for segment, side in self._segments()]

    def _has_access_key(self, word: str) -> bool:
        return any(keys.within(plain(word)) for keys in self._access_keys)

    def _segments(self) -> list[tuple[Segment, int]]:
        return [
            (part.segment, memory.own(self._side))
            for memory in self._memories
            for part in memory.snapshot.parts
        ]
