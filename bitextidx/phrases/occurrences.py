"""Where an index's text holds something that could be a term, with its translation.

A term is known by a 64-bit hash of its folded words, which is the same in every segment.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from xxhash import xxh3_64_intdigest

from bitextidx.arrays import Booleans, Integers, starts_of
from bitextidx.phrases.extraction import LONGEST, Extractor, Reach, Spans
from bitextidx.phrases.roles import CONTENT, SEPARATOR, Roles
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Part, Snapshot
from bitextidx.text.folding import fold
from bitextidx.text.tokens import Text

OCCURRENCE = np.dtype(
    [
        ("terms", np.uint64, 2),
        ("spelling", np.uint32),  # a hash of both terms as they are written
        ("flaws", np.uint16),  # of the pair, as an example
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
class Words:
    """What matters here of one side's words in one segment."""

    folded: Integers
    written: Integers
    roles: Integers


@dataclass(frozen=True)
class Source:
    """A segment, ready for reading in bulk."""

    part: Part
    reader: BulkReader
    words: tuple[Words, Words]

    def stretches(self, *, links: bool) -> Iterator[tuple[int, Bitext]]:
        """The pairs, some thousands at a time, with the number of the first."""
        for start, run in self.part.stretches(_PAIRS_AT_ONCE):
            yield run.first, self.reader.read(start, start + run.pairs, links=links)


def sources(snapshot: Snapshot, roles: Roles) -> Iterator[Source]:
    for part in snapshot.parts:
        left, right = (_words(part, side, roles) for side in (LEFT, RIGHT))
        yield Source(part, BulkReader(part.segment), (left, right))


def _words(part: Part, side: int, roles: Roles) -> Words:
    written = part.segment.words[side].all
    strings = [word.decode(errors="replace") for word in written]
    return Words(
        np.array([xxh3_64_intdigest(fold(word).encode()) for word in strings], np.uint64),
        np.array(list(map(xxh3_64_intdigest, written)), np.uint64),
        roles.of(side, strings),
    )


def word_pairs(source: Source) -> tuple[Integers, Integers]:
    """The biwords that tie one content word to another, as rows of two terms, and their counts.

    They come from the biword vocabulary alone (Adiego et al. 2009).
    """
    left, right = source.words
    biwords = source.reader.vocabulary
    content = right.roles[biwords.right] == CONTENT
    before = starts_of(content)[biwords.starts]
    single = np.flatnonzero((np.diff(before) == 1) & (biwords.left >= 0))
    single = single[left.roles[biwords.left[single]] == CONTENT]
    partners = biwords.right[content][before[single]]
    terms = np.column_stack([left.folded[biwords.left[single]], right.folded[partners]])
    return terms, source.reader.counts()[single]


def occurrences(source: Source, first: int, bitext: Bitext) -> Iterator[Integers]:
    """Records of `OCCURRENCE` as rows of uint32: the phrase pairs that look like terms.

    One side must begin and end with content words. The other is cut down until it does.
    A word at an edge may be unlinked if it is a content word: links often miss part of a term.
    """
    texts = bitext.left, bitext.right
    extractor = Extractor(*texts, bitext.links)
    sides = list(map(_Tokens, texts, source.words, (extractor.left, extractor.right)))
    flaws = _flaws(bitext, extractor)
    for left, right in extractor.spans(LONGEST):
        cut = sides[LEFT].trimmed(left), sides[RIGHT].trimmed(right)
        keep = (cut[LEFT].size == left.size) | (cut[RIGHT].size == right.size)
        keep &= (cut[LEFT].size > 0) & (cut[RIGHT].size > 0)
        keep &= sides[LEFT].has_firm_edges(left) & sides[RIGHT].has_firm_edges(right)
        found = np.zeros(np.count_nonzero(keep), OCCURRENCE)
        pairs = np.searchsorted(bitext.left.starts, left.start[keep], side="right") - 1
        found["pair"], found["flaws"] = first + pairs, flaws[pairs]
        found["cut"] = (cut[LEFT].size + cut[RIGHT].size < left.size + right.size)[keep]
        for side, tokens in enumerate(sides):
            spans = Spans(cut[side].start[keep], cut[side].size[keep])
            found["terms"][:, side] = _hashes(tokens.folded, spans)
            found["spelling"] ^= (_hashes(tokens.written, spans) >> 16 * side).astype(np.uint32)
            found["starts"][:, side] = spans.start - texts[side].starts[pairs]
            found["sizes"][:, side] = spans.size
        yield found.view(np.uint32).reshape(len(found), OCCURRENCE.itemsize // 4)


def count_terms(text: Text, words: Words, terms: Integers) -> Integers:
    """How often each of the sorted `terms` occurs in `text`, linked or not."""
    counts = np.zeros(len(terms), np.int64)
    folded, content = words.folded[text.ids], words.roles[text.ids] == CONTENT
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
    def __init__(self, text: Text, words: Words, reach: Reach) -> None:
        self.folded, self.written = words.folded[text.ids], words.written[text.ids]
        roles = words.roles[text.ids]
        self._firm: Booleans = (reach.last >= 0) | (roles == CONTENT)
        self._content = np.append(np.flatnonzero(roles == CONTENT), len(roles)).astype(np.int32)
        self._content_before = starts_of(roles == CONTENT)
        self._separators_before = starts_of(roles == SEPARATOR)

    def has_firm_edges(self, spans: Spans) -> Booleans:
        return self._firm[spans.start] & self._firm[spans.start + spans.size - 1]

    def trimmed(self, spans: Spans) -> Spans:
        """From each run's first content word to its last. The size is 0 if that is no term."""
        end = spans.start + spans.size
        first, stop = self._content_before[spans.start], self._content_before[end]
        whole = self._separators_before[spans.start] == self._separators_before[end]
        start = self._content[first]
        return Spans(start, (self._content[stop - 1] + 1 - start) * (whole & (first < stop)))


def _hashes(tokens: Integers, spans: Spans) -> Integers:
    hashes = tokens[spans.start]
    for step in range(1, LONGEST):
        longer = np.flatnonzero(spans.size > step)
        hashes[longer] = hashes[longer] * _MIXER + tokens[spans.start[longer] + step]
    return hashes


def _flaws(bitext: Bitext, extractor: Extractor) -> Integers:
    """A good example is a middling sentence with few unlinked words."""
    flaws: Integers = np.abs(np.diff(bitext.left.starts) - _EXAMPLE_TOKENS)
    for reach in (extractor.left, extractor.right):
        pairs = np.searchsorted(reach.starts, np.flatnonzero(reach.last < 0), side="right") - 1
        flaws += 2 * np.bincount(pairs, minlength=len(flaws))
    return flaws.clip(max=0xFFFF)
