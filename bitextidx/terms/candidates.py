"""Where an index's text holds something that could be a term, with its translation.

A term is known by a 64-bit hash of its folded words, which is the same in every segment.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from xxhash import xxh3_64_intdigest

from bitextidx.arrays import Booleans, Integers, starts_of
from bitextidx.phrases.extraction import LONGEST, LinkBounds, PhraseExtractor, PhraseSpans
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Part, Snapshot
from bitextidx.terms.word_classes import CONTENT, SEPARATOR, WordClasses
from bitextidx.text.folding import fold
from bitextidx.text.tokens import Text

OCCURRENCE = np.dtype(
    [
        ("terms", np.uint64, 2),
        ("spelling", np.uint32),  # a hash of both terms as they are written
        ("penalty", np.uint16),  # of the pair, as an example
        ("cut", np.uint16),  # whether linked function words were cut off
        ("pair", np.uint32),
        ("starts", np.uint32, 2),  # tokens into each sentence
        ("sizes", np.uint16, 2),
    ]
)

_PAIRS_AT_ONCE = 20_000
_EXAMPLE_TOKENS = 14
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class WordHashes:
    """What matters here of one side's words in one segment."""

    folded: Integers
    written: Integers
    classes: Integers


@dataclass(frozen=True)
class CandidateReader:
    """A segment, ready for reading in bulk."""

    part: Part
    bulk: BulkReader
    words: tuple[WordHashes, WordHashes]

    def stretches(self, *, links: bool) -> Iterator[tuple[int, Bitext]]:
        """The pairs, some thousands at a time, with the number of the first."""
        for start, run in self.part.stretches(_PAIRS_AT_ONCE):
            yield run.first, self.bulk.read(start, start + run.pairs, links=links)


def readers(snapshot: Snapshot, classes: WordClasses) -> Iterator[CandidateReader]:
    for part in snapshot.parts:
        left, right = (_words(part, side, classes) for side in (LEFT, RIGHT))
        yield CandidateReader(part, BulkReader(part.segment), (left, right))


def _words(part: Part, side: int, classes: WordClasses) -> WordHashes:
    written = part.segment.words[side].all
    strings = [word.decode(errors="replace") for word in written]
    return WordHashes(
        np.array([xxh3_64_intdigest(fold(word).encode()) for word in strings], np.uint64),
        np.array(list(map(xxh3_64_intdigest, written)), np.uint64),
        classes.of(side, strings),
    )


def word_pairs(reader: CandidateReader) -> tuple[Integers, Integers]:
    """The biwords that tie one content word to another, as rows of two terms, and their counts.

    They come from the biword vocabulary alone (Adiego et al. 2009).
    """
    left, right = reader.words
    biwords = reader.bulk.vocabulary
    content = right.classes[biwords.right] == CONTENT
    before = starts_of(content)[biwords.starts]
    single = np.flatnonzero((np.diff(before) == 1) & (biwords.left >= 0))
    single = single[left.classes[biwords.left[single]] == CONTENT]
    partners = biwords.right[content][before[single]]
    terms = np.column_stack([left.folded[biwords.left[single]], right.folded[partners]])
    return terms, reader.bulk.counts()[single]


def occurrences(reader: CandidateReader, first: int, bitext: Bitext) -> Iterator[Integers]:
    """Records of `OCCURRENCE` as rows of uint32: the phrase pairs that look like terms.

    One side must begin and end with content words. The other is cut down until it does.
    A word at an edge may be unlinked if it is a content word: links often miss part of a term.
    """
    texts = bitext.left, bitext.right
    extractor = PhraseExtractor(*texts, bitext.links)
    sides = list(map(_Tokens, texts, reader.words, (extractor.left, extractor.right)))
    penalty = _penalty(bitext, extractor)
    for left, right in extractor.spans(LONGEST):
        cut = sides[LEFT].trimmed(left), sides[RIGHT].trimmed(right)
        keep = (cut[LEFT].size == left.size) | (cut[RIGHT].size == right.size)
        keep &= (cut[LEFT].size > 0) & (cut[RIGHT].size > 0)
        keep &= sides[LEFT].has_firm_edges(left) & sides[RIGHT].has_firm_edges(right)
        found = np.zeros(np.count_nonzero(keep), OCCURRENCE)
        pairs = np.searchsorted(bitext.left.starts, left.start[keep], side="right") - 1
        found["pair"], found["penalty"] = first + pairs, penalty[pairs]
        found["cut"] = (cut[LEFT].size + cut[RIGHT].size < left.size + right.size)[keep]
        for side, tokens in enumerate(sides):
            spans = PhraseSpans(cut[side].start[keep], cut[side].size[keep])
            found["terms"][:, side] = _hashes(tokens.folded, spans)
            found["spelling"] ^= (_hashes(tokens.written, spans) >> 16 * side).astype(np.uint32)
            found["starts"][:, side] = spans.start - texts[side].starts[pairs]
            found["sizes"][:, side] = spans.size
        yield found.view(np.uint32).reshape(len(found), OCCURRENCE.itemsize // 4)


def count_terms(text: Text, words: WordHashes, terms: Integers) -> Integers:
    """How often each of the sorted `terms` occurs in `text`, linked or not."""
    counts = np.zeros(len(terms), np.int64)
    folded, content = words.folded[text.ids], words.classes[text.ids] == CONTENT
    ends = np.repeat(text.starts[1:], np.diff(text.starts))
    last = np.flatnonzero(content)
    hashes = folded[last]
    for _ in range(LONGEST):
        seen, times = np.unique(hashes[content[last]], return_counts=True)
        _, known, found = np.intersect1d(terms, seen, assume_unique=True, return_indices=True)
        counts[known] += times[found]
        going = last + 1 < ends[last]
        last = last[going] + 1
        hashes = hashes[going] * _MIXER + folded[last]
    return counts


class _Tokens:
    def __init__(self, text: Text, words: WordHashes, bounds: LinkBounds) -> None:
        self.folded, self.written = words.folded[text.ids], words.written[text.ids]
        classes = words.classes[text.ids]
        self._firm: Booleans = (bounds.last >= 0) | (classes == CONTENT)
        self._content = np.append(np.flatnonzero(classes == CONTENT), len(classes)).astype(np.int32)
        self._content_before = starts_of(classes == CONTENT)
        self._separators_before = starts_of(classes == SEPARATOR)

    def has_firm_edges(self, spans: PhraseSpans) -> Booleans:
        return self._firm[spans.start] & self._firm[spans.start + spans.size - 1]

    def trimmed(self, spans: PhraseSpans) -> PhraseSpans:
        """From each run's first content word to its last. The size is 0 if that is no term."""
        end = spans.start + spans.size
        first, stop = self._content_before[spans.start], self._content_before[end]
        whole = self._separators_before[spans.start] == self._separators_before[end]
        start = self._content[first]
        return PhraseSpans(start, (self._content[stop - 1] + 1 - start) * (whole & (first < stop)))


def _hashes(tokens: Integers, spans: PhraseSpans) -> Integers:
    hashes = tokens[spans.start]
    for step in range(1, LONGEST):
        longer = np.flatnonzero(spans.size > step)
        hashes[longer] = hashes[longer] * _MIXER + tokens[spans.start[longer] + step]
    return hashes


def _penalty(bitext: Bitext, extractor: PhraseExtractor) -> Integers:
    """A good example is a middling sentence with few unlinked words."""
    penalty: Integers = np.abs(np.diff(bitext.left.starts) - _EXAMPLE_TOKENS)
    for bounds in (extractor.left, extractor.right):
        pairs = np.searchsorted(bounds.starts, np.flatnonzero(bounds.last < 0), side="right") - 1
        penalty += 2 * np.bincount(pairs, minlength=len(penalty))
    return penalty.clip(max=0xFFFF)
