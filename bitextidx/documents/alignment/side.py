"""One document as the sentence aligner reads it: terms, lengths and the kinds of its breaks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import xxhash

from bitextidx.arrays import Int32s, Int64s, starts_of
from bitextidx.documents.alignment.breaks import classify
from bitextidx.documents.document import Document
from bitextidx.text.folding import plain
from bitextidx.text.tokens import Text, tokenize

_STEM = 5  # letters: a document is too short to show each inflection of a word
_FIRST_WIDE = "\u2e80"
_WIDE_LETTERS = 3  # what a Chinese, Japanese or Korean character says, in Latin letters


@dataclass(frozen=True)
class DocumentSide:
    """Sentence `s` has the terms `terms[starts[s]:starts[s + 1]]`."""

    first: int
    """The place of its first sentence in its language's `Collection`."""
    terms: Int32s
    starts: Int64s
    offsets: Int64s
    """The letters before each sentence, and last those in all."""
    hashes: Int64s
    """The running total of its words' hashes, likewise. Spaces and sentence ends leave no trace."""
    breaks: Int64s
    """For each cue, the class of the break before each sentence, and of that after the last."""

    def __len__(self) -> int:
        return len(self.starts) - 1


class Collection:
    """All the documents of one language, over one vocabulary of terms: folded, cut words."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self.sentences = [sentence for document in documents for sentence in document.sentences]
        self.text = tokenize(self.sentences)
        self.words = self.text.strings()
        self._numbers: dict[str, int] = {}
        self.term_of_word = np.array(
            [self._numbers.setdefault(_term(word), len(self._numbers)) for word in self.words],
            np.int32,
        )
        self.terms = self.term_of_word[self.text.ids]
        self.counts = np.bincount(self.terms, minlength=len(self._numbers))
        widths = np.array([_width(word) for word in self.words], np.int32)
        offsets = starts_of(widths[self.text.ids])[self.text.starts]
        word_hashes = np.array(
            [xxhash.xxh32_intdigest(word.encode(errors="replace")) for word in self.words], np.int64
        )
        hashes = starts_of(word_hashes[self.text.ids])[self.text.starts]
        firsts = starts_of(np.array([len(document) for document in documents])).tolist()
        self.sides = [
            self._side(document, first, offsets, hashes)
            for document, first in zip(documents, firsts, strict=False)
        ]

    def terms_of(self, text: Text) -> Int32s:
        """The term of each token of another text, or -1 where no document has it."""
        numbers = [self._numbers.get(_term(word), -1) for word in text.strings()]
        return np.array(numbers, np.int32)[text.ids]

    def _side(
        self, document: Document, first: int, offsets: Int64s, hashes: Int64s
    ) -> DocumentSide:
        own = slice(first, first + len(document) + 1)
        starts = self.text.starts[own]
        return DocumentSide(
            first,
            self.terms[starts[0] : starts[-1]],
            starts - starts[0],
            offsets[own] - offsets[first],
            hashes[own] - hashes[first],
            classify(document),
        )


def _term(word: str) -> str:
    word = plain(word)
    if not word.isalpha():
        return word
    return word[: _STEM if word < _FIRST_WIDE else 2]


def _width(word: str) -> int:
    return len(word) * (_WIDE_LETTERS if word >= _FIRST_WIDE and word.isalpha() else 1)
