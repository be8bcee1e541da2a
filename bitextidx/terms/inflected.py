"""Finds a term in a sentence, however it is inflected there."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import regex
from rapidfuzz.distance import Prefix

from bitextidx.formats.languages import base
from bitextidx.morphology.dictionary import dictionary_lemma
from bitextidx.morphology.stems import has_stemmer, stems
from bitextidx.search.spotting.function_words.sampled import is_unspaced
from bitextidx.terms.word_classes import CONTENT, JOINERS, SEPARATOR, WordClasses
from bitextidx.text.folding import fold, plain

Span = tuple[int, int]

_COMPOUNDING = frozenset("af da de et fi fo fy hu is lb nb nl nn no sv".split())  # noqa: SIM905
"""Languages that write a compound as one word."""
_CAPITAL_NOUNS = ("de", "lb")
_SHORTEST_ROOT = 4  # letters: shorter stems begin too many unrelated words
_SHORTEST_PART = 3  # letters of a compound's part: less is a prefix such as "un"
_SHARED_START = 0.75  # of a word's letters, where no stemmer says what its ending is
_MOST_INSERTED = 3  # words between two of a term's: "no es un nombre válido" holds "no válido"
_ACCESS_KEY = regex.compile(r"[&_~](?=[^\W\d_])")
_CAMEL_CASE = regex.compile(r"(?<=\p{Ll})(?=\p{Lu}\p{Ll})")
_REMEMBERED_PAIRS = 1 << 18  # of words compared


class Token(NamedTuple):
    text: str
    start: int
    end: int


class _Analysis(NamedTuple):
    plain: str
    lemma: str | None
    """The dictionary's, if it has the word."""
    stem: str


class TermFinder:
    """Compares the words of one language by the dictionary, the index's lemmas and their stems."""

    def __init__(self, classes: WordClasses, language: str) -> None:
        self._classes, self._language = classes, base(language)
        self._analysis = cache(self._analyse)
        self._words_of = cache(self._term_words)
        self._is_form = lru_cache(_REMEMBERED_PAIRS)(self._inflects)
        self._is_relative = lru_cache(_REMEMBERED_PAIRS)(self._derives)

    def occurrences(self, terms: Sequence[str], text: str, *, strict: bool) -> list[Span]:
        """Where any of the `terms` stands in `text`, in order.

        With `strict`, only its inflections count. Otherwise its derivatives and compounds do too,
        and a few other words may come between its own.
        """
        readings = [self._tokens(text)]
        if (key := _ACCESS_KEY.search(text)) and not _ACCESS_KEY.search(text, key.end()):
            bare = self._tokens(text[: key.start()] + text[key.end() :])
            at = key.start()
            readings.append([Token(t, s + (s >= at), e + (e > at)) for t, s, e in bare])
        matches = self._is_form if strict else self._is_relative
        found = {
            span
            for tokens in readings
            for term in terms
            for span in self._spans(self._words_of(term), tokens, matches, strict)
        }
        spans: list[Span] = []
        for start, end in sorted(found, key=lambda span: (span[0], -span[1])):
            if not spans or start >= spans[-1][1]:
                spans.append((start, end))
        return spans

    def is_derivative(self, word: str, other: str) -> bool:
        """Whether `other` is the word's stem and a suffix: "presupuesto", "presupuestario".

        That is too weak a likeness to be sought all over a sentence, but enough for a spot.
        """
        if not (word.isalpha() and other.isalpha()):
            return False
        one, two = self._analysis(word), self._analysis(other)
        has_stem = len(one.stem) >= _SHORTEST_ROOT and two.plain.startswith(one.stem)
        return has_stem and not _look_alike(one, two)

    def is_name(self, text: str, span: Span) -> bool:
        """Whether those words have a capital that neither their place nor the grammar asks for."""
        is_inside = text[: span[0]].rstrip(" *`")[-1:].isalpha()
        return is_inside and text[slice(*span)].istitle() and self._language not in _CAPITAL_NOUNS

    def _tokens(self, text: str) -> list[Token]:
        tokens, end = [], 0
        for token in self._classes.split(text):
            start = text.find(token, end)
            end = start + len(token)
            # Words can stand together in a name, or where markup was stripped: "BaseDeDatos".
            for word in _CAMEL_CASE.split(token):
                if fold(word) not in JOINERS:
                    tokens.append(Token(word, start, start + len(word)))
                start += len(word)
        return tokens

    def _term_words(self, term: str) -> list[str]:
        return [token.text for token in self._tokens(term) if token.text != "…"]

    def _spans(
        self,
        words: list[str],
        tokens: list[Token],
        matches: Callable[[str, str], bool],
        strict: bool,
    ) -> Iterator[Span]:
        class_of = self._classes.class_of

        def after(place: int, number: int) -> int | None:
            """Where the term's word of that number stands, if the one before is at `place`."""
            word = words[number]
            inserted = 0 if strict or is_unspaced(word) else _MOST_INSERTED
            # A preposition inside a term may merge with an article: "de", "del".
            may_merge = number < len(words) - 1 and class_of(word) != CONTENT and word.isalpha()
            for at, token in enumerate(tokens[place + 1 : place + 2 + inserted], place + 1):
                if matches(word, token.text):
                    return at
                if class_of(token.text) == SEPARATOR:
                    break
                if may_merge and class_of(token.text) != CONTENT and token.text[0] == word[0]:
                    return at
            return None

        for first, token in enumerate(tokens if words else ()):
            if matches(words[0], token.text):
                last: int | None = first
                for number in range(1, len(words)):
                    last = None if last is None else after(last, number)
                if last is not None:
                    yield token.start, tokens[last].end

    def _analyse(self, word: str) -> _Analysis:
        (stem,) = stems([word], self._language)
        return _Analysis(plain(word), dictionary_lemma(word, self._language), plain(stem))

    def _inflects(self, word: str, token: str) -> bool:
        one, other = self._analysis(word), self._analysis(token)
        if one.plain == other.plain or other.lemma in {one.lemma or fold(word), fold(word)}:
            return True
        if _look_alike(one, other):
            return False
        lemma_of = self._classes.lemma_of
        return lemma_of(word) == lemma_of(token) or (other.lemma is None and one.stem == other.stem)

    def _derives(self, word: str, token: str) -> bool:
        if self._is_form(word, token):
            return True
        one, other = self._analysis(word), self._analysis(token)
        if _look_alike(one, other) or self._classes.class_of(word) != CONTENT:
            return False
        if self._language in _COMPOUNDING:
            return one.stem == other.stem or _is_part(one, other)
        if has_stemmer(self._language):
            return one.stem == other.stem
        shared = Prefix.similarity(one.plain, other.plain)
        is_affixed = len(word) > 1 and one.plain in other.plain
        return is_affixed or shared >= max(_SHARED_START * len(one.plain), _SHORTEST_PART)


def _look_alike(one: _Analysis, other: _Analysis) -> bool:
    """Whether the dictionary has them as two words that differ only in their last letter,
    or of which the `other` is just the start: "plazo" and "plaza", "teclado" and "tecla".
    """
    if one.lemma is None or other.lemma is None or one.lemma == other.lemma:
        return False
    return one.lemma[:-1] == other.lemma[:-1] or one.lemma.startswith(other.lemma)


def _is_part(part: _Analysis, compound: _Analysis) -> bool:
    before, found, _ = compound.plain.partition(part.stem)
    return len(found) >= _SHORTEST_PART and not 0 < len(before) < _SHORTEST_PART
