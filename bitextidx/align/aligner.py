"""The built-in word aligner. docs/alignment.md describes its model."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from bitextidx.align.decoding import Leaners, decode
from bitextidx.align.links import Links
from bitextidx.align.pieces import Pieces, originals
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import SoftLinks
from bitextidx.align.training import Training
from bitextidx.arrays import Int64s, starts_of
from bitextidx.progress import Progress, silent
from bitextidx.text.tokens import Text

SAMPLE_TOKENS = 2_000_000
"""How many tokens, of both languages together, are worth giving to `train`."""


@dataclass(frozen=True)
class Model:
    """Pairs that are already aligned, as evidence for aligning others. It can be pickled."""

    left: Sentences
    right: Sentences
    links: SoftLinks


def train(left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent) -> Model:
    """Learn from some pairs what will help to align others."""
    sides = Sentences.folded(left), Sentences.folded(right)
    sides = Pieces.cut(*sides).apply(*sides)
    with _threads(jobs) as pool:
        training, _ = _prepare(*sides, None, pool)
        training.run(progress)
    return Model(*training.sides, SoftLinks.joined([c.links for c in training.chunks if c.links]))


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
    if not len(left.ids) or not len(right.ids):
        return Links.none(len(left))
    sides = Sentences.folded(left), Sentences.folded(right)
    pieces = Pieces.cut(*sides)
    with _threads(jobs) as pool:
        training, places = _prepare(*pieces.apply(*sides), model, pool)
        del sides
        training.run(progress)
        if not training.chunks:
            return Links.none(len(left))
        leaners = tuple(map(Leaners.of, training.sides, training.vocabularies))
        parts = list(
            pool.map(lambda c: decode(c.links, training.text(c), leaners), training.chunks)
        )
    del training
    # A piece with an empty side has the place -1: that of one more piece, without links.
    links = Links.joined([*parts, Links.none(1)])
    places %= len(links)
    blocks = np.array_split(places, len(parts))
    return pieces.join(Links.joined([links.select(block) for block in blocks]))


def _prepare(
    left: Sentences, right: Sentences, model: Model | None, pool: Executor
) -> tuple[Training, Int64s]:
    """The training of the distinct pieces, and each piece's place among them."""
    size = len(left)
    if model:
        left, right = left + model.left, right + model.right
    original = originals(left, right)
    kept = np.flatnonzero(original == np.arange(len(original)))
    known = model.links.select(kept[kept >= size] - size) if model else SoftLinks.none(0)
    places = np.where(original[:size] < 0, -1, np.searchsorted(kept, original[:size]))
    return Training(left.keep(kept), right.keep(kept), known, pool), places


@contextmanager
def _threads(jobs: int) -> Iterator[Executor]:
    """A pool that drops its waiting work on an error or an interrupt."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
