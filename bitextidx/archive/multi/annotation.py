"""The source's aligned sequences: the union of all targets' connections, stored once.

    annotation = sequences of families: the phrases, stream: each token's marks

A token's marks are a bit for each length of aligned sequence that starts there.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bitextidx.archive.multi.connections import MAX_WORDS, Connections
from bitextidx.archive.semistatic.dictionary import LINE_END
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, require
from bitextidx.archive.semistatic.sequences import Sequences
from bitextidx.archive.semistatic.stream import Back, Context, SymbolStream, write_stream
from bitextidx.arrays import Int32s, Int64s, Integers


@dataclass(frozen=True)
class AlignedSequences:
    """Aligned sequences in order of start, then length. Every line end is one too."""

    starts: Int64s
    ends: Int64s
    phrases: Int32s
    """Each one's families, as a number in the dictionary of phrases; 0 for a line end."""
    following: Int32s
    """The phrase of the next sequence in the line, or 0."""
    words: Int32s
    """Each one's last word."""

    def find(self, connections: Connections) -> Int64s:
        """The ordinal of each connection's source sequence."""
        wanted = connections.source_starts * (MAX_WORDS + 1) + connections.source_lengths
        return np.searchsorted(self.starts * MAX_WORDS + self.ends, wanted)


def write_annotation(
    out: FieldWriter,
    tokens: Int32s,
    family: Int32s,
    targets: Sequence[Connections],
    sections: Int64s,
) -> AlignedSequences:
    text = family[tokens]
    marks = (tokens == LINE_END).astype(np.int32)
    for connections in targets:
        np.bitwise_or.at(marks, connections.source_starts, 1 << (connections.source_lengths - 1))
    phrases, _ = Sequences.collect(text, *_marked(marks), int(family.max()) + 1)
    phrases.write(out)
    found = _phrases_at(text, phrases)
    write_stream(out, marks, _contexts(text, found), huffman=False, sections=sections)
    return _aligned(tokens, marks, found)


class Annotation:
    """Reads what `write_annotation` wrote."""

    def __init__(self, source: FieldReader, family: Int32s, sections: int) -> None:
        self._family = family
        self._phrases = Sequences.read(source, int(family.max()) + 1)
        self._marks = SymbolStream(
            source, alphabet=1 << MAX_WORDS, contexts=2, huffman=False, sections=sections
        )

    def aligned(self, tokens: Int32s, section: int) -> AlignedSequences:
        text = self._family[tokens]
        found = _phrases_at(text, self._phrases)
        marks = self._marks.decode(len(tokens), _contexts(text, found), section)
        require((marks[tokens == LINE_END] == 1).all(), "the mark of a line end")
        return _aligned(tokens, marks, found)


def _marked(marks: Integers) -> tuple[Int64s, Int64s]:
    """The start and length of each marked sequence."""
    bits = np.unpackbits(marks.astype(np.uint8)[:, None], axis=1, bitorder="little")
    starts, extra_words = np.divmod(np.flatnonzero(bits), 8)
    return starts, extra_words + 1


def _phrases_at(text: Int32s, phrases: Sequences) -> Int32s:
    """Row `n` has the phrase of `n + 1` words that starts at each token, or 0 if none is known."""
    found = np.zeros((MAX_WORDS, len(text)), np.int32)
    found[0] = text
    for extra in range(1, MAX_WORDS):
        starts = np.flatnonzero(found[extra - 1, :-extra])
        found[extra, starts] = phrases.extend(found[extra - 1, starts], text[starts + extra])
    return found


def _contexts(text: Int32s, found: Int32s) -> list[Context]:
    longest = found.max(axis=0)
    return [(longest, np.roll(text, 1)), (longest, Back(1))]


def _aligned(tokens: Int32s, marks: Integers, found: Int32s) -> AlignedSequences:
    starts, lengths = _marked(marks)
    ends = starts + lengths
    require(ends.max() <= len(tokens), "an aligned sequence")
    phrases = found[lengths - 1, starts]
    return AlignedSequences(
        starts, ends, phrases, np.roll(phrases, -1) * (phrases > 0), tokens[ends - 1]
    )
