"""The rounds in which soft links, and the tables counted from them, improve each other."""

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
_SAMPLE_CHUNKS = 25  # enough to learn habits from, and few enough to go over many times
_LARGE_TOKENS = 2_000_000
_CUTS = (3, 4, 6, -4, -3, 0)
_LARGE_CUTS = (5, 0)
_MOST_LINKS = 8  # for each token: the kernel keeps posteriors that sum to over an eighth
_SMALL_ROUNDS = 6
_SMALL_SHARPNESS = 1.25  # a small text's counts understate how sure its words are
_PASS_ROUNDS = (8, 3, 2)


@dataclass
class Chunk:
    """A stretch of pieces: one thread's job. Its bounds do not depend on the number of threads."""

    left: Sentences
    right: Sentences
    links: SoftLinks
    aligned: bool

    def counts(self) -> Counts:
        left = self.left.ids[self.links.tokens(LEFT, self.left)]
        right = self.right.ids[self.links.tokens(RIGHT, self.right)]
        return Counts(left, right, self.links.weights)


@dataclass(frozen=True)
class _Round:
    chunks: list[Chunk]
    sharpness: float
    reconsider: bool


class Training:
    """Aligns distinct pieces that have no empty side. The last of them may have `known` links."""

    def __init__(self, left: Sentences, right: Sentences, known: SoftLinks) -> None:
        self.sides = left, right
        size = len(left) - len(known)
        self._new = [
            Chunk(left.part(*span), right.part(*span), SoftLinks.none(span[1] - span[0]), False)
            for span in self._spans(0, size)
        ]
        self._all = self._new + [
            Chunk(left.part(*span), right.part(*span), known.select(np.arange(*span) - size), True)
            for span in self._spans(size, len(left))
        ]
        self._large = left.starts[size] + right.starts[size] > _LARGE_TOKENS

    def run(self, pool: Executor, progress: Progress) -> list[Chunk]:
        """The pieces whose links were not known, in order, now with their links."""
        if not self._new:
            return []
        rounds = self._plan()
        total, done = sum(len(step.chunks) for step in rounds), 0
        progress("Aligning", done, total)
        cuts = _LARGE_CUTS if self._large else _CUTS
        words = Vocabulary.of(self.sides[LEFT], cuts), Vocabulary.of(self.sides[RIGHT], cuts)
        left, right = zip(self.sides, (words[LEFT].counts, words[RIGHT].counts), strict=True)
        forward = pool.submit(lexicon.guess, *left, *right)
        backward = pool.submit(lexicon.guess, *right, *left)
        guessed = Counts.total([forward.result(), backward.result().transposed()])
        for step in rounds:
            for _ in self._round(step, words, guessed, pool):
                done += 1
                progress("Aligning", done, total)
        return self._new

    def _spans(self, first: int, end: int) -> Iterator[tuple[int, int]]:
        tokens = self.sides[LEFT].starts[first:end] + self.sides[RIGHT].starts[first:end]
        bounds = first + np.flatnonzero(np.diff(tokens // _CHUNK_TOKENS, prepend=-1))
        return pairwise([*bounds.tolist(), end])

    def _plan(self) -> list[_Round]:
        """Go over a small text many times, and over a larger one two or three times, in slices."""
        chunks = self._new
        if len(chunks) <= _SAMPLE_CHUNKS:
            return [_Round(chunks, _SMALL_SHARPNESS, reconsider=True)] * _SMALL_ROUNDS
        return [
            _Round(chunks[first::rounds], 1, reconsider=number > 0)
            for number, rounds in enumerate(_PASS_ROUNDS[:2] if self._large else _PASS_ROUNDS)
            for first in range(rounds)
        ]

    def _round(
        self, step: _Round, words: tuple[Vocabulary, Vocabulary], guessed: Counts, pool: Executor
    ) -> Iterator[None]:
        """Count the tables, then align by them. The guess stands in for links not yet found."""
        aligned = [chunk for chunk in self._all if chunk.aligned]
        learning = pool.submit(_habits, _sample(aligned), words)
        counts = Counts.total(chunk.counts() for chunk in aligned)
        priors = lexicon.priors(counts, *words)
        if unaligned := 1 - len(aligned) / len(self._all):
            counts = Counts.total([counts, guessed.scaled(unaligned)])
        mass = float(counts.values.sum(dtype=float)) + 1
        left, right = zip(words, lexicon.entries(counts, *words), learning.result(), strict=True)

        def align(chunk: Chunk) -> None:
            sides = _hmm.Side(chunk.left, *left), _hmm.Side(chunk.right, *right)
            rows = np.empty(
                (_MOST_LINKS * (len(chunk.left.ids) + len(chunk.right.ids)), 5), np.uint8
            )
            starts = np.zeros_like(chunk.links.starts)
            kernel = _hmm.Round(*sides, priors, mass, step.sharpness, step.reconsider)
            kernel.run(chunk.links.rows, chunk.links.starts, rows, starts)
            chunk.links, chunk.aligned = SoftLinks(rows[: starts[-1]].copy(), starts), True

        return pool.map(align, step.chunks)


def _habits(chunks: list[Chunk], words: tuple[Vocabulary, Vocabulary]) -> tuple[Habits, Habits]:
    if not chunks:
        return Habits.first(), Habits.first()
    left = Sentences.joined([chunk.left for chunk in chunks])
    right = Sentences.joined([chunk.right for chunk in chunks])
    links = SoftLinks.joined([chunk.links for chunk in chunks])
    return habits.learn((left, right), (words[LEFT].classes, words[RIGHT].classes), links)


def _sample(chunks: list[Chunk]) -> list[Chunk]:
    """A bounded number of chunks, evenly spread."""
    size = min(len(chunks), _SAMPLE_CHUNKS)
    return [chunks[rank * len(chunks) // size] for rank in range(size)]
