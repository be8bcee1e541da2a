"""Two files as a biword sequence with its dictionaries, offsets and spacing.

    payload = dictionary of left words, dictionary of right words, sequences of right words,
              count of biwords, the biwords in the codec's own way, P and O,
              left spacing, right spacing

A biword is a left word and a sequence of right words. Number 0 means none of either, and the
biword that has neither ends a pair of lines.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bitextidx.archive.bilingual.shifts import read_shifts, write_shifts
from bitextidx.archive.codec import Codec, CodecJob
from bitextidx.archive.semistatic.dictionary import read_dictionary, write_dictionary
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter
from bitextidx.archive.semistatic.lines import (
    SpacingDecoder,
    tokenize_files,
    with_line_ends,
    write_spacing,
)
from bitextidx.archive.semistatic.linking import link
from bitextidx.archive.semistatic.sequences import Sequences
from bitextidx.arrays import Int32s, Integers, select_runs
from bitextidx.biwords.sequence import (
    END,
    NONE,
    Biwords,
    Notes,
    Vocabulary,
    extract,
    restore,
    scheme_named,
)
from bitextidx.text.tokens import Text

_CHUNK_BYTES = 32 << 20

# Names, numbers and marks often pass into a translation unchanged. This right word, which cannot
# be a token, stands for the biword's left word, and spares the right dictionary all of them.
_COPY = b" "


@dataclass(frozen=True)
class BiwordColumns:
    """A sequence of biwords, as the left word and the right sequence of each."""

    lefts: Integers
    rights: Integers


@dataclass(frozen=True)
class BiwordCounts:
    """How many biwords a sequence has, and how many left words and right sequences there are."""

    biwords: int
    lefts: int
    rights: int


@dataclass(frozen=True)
class BiwordMethod:
    """How a codec codes biwords, and the biwords that suit it."""

    write: Callable[[FieldWriter, BiwordColumns], None]
    read: Callable[[FieldReader, BiwordCounts], BiwordColumns]
    scheme: str
    prune: int

    def codec(self) -> Codec:
        return Codec(
            partial(_encode, self),
            partial(_decode, self),
            _CHUNK_BYTES,
            min_files=2,
            max_files=2,
            options=frozenset({"scheme", "prune"}),
        )


def _encode(method: BiwordMethod, files: Sequence[bytes], job: CodecJob) -> bytes:
    scheme = method.scheme if job.scheme is None else job.scheme
    prune = method.prune if job.prune is None else job.prune
    scheme_named(scheme)  # Aligning is slow: refuse a wrong name first.
    left, right = tokenize_files(files)
    biwords = extract(left, right, link(left, right, job), scheme=scheme, prune=prune)
    vocabulary, sequence = biwords.vocabulary, biwords.sequence
    counts = np.bincount(sequence, minlength=len(vocabulary))
    lengths = np.diff(vocabulary.starts)

    out = FieldWriter()
    _, lefts = _write_words(out, left.words, vocabulary.left, counts)
    right_words, right_ids = _write_words(
        out, [*right.words, _COPY], _with_copies(left, right, vocabulary), counts.repeat(lengths)
    )
    sequences, rights = Sequences.collect(
        right_ids, vocabulary.starts[:-1], lengths * (counts > 0), len(right_words)
    )
    sequences.write(out)
    columns = BiwordColumns(lefts[sequence], rights[sequence])
    out.count(len(sequence))
    method.write(out, columns)
    write_shifts(out, biwords.shifts, columns.lefts)
    tokens = _tokens(columns, sequences, right_words, biwords.shifts)
    for text, own in zip((left, right), tokens, strict=True):
        write_spacing(out, text, own)
    return bytes(out.payload)


def _decode(method: BiwordMethod, payload: bytes, job: CodecJob) -> list[bytes]:
    source = FieldReader.of_chunk(payload, job.sizes)
    left_words, right_words = read_dictionary(source).words, read_dictionary(source).words
    sequences = Sequences.read(source, len(right_words))
    columns = method.read(source, BiwordCounts(source.count(), len(left_words), len(sequences)))
    shifts = read_shifts(source, columns.lefts)
    tokens = _tokens(columns, sequences, right_words, shifts)
    words = left_words, right_words + left_words
    return [
        SpacingDecoder(source, words[side]).detokenize(tokens[side])[: job.sizes[side]]
        for side in (0, 1)
    ]


def _with_copies(left: Text, right: Text, vocabulary: Vocabulary) -> Int32s:
    """The biwords' right words, with one past the last word in place of each copy."""
    number_of = {word: number for number, word in enumerate(right.words)}
    twins = np.array([*(number_of.get(word, -1) for word in left.words), -1])
    copied = vocabulary.right == twins[vocabulary.left].repeat(np.diff(vocabulary.starts))
    return np.where(copied, np.int32(len(right.words)), vocabulary.right)


def _write_words(
    out: FieldWriter, words: Sequence[bytes], ids: Int32s, counts: Integers
) -> tuple[list[bytes], Int32s]:
    """The dictionary for `ids` that each occur so often, and their numbers in it."""
    totals = np.bincount(ids + 1, counts, len(words) + 1).astype(np.int64)
    dictionary, numbers = write_dictionary(out, words, totals[1:])
    return dictionary.words, np.append(np.int32(0), numbers)[ids + 1]


def _tokens(
    columns: BiwordColumns, sequences: Sequences, right_words: list[bytes], shifts: Notes
) -> tuple[Int32s, Int32s]:
    """Both texts. A copy is numbered as its left word, after all right words."""
    lefts, rights = np.append(0, columns.lefts), np.append(0, columns.rights)
    expanded, sequence_starts = sequences.expand()
    places, starts = select_runs(sequence_starts, rights)
    words = expanded[places]
    if _COPY in right_words:
        copies = np.flatnonzero(words == right_words.index(_COPY))
        words[copies] = len(right_words) + lefts[np.searchsorted(starts, copies, "right") - 1]

    # Each occurrence is an entry of its own, after the one that ends a pair.
    vocabulary = Vocabulary(np.where(lefts, lefts, NONE).astype(np.int32), words, starts)
    sequence = np.where(lefts | rights, np.arange(len(lefts)), END)[1:].astype(np.int32)
    no_links = Notes(np.zeros(0, np.int64), np.zeros(0, np.int64))
    pairs = restore(Biwords(vocabulary, sequence, shifts, no_links), links=False)
    return (
        with_line_ends(pairs.left_ids, pairs.left_starts),
        with_line_ends(pairs.right_ids, pairs.right_starts),
    )
