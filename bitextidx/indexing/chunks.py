"""Cuts the input into chunks: each the text of one segment, held compactly and easy to send."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from io import BytesIO

import numpy as np

from bitextidx.arrays import Int64s, starts_of
from bitextidx.formats.batch import Batch
from bitextidx.store.manifest import Run, joined_runs
from bitextidx.text.tokens import encode_sentences

SEGMENT_BYTES = 128_000_000
"""The text in one segment. More gives smaller indexes, as each has a vocabulary of its own, and
less gives builds that need less memory."""

PAIR_BYTES = 16
"""What a pair counts for besides its text, so that a segment of empty pairs is bounded too."""


@dataclass(frozen=True)
class Sentences:
    data: bytes
    starts: Int64s

    def every(self, step: int) -> Sentences:
        bounds = zip(self.starts[:-1:step].tolist(), self.starts[1::step].tolist(), strict=True)
        data = b"".join(self.data[start:stop] for start, stop in bounds)
        return Sentences(data, starts_of(np.diff(self.starts)[::step]))


@dataclass(frozen=True)
class SuppliedLinks:
    """Lines of a links file, for consecutive pairs."""

    lines: bytes
    """With a line feed between one and the next."""
    file: str
    first_line: int


@dataclass(frozen=True)
class Chunk:
    """Linking a chunk uses it up: its lists are emptied, so that the text's memory is freed."""

    sides: list[Sentences]
    links: list[SuppliedLinks]
    """Empty if the pairs are yet to be aligned."""
    runs: tuple[Run, ...]
    tokenized: bool
    is_last: bool

    def sample(self, size: int) -> Chunk:
        """About `size` bytes of the text at the most, from all over the chunk."""
        step = sum(len(side.data) for side in self.sides) // size + 1
        return replace(self, sides=[side.every(step) for side in self.sides], links=[], runs=())


def cut(batches: Iterable[Batch], first_pair: int, size: int) -> Iterator[Chunk]:
    """Number the pairs from `first_pair`, and gather them into chunks of about `size` bytes.

    A chunk is tokenized or raw throughout, and has links for all its pairs or for none.
    """
    draft = None
    for batch in batches:
        if not batch.sources:
            continue
        kind = (batch.tokenized or batch.links is not None, batch.links is not None)
        if draft is not None and (draft.kind != kind or draft.size >= size):
            yield draft.finish(is_last=False)
            draft = None
        draft = draft or _Draft(kind)
        draft.add(batch, first_pair)
        first_pair += len(batch.sources)
    if draft is not None:
        yield draft.finish(is_last=True)


@dataclass
class _Draft:
    kind: tuple[bool, bool]
    size: int = 0
    texts: tuple[BytesIO, BytesIO] = field(default_factory=lambda: (BytesIO(), BytesIO()))
    lengths: tuple[list[Int64s], list[Int64s]] = field(default_factory=lambda: ([], []))
    runs: list[Run] = field(default_factory=list)
    links: list[SuppliedLinks] = field(default_factory=list)

    def add(self, batch: Batch, first_pair: int) -> None:
        for side, sentences in enumerate((batch.sources, batch.targets)):
            data, starts = encode_sentences(sentences)
            self.size += self.texts[side].write(data)
            self.lengths[side].append(np.diff(starts))
        self.size += PAIR_BYTES * len(batch.sources)
        self.runs.append(Run(batch.origin, first_pair, len(batch.sources)))
        if batch.links is not None:
            lines = "\n".join(batch.links).encode("utf-8", "surrogatepass")
            self.links.append(SuppliedLinks(lines, batch.links_file, batch.links_line))

    def finish(self, *, is_last: bool) -> Chunk:
        """The chunk, which becomes the only holder of the text."""
        sides = []
        for text, lengths in zip(self.texts, self.lengths, strict=True):
            sides.append(Sentences(text.getvalue(), starts_of(np.concatenate(lengths))))
            text.close()
            lengths.clear()
        return Chunk(sides, self.links, joined_runs(self.runs), self.kind[0], is_last)
