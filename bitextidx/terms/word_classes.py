"""What terminology needs to know of a language's words: their class, and their lemma."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache

from bitextidx.search.searcher import Searcher
from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.search.spotting.function_words.sampled import sampled_function_words
from bitextidx.text.folding import fold
from bitextidx.text.tokens import split

CONTENT, FUNCTION, SEPARATOR = range(3)
"""A content word may stand anywhere in a term, a function word inside it, and a separator nowhere.

Numbers, hyphens and apostrophes go with the function words.
"""

JOINERS = frozenset("-'·・")

Lemmas = tuple[str, ...]


class WordClasses:
    """One language's, in one index. Each word is judged once."""

    def __init__(
        self, function_words: Container[str], lemma_of: Callable[[str], str], tokenized: bool
    ) -> None:
        self._function_words, self._tokenized = function_words, tokenized
        self.class_of = cache(self._class_of)
        self.lemma_of = cache(lemma_of)
        self.lemmas = cache(self._lemmas)
        self.core = cache(self._core)

    def split(self, text: str) -> list[str]:
        """The tokens that the index would make of it."""
        return split(text, tokenized=self._tokenized)

    def _lemmas(self, text: str) -> Lemmas:
        return tuple(map(self.lemma_of, self.split(text)))

    def _core(self, text: str) -> Lemmas:
        """The lemmas from the first content word to the last. Empty if it has none."""
        classes = map(self.class_of, self.split(text))
        content = [place for place, word_class in enumerate(classes) if word_class == CONTENT]
        return self.lemmas(text)[content[0] : content[-1] + 1] if content else ()

    def _class_of(self, word: str) -> int:
        word = fold(word)
        if is_punctuation(word):
            return FUNCTION if word in JOINERS else SEPARATOR
        is_content = word not in self._function_words and any(map(str.isalpha, word))
        return CONTENT if is_content else FUNCTION


def word_classes(searcher: Searcher, side: int) -> tuple[WordClasses, WordClasses]:
    """Those of the language on `side`, and those of the other."""
    function_words = sampled_function_words(searcher.snapshot)
    tokenized = any(part.segment.shape.tokenized for part in searcher.snapshot.parts)
    source, target = (
        WordClasses(function_words[each], searcher.languages[each].inflections.lemma_of, tokenized)
        for each in (side, 1 - side)
    )
    return source, target
