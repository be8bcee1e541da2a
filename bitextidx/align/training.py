"""The rounds in which soft links and the tables counted from them improve each other."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bitextidx.align import _hmm, habits, lexicon
from bitextidx.align.habits import Habits
from bitextidx.align.lexicon import Counts
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import LEFT, RIGHT, SoftLinks
from bitextidx.align.vocabulary import Vocabulary
from bitextidx.progress import Progress

_CHUNK_TOKENS = 20_000
_SAMPLE_TOKENS = 500_000
_SMALL_TOKENS = 2_000_000
_SMALL_CUTS = (3, 5, -5, -3, 0)
_LARGE_CUTS = (5, 0)
_MOST_LINKS = 8  # for each token: the kernel keeps posteriors that sum to over an eighth
_SHARP = 1.0
_SHARP2 = 1.0
_ROUNDS = 6
_WARM = 2
_FULL = 2
_RECON = 1


@dataclass
class Chunk:
    """A stretch of pieces: one thread's job. Its bounds do not depend on the number of threads."""

    first: int
    end: int
    links: SoftLinks | None = None


class Training:
    """Aligns the pieces of `left` and `right`. The last of them may have `known` links."""

    def __init__(self, left: Sentences, right: Sentences, known: SoftLinks, pool: Executor) -> None:
        self.sides, self.pool = (left, right), pool
        size = len(left) - len(known)
        self.small = left.starts[size] + right.starts[size] <= _SMALL_TOKENS
        cuts = _SMALL_CUTS if self.small else _LARGE_CUTS
        self.vocabularies = Vocabulary.of(left, cuts), Vocabulary.of(right, cuts)
        self.chunks = self._cut(0, size)
        self._known = self._cut(size, len(left))
        for chunk in self._known:
            chunk.links = known.select(np.arange(chunk.first, chunk.end) - size)

    def run(self, progress: Progress) -> None:
        """Give every chunk its links."""
        rounds = self._plan()
        total, done = sum(len(chunks) for chunks, _, _ in rounds), 0
        progress("Aligning", done, total)
        guessed = self._guess()
        for chunks, sharpness, reconsider in rounds:
            for _ in self._round(chunks, guessed, sharpness, reconsider):
                done += 1
                progress("Aligning", done, total)

    def text(self, chunk: Chunk) -> tuple[Sentences, Sentences]:
        left, right = self.sides
        return left.part(chunk.first, chunk.end), right.part(chunk.first, chunk.end)

    def _cut(self, first: int, end: int) -> list[Chunk]:
        tokens = sum(side.starts[first:end] for side in self.sides) + np.zeros(end - first, int)
        bounds = first + np.flatnonzero(np.diff(tokens // _CHUNK_TOKENS, prepend=-1))
        return [Chunk(*span) for span in pairwise([*bounds.tolist(), end])]

    def _plan(self) -> list[tuple[list[Chunk], float, bool]]:
        """Each round's chunks, its sharpness, and whether it looks at each piece twice."""
        sample = _sample(self.chunks)
        if len(sample) == len(self.chunks):
            return [(sample, _SHARP, True)] * (_ROUNDS // 2) + [(sample, _SHARP2, True)] * (
                _ROUNDS // 2
            )
        return (
            [(sample, _SHARP, True)] * _WARM
            + [(self.chunks, _SHARP, _RECON > 1)] * (_FULL - 1)
            + [(self.chunks, _SHARP2, _RECON > 0)]
        )

    def _guess(self) -> Counts:
        left, right = ((side, words.counts) for side, words in zip(self.sides, self.vocabularies))
        backward = self.pool.submit(lexicon.guess, *right, *left)
        forward = self.pool.submit(lexicon.guess, *left, *right)
        return Counts.total([forward.result(), backward.result().transposed()])

    def _round(
        self, chunks: list[Chunk], guessed: Counts, sharpness: float, reconsider: bool
    ) -> Iterator[None]:
        linked = [chunk for chunk in self.chunks + self._known if chunk.links is not None]
        learning = self.pool.submit(self._habits, _sample(linked))
        counts = Counts.total(map(self._counts, linked))
        priors = lexicon.priors(counts, *self.vocabularies)
        if unseen := 1 - len(linked) / len(self.chunks + self._known):
            counts = Counts.total([counts, guessed.scaled(unseen)])
        entries = lexicon.entries(counts, *self.vocabularies)
        mass = float(counts.values.sum(dtype=float)) + 1
        tables = list(zip(self.sides, self.vocabularies, entries, learning.result(), strict=True))

        def align(chunk: Chunk) -> None:
            left, right = (_hmm.Side(*side) for side in tables)
            kernel = _hmm.Round(left, right, priors, mass, sharpness, reconsider)
            old = chunk.links or SoftLinks.none(chunk.end - chunk.first)
            tokens = sum(len(side.ids) for side in self.text(chunk))
            rows, starts = (
                np.empty((_MOST_LINKS * tokens + 8, 5), np.uint8),
                np.zeros_like(old.starts),
            )
            kernel.run(chunk.first, old.rows, old.starts, rows, starts)
            chunk.links = SoftLinks(rows[: starts[-1]].copy(), starts)

        return self.pool.map(align, chunks)

    def _counts(self, chunk: Chunk) -> Counts:
        assert chunk.links is not None
        left, right = self.text(chunk)
        return Counts(
            left.ids[chunk.links.tokens(LEFT, left)],
            right.ids[chunk.links.tokens(RIGHT, right)],
            chunk.links.weights,
        )

    def _habits(self, chunks: list[Chunk]) -> tuple[Habits, Habits]:
        if not chunks:
            return Habits.first(), Habits.first()
        pieces = np.concatenate([np.arange(chunk.first, chunk.end) for chunk in chunks])
        left, right = (side.keep(pieces) for side in self.sides)
        links = SoftLinks.joined([chunk.links for chunk in chunks if chunk.links])
        left_words, right_words = self.vocabularies
        return habits.learn((left, right), (left_words.classes, right_words.classes), links)


def _sample(chunks: list[Chunk]) -> list[Chunk]:
    """A bounded number of chunks, evenly spread."""
    size = min(len(chunks), _SAMPLE_TOKENS // _CHUNK_TOKENS)
    return [chunks[rank * len(chunks) // size] for rank in range(size)]
