"""The pairs of one segment that may be like a sentence: those that have one of its rarest words.

A sentence that differs in k words has one of any k + 1, so the rarest will do.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from bitextidx.arrays import Floats, Int64s
from bitextidx.search.matching._matching import overlaps
from bitextidx.search.scan.hits import pairs_with
from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.store.segment import Segment
from bitextidx.text.folding import plain
from bitextidx.text.tokens import split

_SURE = 0.3  # a sentence that lacks this share of the words, or one word, is never missed
_BUDGET = 1000  # beyond that, words are looked up only while their hits stay under this


def candidates(segment: Segment, side: int, sentence: str) -> tuple[Int64s, Floats]:
    """The pairs, and for each the share of tokens that it has in common with the sentence."""
    words = segment.words[side]
    forms = Counter(map(plain, _tokens(segment, side, sentence)))
    spellings = {form: words.with_plain(form) for form in forms}
    terms = np.zeros(len(words) + 1, np.int32)
    for term, numbers in enumerate(spellings.values(), 1):
        terms[numbers] = term
    wanted = np.array([0, *forms.values()], np.int32)
    with segment.guard:
        counts = {
            form: sum(segment.structures.count(side, number) for number in numbers)
            for form, numbers in spellings.items()
        }
        rare = [number for form in _rarest(forms, counts) for number in spellings[form]]
        if not rare:
            return np.empty(0, np.int64), np.empty(0)
        pairs = pairs_with(segment, side, rare)
        shared, sizes = overlaps(segment.structures, side, pairs, terms, wanted).T
    return pairs, shared / np.maximum(sizes, forms.total())


def _tokens(segment: Segment, side: int, sentence: str) -> list[str]:
    """In a corpus that someone else tokenized, what spaces separate is a token if it is known."""
    if not segment.shape.tokenized:
        return split(sentence)
    known = segment.words[side].with_plain
    chunks = split(sentence, tokenized=True)
    return [t for chunk in chunks for t in ([chunk] if known(plain(chunk)) else split(chunk))]


def _rarest(forms: Counter[str], counts: dict[str, int]) -> list[str]:
    """The words to look up. One that the segment lacks is covered for nothing."""
    words = [form for form in forms if not is_punctuation(form)] or list(forms)
    may_differ = max(_SURE * sum(forms[form] for form in words), 1)
    chosen = []
    covered = hits = 0
    for form in sorted(words, key=counts.__getitem__):
        hits += counts[form]
        if covered > may_differ and hits > _BUDGET:
            break
        covered += forms[form]
        if counts[form]:
            chosen.append(form)
    return chosen
