"""Which words a term may begin and end with, and which it may hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import regex

from bitextidx.arrays import Booleans, Bytes, Integers
from bitextidx.phrases.extraction import PhraseExtractor
from bitextidx.search.spotting.function_words import FunctionWords, is_punctuation
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.snapshot import Snapshot
from bitextidx.text.characters import UNSPACED
from bitextidx.text.folding import fold
from bitextidx.text.tokens import Text

CONTENT, FUNCTION, SEPARATOR = range(3)
"""Anywhere in a term; only inside one; in none."""

_JOINERS = {"-", "'", "·", "・"}
_UNSPACED = regex.compile(f"[{UNSPACED}]")
_SAMPLE_RUNS, _RUN_PAIRS = 20, 1000
_LEAST_COUNT, _LEAST_SHARE = 4, 1 / 3000  # of a frequent word
_CHARACTER_SHARE = 1 / 300
_SHORT, _LONG = 4, 8  # letters
_SELDOM, _NEVER = 0.12, 0.02  # shares of a word's uses that close a clause
_ENOUGH_FOR_NEVER = 100


def is_unspaced(text: str) -> bool:
    """Whether it starts in a script whose tokens are characters rather than words."""
    return not text.isascii() and _UNSPACED.match(text) is not None


class WordClasses:
    """Tells function words from a sample of the index, in any language.

    The test that merges spots is not enough here. It takes `and` for a content word, since that is
    nearly always `y`, and `time` for a function word. What sets the two apart is that `and` never
    closes a clause. So a function word is a frequent word that is mostly unlinked; or one that
    seldom closes a clause, and either fails that test or is mostly linked to its own kind.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        self._function_words: tuple[set[str], set[str]] = set(), set()
        if not snapshot.parts:
            return
        samples = list(_sample(snapshot))
        usages = [_usage([s.left for s in samples]), _usage([s.right for s in samples])]
        for side, usage in enumerate(usages):
            linked, meant = np.sum([_count_links(s, side, usages) for s in samples], axis=0)
            empty = usage.common & (2 * linked < usage.counts)
            empty |= usage.leading & (2 * meant < usage.counts)
            # Most characters are pieces of many words, so they need more evidence.
            empty &= ~usage.unspaced | (4 * meant < usage.counts)
            loose = FunctionWords(snapshot, side)
            for form in np.flatnonzero(usage.leading & ~usage.unspaced):
                empty[form] |= len(usage.forms[form]) < _LONG and usage.forms[form] in loose
            self._function_words[side].update(usage.forms[form] for form in np.flatnonzero(empty))

    def of(self, side: int, words: list[str]) -> Bytes:
        """The word_class of each word."""
        function_words = self._function_words[side]

        def word_class(word: str) -> int:
            if is_punctuation(word):
                return FUNCTION if word in _JOINERS else SEPARATOR
            return (
                FUNCTION if word in function_words or not any(map(str.isalpha, word)) else CONTENT
            )

        return np.array([word_class(fold(word)) for word in words], np.uint8)


@dataclass(frozen=True)
class _Usage:
    """One language's folded words in the sample."""

    forms: list[str]
    form_of_word: Integers
    counts: Integers
    common: Booleans
    """Frequent, and not mostly capitalized."""
    unspaced: Booleans
    leading: Booleans
    """Common, and seldom the last word of a clause."""
    slight: Booleans
    """Punctuation; or leading, and either short or never the last word of a clause."""


def _sample(snapshot: Snapshot) -> Iterator[Bitext]:
    segment = max((part.segment for part in snapshot.parts), key=len)
    reader = BulkReader(segment)
    for first in range(0, len(segment), max(len(segment) // _SAMPLE_RUNS, _RUN_PAIRS)):
        yield reader.read(first, min(first + _RUN_PAIRS, len(segment)))


def _usage(texts: list[Text]) -> _Usage:
    words = texts[0].strings()
    numbers: dict[str, int] = {}
    form_of_word = np.array([numbers.setdefault(fold(w), len(numbers)) for w in words], np.int64)
    forms = list(numbers)

    def count(ids: Iterable[Integers]) -> Integers:
        return np.bincount(form_of_word[np.concatenate(list(ids))], minlength=len(forms))

    def where(test: Callable[[str], object], strings: list[str]) -> Booleans:
        return np.array([bool(test(string)) for string in strings], np.bool_)

    capitalized = where(lambda word: len(word) > 1 and word[0].isupper(), words)
    stops = where(lambda form: is_punctuation(form) and form not in _JOINERS, forms)[form_of_word]
    counts = count(text.ids for text in texts)
    capitals = count(text.ids[capitalized[text.ids]] for text in texts)
    closing = count(_closing_words(text, stops) for text in texts)

    unspaced = where(is_unspaced, forms)
    least = np.where(unspaced, _CHARACTER_SHARE, _LEAST_SHARE) * counts.sum()
    frequent = counts >= np.maximum(least, _LEAST_COUNT)
    common = frequent & (capitals < 0.8 * counts)
    leading = common & (closing < _SELDOM * counts)
    never = (counts >= _ENOUGH_FOR_NEVER) & (closing < _NEVER * counts)
    short = where(lambda form: sum(map(str.isalnum, form)) <= _SHORT, forms)
    slight = leading & (short | never) | where(is_punctuation, forms)
    return _Usage(forms, form_of_word, counts, common, unspaced, leading, slight)


def _closing_words(text: Text, stops: Booleans) -> Integers:
    """The tokens that come before punctuation or end a sentence."""
    boundary = np.append(stops[text.ids], True)
    boundary[text.starts] = True
    return text.ids[np.flatnonzero(boundary[1:])]


def _count_links(sample: Bitext, side: int, usages: list[_Usage]) -> Integers:
    """Two rows: how often each form of `side` is linked, and how often to a word not slight."""
    extractor = PhraseExtractor(sample.left, sample.right, sample.links)
    ends = extractor.left_tokens, extractor.right_tokens
    ids = sample.left.ids, sample.right.ids
    own, other = usages[side], usages[1 - side]
    tokens, partners = ends[side], other.form_of_word[ids[1 - side][ends[1 - side]]]
    # A character that shares its link with others is a piece of a word, however frequent it is.
    piece = other.unspaced[partners] & (np.bincount(tokens)[tokens] > 1)
    return np.array(
        [
            np.bincount(own.form_of_word[ids[side][np.unique(chosen)]], minlength=len(own.forms))
            for chosen in (tokens, tokens[piece | ~other.slight[partners]])
        ]
    )
