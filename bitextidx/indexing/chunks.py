"""Cuts the input into chunks: each the text of one segment, held compactly and easy to send."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from bitextidx.arrays import Int64s, starts_of
from bitextidx.formats.batch import Batch
from bitextidx.store.manifest import Run
from bitextidx.text.tokens import encode_sentences

SEGMENT_BYTES = 128 << 20
"""The text in one segment. More gives smaller indexes, as each has a vocabulary of its own, and
less gives builds that need less memory."""


@dataclass(frozen=True)
class Sentences:
    data: bytes
    starts: Int64s


@dataclass(frozen=True)
class SuppliedLinks:
    """Lines of a links file, for consecutive pairs."""

    lines: list[str]
    file: str
    first_line: int


@dataclass(frozen=True)
class Chunk:
    sides: tuple[Sentences, Sentences]
    runs: tuple[Run, ...]
    tokenized: bool
    links: tuple[SuppliedLinks, ...]
    """Empty if the pairs are yet to be aligned."""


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
            yield draft.finish()
            draft = None
        draft = draft or _Draft(kind)
        draft.add(batch, first_pair)
        first_pair += len(batch.sources)
    if draft is not None:
        yield draft.finish()


@dataclass
class _Draft:
    kind: tuple[bool, bool]
    size: int = 0
    sides: tuple[list[Sentences], list[Sentences]] = field(default_factory=lambda: ([], []))
    runs: list[Run] = field(default_factory=list)
    links: list[SuppliedLinks] = field(default_factory=list)

    def add(self, batch: Batch, first_pair: int) -> None:
        count = len(batch.sources)
        for side, sentences in zip(self.sides, (batch.sources, batch.targets), strict=True):
            side.append(Sentences(*encode_sentences(sentences)))
            self.size += len(side[-1].data) + 8 * count
        if self.runs and self.runs[-1].origin == batch.origin:
            self.runs[-1] = replace(self.runs[-1], pairs=self.runs[-1].pairs + count)
        else:
            self.runs.append(Run(batch.origin, first_pair, count))
        if batch.links is not None:
            self.links.append(SuppliedLinks(batch.links, batch.links_file, batch.links_line))

    def finish(self) -> Chunk:
        left, right = map(_joined, self.sides)
        return Chunk((left, right), tuple(self.runs), self.kind[0], tuple(self.links))


def _joined(pieces: list[Sentences]) -> Sentences:
    """Joins the pieces, and lets go of them."""
    lengths = np.concatenate([np.diff(piece.starts) for piece in pieces])
    data = b"".join(piece.data for piece in pieces)
    pieces.clear()
    return Sentences(data, starts_of(lengths))
