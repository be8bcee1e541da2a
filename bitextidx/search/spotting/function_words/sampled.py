"""A fuller list of function words, from a sample of the text. It is too slow for a query.

`FunctionWords` asks only whether a word has one loyal translation, so it takes `and` for a content
word, since that is nearly always `y`, and `time` for a function word. What sets those two apart is
that `and` never closes a clause.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import regex

from bitextidx.arrays import Booleans, Integers
from bitextidx.search.spotting.function_words import FunctionWords, is_punctuation
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.snapshot import Snapshot
from bitextidx.text.characters import UNSPACED
from bitextidx.text.folding import fold
from bitextidx.text.tokens import Text

_UNSPACED = regex.compile(f"[{UNSPACED}]")
# A colon or an opening mark is left out: in manuals, those follow any word, as the start of markup.
_CLAUSE_END = regex.compile(r"(?!:)[\p{Terminal_Punctuation}\p{Close_Punctuation}]")

_SAMPLE_RUNS, _RUN_PAIRS = 20, 1000  # spread evenly, since a corpus changes its subject
_LEAST_COUNT, _LEAST_SHARE = 4, 1 / 3000  # of a frequent word: the commonest 300 or so
_CHARACTER_SHARE = 1 / 300  # the same for a Chinese character, of which there are far fewer
_NAME_SHARE = 0.8  # of a name's uses have a capital
_SHORT, _LONG = 4, 8  # letters: most function words are short, and next to none is long
_SELDOM, _NEVER = 0.08, 0.01  # shares of a word's uses that close a clause; a noun's is about 0.2
_TINY, _SELDOM_IF_TINY = 3, 0.12  # so short a word is likelier a pronoun, which may close one
_ENOUGH_FOR_NEVER = 100  # uses


def is_unspaced(text: str) -> bool:
    """Whether it starts in a script whose tokens are characters rather than words."""
    return not text.isascii() and _UNSPACED.match(text) is not None


def sampled_function_words(snapshot: Snapshot) -> tuple[set[str], set[str]]:
    """Each language's, folded.

    A function word is a frequent word that is mostly unlinked; or one that seldom closes a clause,
    and either lacks a loyal translation or is mostly linked to its own kind.
    """
    found: tuple[set[str], set[str]] = set(), set()
    if not snapshot.parts:
        return found
    samples = list(_sample(snapshot))
    both = [_statistics([s.left for s in samples]), _statistics([s.right for s in samples])]
    for side, own in enumerate(both):
        linked, to_content = np.sum([_count_links(s, side, both) for s in samples], axis=0)
        chosen = own.frequent & (2 * linked < own.counts)
        chosen |= own.nonfinal & (2 * to_content < own.counts)
        # Most characters are pieces of many words, so they need more evidence.
        chosen &= ~own.unspaced | (4 * to_content < own.counts)
        disloyal = FunctionWords(snapshot, side)
        for form in np.flatnonzero(own.nonfinal & ~own.unspaced):
            chosen[form] |= len(own.forms[form]) < _LONG and own.forms[form] in disloyal
        found[side].update(own.forms[form] for form in np.flatnonzero(chosen))
    return found


@dataclass(frozen=True)
class _FormStatistics:
    """One language's folded words in the sample."""

    forms: list[str]
    form_of_word: Integers
    counts: Integers
    frequent: Booleans
    """And not a name."""
    unspaced: Booleans
    nonfinal: Booleans
    """Frequent, and seldom the last word of a clause."""
    function_like: Booleans
    """Punctuation; or nonfinal, and either short or never the last word of a clause."""


def _sample(snapshot: Snapshot) -> Iterator[Bitext]:
    segment = max((part.segment for part in snapshot.parts), key=len)
    reader = BulkReader(segment)
    for first in range(0, len(segment), max(len(segment) // _SAMPLE_RUNS, _RUN_PAIRS)):
        yield reader.read(first, min(first + _RUN_PAIRS, len(segment)))


def _statistics(texts: list[Text]) -> _FormStatistics:
    words = texts[0].strings()
    numbers: dict[str, int] = {}
    form_of_word = np.array([numbers.setdefault(fold(w), len(numbers)) for w in words], np.int64)
    forms = list(numbers)

    def count(ids: Iterable[Integers]) -> Integers:
        return np.bincount(form_of_word[np.concatenate(list(ids))], minlength=len(forms))

    def where(test: Callable[[str], object], strings: list[str]) -> Booleans:
        return np.array([bool(test(string)) for string in strings], np.bool_)

    capitalized = where(lambda word: len(word) > 1 and word[0].isupper(), words)
    stops = where(_CLAUSE_END.match, forms)[form_of_word]
    counts = count(text.ids for text in texts)
    capitals = count(text.ids[capitalized[text.ids]] for text in texts)
    closing = count(_closing_words(text, stops) for text in texts)

    unspaced = where(is_unspaced, forms)
    least = np.where(unspaced, _CHARACTER_SHARE, _LEAST_SHARE) * counts.sum()
    frequent = (counts >= np.maximum(least, _LEAST_COUNT)) & (capitals < _NAME_SHARE * counts)
    letters = np.array([sum(map(str.isalnum, form)) for form in forms])
    seldom = np.where(letters <= _TINY, _SELDOM_IF_TINY, _SELDOM)
    nonfinal = frequent & (closing < seldom * counts)
    never = (counts >= _ENOUGH_FOR_NEVER) & (closing < _NEVER * counts)
    function_like = nonfinal & ((letters <= _SHORT) | never) | where(is_punctuation, forms)
    return _FormStatistics(forms, form_of_word, counts, frequent, unspaced, nonfinal, function_like)


def _closing_words(text: Text, stops: Booleans) -> Integers:
    """The tokens that end a clause or a sentence."""
    boundary = np.append(stops[text.ids], True)
    boundary[text.starts] = True
    return text.ids[np.flatnonzero(boundary[1:])]


def _count_links(sample: Bitext, side: int, both: list[_FormStatistics]) -> Integers:
    """Two rows: how often each form of `side` is linked, and how often to a content word."""
    links, sizes = sample.links, np.diff(sample.links.starts)
    ends = (
        np.repeat(sample.left.starts[:-1], sizes) + links.left,
        np.repeat(sample.right.starts[:-1], sizes) + links.right,
    )
    ids = sample.left.ids, sample.right.ids
    own, other = both[side], both[1 - side]
    tokens, partners = ends[side], other.form_of_word[ids[1 - side][ends[1 - side]]]
    # A character that shares its link with others is a piece of a word, however frequent it is.
    piece = other.unspaced[partners] & (np.bincount(tokens)[tokens] > 1)
    return np.array(
        [
            np.bincount(own.form_of_word[ids[side][np.unique(chosen)]], minlength=len(own.forms))
            for chosen in (tokens, tokens[piece | ~other.function_like[partners]])
        ]
    )
