"""The terms that look like translations before any is learned: numbers, names, marks, cognates."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from anyascii import anyascii
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from bitextidx.arrays import Floats, Int64s
from bitextidx.documents.alignment.side import Collection

_SOUNDS = str.maketrans("cqzywj", "kksivi")
_SILENT = re.compile(r"(?<=[^aeiou])h|(.)(?=\1)|[^a-z]")
_VOWELS = re.compile("[aeiou]")
_IDEOGRAPH = re.compile("[\u3400-\u9fff]")
_SHORTEST = 4  # letters; shorter words are alike by chance, so they must be the same
_SIMILAR = 0.65  # the share of two words' letters that they must have in common
_COMPARED = 8  # letters; the rest is mostly inflection


class CognateKind(IntEnum):
    """Why two terms look alike. Of several reasons, the first counts."""

    NUMBER = 0
    NAME = 1
    MARK = 2
    SPELLING = 3
    READING = 4
    """Of ideographs, which spells a name in the other language."""
    SHORT_WORD = 5
    MEANING = 6
    """Only to an encoder."""


@dataclass(frozen=True)
class Cognates:
    """Pairs of a source and a target term. Each has a kind, and a likeness of at most 1."""

    terms: Int64s
    kinds: Int64s
    likeness: Floats

    def __or__(self, other: Cognates) -> Cognates:
        """These, and those of the `other` pairs that are new."""
        terms, firsts = np.unique(np.vstack([self.terms, other.terms]), axis=0, return_index=True)
        kinds, likeness = (
            np.append(self.kinds, other.kinds),
            np.append(self.likeness, other.likeness),
        )
        return Cognates(terms, kinds[firsts], likeness[firsts])


_Spellings = dict[tuple[CognateKind, str], set[tuple[str, int]]]
"""Spellings with their terms, under keys. Only those with the same key are compared."""


def find_cognates(source: Collection, target: Collection) -> Cognates:
    """Compare the words of two languages, in Latin letters."""
    found: dict[tuple[int, int], tuple[int, float]] = {}
    ours, theirs = _spellings(source), _spellings(target)
    for key in sorted(ours.keys() & theirs.keys()):
        (words, terms), (other_words, other_terms) = (
            zip(*sorted(spellings[key]), strict=True) for spellings in (ours, theirs)
        )
        scores = cdist(
            words, other_words, scorer=Indel.normalized_similarity, score_cutoff=_SIMILAR
        )
        for row, column in np.argwhere(scores).tolist():
            pair, likeness = (terms[row], other_terms[column]), (2 * scores[row, column] - 1) ** 2
            if pair not in found or likeness > found[pair][1]:
                found[pair] = key[0], likeness
    kinds, likenesses = np.array(list(found.values())).reshape(-1, 2).T
    return Cognates(
        np.array(list(found), np.int64).reshape(-1, 2), kinds.astype(np.int64), likenesses
    )


def _spellings(collection: Collection) -> _Spellings:
    spellings: _Spellings = defaultdict(set)
    terms = collection.term_of_word.tolist()
    readings = {}
    for number, (word, term) in enumerate(zip(collection.words, terms, strict=True)):
        latin = anyascii(word).lower() or word
        if _IDEOGRAPH.match(word):
            readings[number] = latin
            keys = [(CognateKind.SHORT_WORD, word), (CognateKind.READING, latin)]
        elif not word[0].isalnum():
            keys = [(CognateKind.MARK, latin.replace("<<", '"').replace(">>", '"'))]
        elif any(map(str.isdigit, word)):
            keys = [(CognateKind.NUMBER, latin)]
        elif word[0].isupper() and len(word) > 1:
            keys = [(CognateKind.NAME, latin), (CognateKind.READING, latin)]
        else:
            keys = [(CognateKind.SHORT_WORD, latin)] if len(latin) < _SHORTEST else []
        for key in keys:
            spellings[key].add(("", term))
        if word[0].isalpha() and len(latin) >= _SHORTEST and number not in readings:
            sound = _SILENT.sub("", latin.replace("ph", "f").translate(_SOUNDS))
            spellings[CognateKind.SPELLING, _VOWELS.sub("", sound)[:2]].add(
                (sound[:_COMPARED], term)
            )
    for first, second in _bigrams(collection, list(readings)):
        key = CognateKind.READING, readings[first] + readings[second]
        spellings[key] |= {("", terms[first]), ("", terms[second])}
    return spellings


def _bigrams(collection: Collection, words: list[int]) -> list[tuple[int, int]]:
    """The distinct bigrams of some words. Two ideographs spell most Chinese names."""
    ids = collection.text.ids
    chosen = np.isin(ids, words)
    places = np.flatnonzero(chosen[:-1] & chosen[1:])
    size = len(collection.words)
    bigrams = np.unique(ids[places].astype(np.int64) * size + ids[places + 1])
    return [divmod(bigram, size) for bigram in bigrams.tolist()]
