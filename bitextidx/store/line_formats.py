"""The exports that give one line for each pair, made straight from a segment's arrays."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from bitextidx.align import pharaoh
from bitextidx.arrays import starts_of
from bitextidx.biwords.sequence import END, NONE
from bitextidx.formats.writing import as_lines
from bitextidx.store.bulk import BulkReader
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.walk import Stretch
from bitextidx.text.spacing import Detokenizer
from bitextidx.text.tokens import Text

Renderer = Callable[[Stretch], list[bytes]]
"""Gives a stretch's lines, for each of a format's files."""


def _moses(stretch: Stretch) -> list[bytes]:
    bitext = stretch.read(links=False)
    texts = (bitext.left, bitext.right)
    if any(b"\n" in gap for text in texts for gap in text.spacings):
        batch = stretch.batch(bitext)
        sides = (batch.sources, batch.targets)
        return [as_lines(side).encode("utf-8", "surrogatepass") for side in sides]
    return [stretch.detokenize(side, text, b"\n")[0] for side, text in enumerate(texts)]


def _tokens(stretch: Stretch) -> list[bytes]:
    bitext = stretch.read(links=False)
    texts = (bitext.left, bitext.right)
    return [stretch.detokenize(side, _spaced(text), b"\n")[0] for side, text in enumerate(texts)]


def _spaced(text: Text) -> Text:
    """The text with one space between tokens, and none around them."""
    gaps = np.ones_like(text.gaps)
    firsts = text.starts + np.arange(len(text.starts))
    gaps[firsts[:-1]] = gaps[firsts[1:] - 1] = 0
    return replace(text, gaps=gaps)


def _links(stretch: Stretch) -> list[bytes]:
    return [pharaoh.render(stretch.read().links)]


def _biwords(stretch: Stretch) -> list[bytes]:
    """A line of JSON for each pair: `[["casa",["house"],[1]], ...]`, with null for no left word.

    The line is detokenized like a sentence. Its tokens are each biword's head and then its offsets.
    """
    stretch.read()  # refuses damaged biwords, which the arrays below would trust
    biwords = stretch.biwords()
    sequence, shifts = biwords.sequence, biwords.shifts
    heads = starts_of(np.diff(biwords.vocabulary.starts)[sequence] + 1)
    first_offset = len(biwords.vocabulary)
    ids = np.full(heads[-1], first_offset, np.int32)
    nth = np.arange(len(shifts.places)) - np.searchsorted(shifts.places, shifts.places)
    ids[heads[shifts.places] + 1 + nth] += shifts.values.astype(np.int32)
    ids[heads[:-1]] = sequence
    starts = np.concatenate([[0], heads[1:][sequence == END]])

    nothing, comma, opening, between, closing = range(5)
    before = np.full(len(ids), comma, np.int32)
    before[heads[:-1][np.diff(heads) > 1] + 1] = nothing
    before[heads[:-1]] = np.where(sequence == END, closing, between)
    before[starts[:-1]] = opening
    gaps = np.insert(before, starts[1:], nothing)
    return [
        _biword_detokenizer(stretch.reader).detokenize(Text([], ids, starts, [], gaps), b"\n")[0]
    ]


@lru_cache(1)
def _biword_detokenizer(reader: BulkReader) -> Detokenizer:
    left, right = (
        [json.dumps(word.decode(errors="replace"), ensure_ascii=False) for word in words.all]
        for words in (reader.segment.words[LEFT], reader.segment.words[RIGHT])
    )
    vocabulary = reader.vocabulary
    rights, starts = vocabulary.right.tolist(), vocabulary.starts.tolist()
    heads = [
        f"[{'null' if word == NONE else left[word]},"
        f"[{','.join(right[n] for n in rights[starts[biword] : starts[biword + 1]])}],["
        for biword, word in enumerate(vocabulary.left.tolist())
    ]
    heads[END] = "]"
    offsets = map(str, range(reader.segment.shape.longest + 1))
    return Detokenizer(
        [piece.encode() for piece in (*heads, *offsets)], [b"", b",", b"[", b"]],", b"]]"]
    )


RENDERERS: dict[str, Renderer] = {
    "moses": _moses,
    "tokens": _tokens,
    "links": _links,
    "biwords": _biwords,
}
