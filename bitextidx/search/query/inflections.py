"""From a word to its lemma, and to the other forms that the index has."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

from bitextidx.formats.languages import base
from bitextidx.morphology.stems import stems
from bitextidx.store.lemmas import Lemmas, has_lemmas
from bitextidx.store.segment import Segment
from bitextidx.text.folding import finds, fold, plain

_CHANGED_LETTERS = 2  # a stem may end otherwise than its words: "carri" for "carry"
_SHORTEST_PREFIX = 2  # letters, lest a whole vocabulary be stemmed for one word
_REMEMBERED_WORDS = 4096


class Inflections:
    """One language's, in some segments. Where they differ, the largest is believed.

    Format 1 stores no lemmas. So while any segment is of that format, stems stand in for them.
    """

    def __init__(self, segments: Sequence[tuple[Segment, int]], language: str) -> None:
        """`segments` has each segment with its side for this language."""
        self._segments = sorted(segments, key=lambda each: -len(each[0]))
        self._language = language
        self.forms_of = lru_cache(_REMEMBERED_WORDS)(self._forms_of)

    def lemma_of(self, word: str) -> str:
        """A string that a stored word shares with its inflections."""
        if not self._lemmas:
            return stems([word], base(self._language))[0]
        key, folded = plain(word), fold(word)
        for (segment, side), lemmas in zip(self._segments, self._lemmas, strict=True):
            words = segment.words[side]
            with segment.guard:
                for number in words.with_plain(key):
                    if (spelling := words.spellings[number]) == word or fold(spelling) == folded:
                        return lemmas.of(number, folded)
        return folded

    def _forms_of(self, typed: str) -> tuple[str, ...]:
        """The stored spellings of every form of a word that a user typed."""
        if not typed[:1].isalpha():
            return ()
        if not self._lemmas:
            return tuple(self._sharing_stem(typed))
        lemmas = {fold(typed), *map(self.lemma_of, self._spellings(typed))}
        forms = self._having(lemmas)
        # The word may be a regular form that the corpus happens to lack.
        return forms or self._having(set(map(self.lemma_of, self._sharing_stem(typed))))

    @cached_property
    def _lemmas(self) -> list[Lemmas]:
        """By segment, or empty if any lacks them."""
        found = []
        for segment, side in self._segments:
            if not has_lemmas(segment):
                return []
            with segment.guard:
                found.append(Lemmas(segment, side))
        return found

    def _spellings(self, typed: str) -> Iterator[str]:
        for segment, side in self._segments:
            words = segment.words[side]
            with segment.guard:
                spellings = [words.spellings[number] for number in words.with_plain(plain(typed))]
            yield from (word for word in spellings if finds(typed, word))

    def _having(self, wanted: set[str]) -> tuple[str, ...]:
        forms: set[str] = set()
        for (segment, side), lemmas in zip(self._segments, self._lemmas, strict=True):
            spellings = segment.words[side].spellings
            with segment.guard:
                forms.update(spellings[word] for lemma in wanted for word in lemmas.words(lemma))
        return tuple(sorted(forms))

    def _sharing_stem(self, typed: str) -> Iterator[str]:
        language = base(self._language)
        stem = plain(stems([typed], language)[0])
        prefix = stem[: max(len(stem) - _CHANGED_LETTERS, _SHORTEST_PREFIX)]
        for segment, side in self._segments:
            words = segment.words[side]
            with segment.guard:
                near = [words.spellings[number] for _, number in words.starting_with(prefix)]
            theirs = zip(near, stems(near, language), strict=True)
            yield from (word for word, its_stem in theirs if plain(its_stem) == stem)
