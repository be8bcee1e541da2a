"""The built-in word aligner. docs/alignment.md describes its model."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from bitextidx.align.decoding import decode
from bitextidx.align.grouping import Grouper, Groups
from bitextidx.align.links import Links
from bitextidx.align.pieces import Pieces, originals
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import SoftLinks
from bitextidx.align.training import Training
from bitextidx.arrays import Int64s
from bitextidx.progress import Progress, silent
from bitextidx.text.tokens import Text

SAMPLE_TOKENS = 2_000_000
"""How many tokens, of both languages together, are worth giving to `train`."""
_BLOCK_PAIRS = 10_000


@dataclass(frozen=True)
class Model:
    """Pairs that are already aligned, as evidence for aligning others. It can be pickled."""

    left: Sentences
    right: Sentences
    links: SoftLinks
    groupers: tuple[Grouper | None, Grouper | None]


@dataclass(frozen=True)
class _Reading:
    """How a text's tokens became the words of its pieces, and so how links find their way back."""

    groupers: tuple[Grouper | None, Grouper | None]
    groups: tuple[Groups | None, Groups | None]
    pieces: Pieces
    places: Int64s
    """Each piece's place among the distinct ones. Those with an empty side come after all."""

    def restore(self, distinct: Links) -> Iterator[Links]:
        """The pairs' links, a block at a time, from those of the distinct pieces."""
        left, right = self.groups
        pairs = len(self.pieces.firsts) - 1
        for first in range(0, pairs, _BLOCK_PAIRS):
            end = min(first + _BLOCK_PAIRS, pairs)
            places = self.places[self.pieces.firsts[first] : self.pieces.firsts[end]]
            links = self.pieces.part(first, end).join(distinct.select(places))
            if right:
                links = right.part(first, end).split(links.transposed()).transposed()
            yield left.part(first, end).split(links) if left else links


def train(left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent) -> Model:
    """Learn from some pairs what will help to align others."""
    training, reading = _read(left, right, None)
    with _threads(jobs) as pool:
        chunks = training.run(pool, progress)
    links = SoftLinks.joined([chunk.links for chunk in chunks])
    return Model(*training.sides, links, reading.groupers)


def align(
    left: Text,
    right: Text,
    *,
    model: Model | None = None,
    jobs: int = 1,
    progress: Progress = silent,
) -> Links:
    """The links of each pair, learned from the pairs themselves and from `model`.

    They are the same whatever `jobs` is, and equal pairs get equal links.
    """
    training, reading = _read(left, right, model)
    with _threads(jobs) as pool:
        chunks = training.run(pool, progress)
    blocks = reading.restore(Links.joined([*decode(chunks), Links.none(1)]))
    del training, chunks
    return Links.joined([Links.none(0), *blocks])


def _read(left_text: Text, right_text: Text, model: Model | None) -> tuple[Training, _Reading]:
    left, left_grouper, left_groups = _words(left_text, model.groupers[0] if model else None)
    right, right_grouper, right_groups = _words(right_text, model.groupers[1] if model else None)
    pieces = Pieces.cut(left, right)
    left, right = pieces.apply(left, right)
    size = len(left)
    if model:
        left, right = left + model.left, right + model.right
    original = originals(left, right)
    kept = np.flatnonzero(original == np.arange(len(original)))
    known = model.links.select(kept[kept >= size] - size) if model else SoftLinks.none(0)
    places = np.searchsorted(kept, np.where(original < 0, size, original)[:size])
    reading = _Reading((left_grouper, right_grouper), (left_groups, right_groups), pieces, places)
    return Training(left.keep(kept), right.keep(kept), known), reading


def _words(text: Text, grouper: Grouper | None) -> tuple[Sentences, Grouper | None, Groups | None]:
    sentences = Sentences.folded(text)
    grouper = grouper or Grouper.learn(text, sentences)
    groups = grouper.group(text, sentences) if grouper else None
    return groups.merge(sentences) if groups else sentences, grouper, groups


@contextmanager
def _threads(jobs: int) -> Iterator[Executor]:
    """A pool that drops its waiting work on an error or an interrupt."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
