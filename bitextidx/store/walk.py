"""Goes through all of an index's pairs, a stretch at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from bitextidx.arrays import Int64s
from bitextidx.biwords.sequence import Biwords
from bitextidx.formats.batch import Batch
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.manifest import Run
from bitextidx.store.snapshot import Snapshot
from bitextidx.text.tokens import Text

_STRETCH_BYTES = 1 << 20  # of text: its arrays then stay in the processor's cache


@dataclass(frozen=True)
class Pair:
    """A stored pair. Its links count tokens from 0, source first."""

    pair: int
    origin: str
    source: str
    target: str
    links: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Stretch:
    """Consecutive pairs of one origin, not yet decoded."""

    reader: BulkReader
    start: int
    run: Run

    def read(self, *, links: bool = True) -> Bitext:
        return self.reader.read(self.start, self.start + self.run.pairs, links=links)

    def biwords(self) -> Biwords:
        return self.reader.biwords(self.start, self.start + self.run.pairs)

    def spell(self, side: int, text: Text, ending: bytes = b"") -> tuple[bytes, Int64s]:
        return self.reader.segment.words[side].speller.spell(text, ending)

    def batch(self, bitext: Bitext) -> Batch:
        """The stretch as strings, given what `read` returned."""
        sources, targets = self._strings(LEFT, bitext.left), self._strings(RIGHT, bitext.right)
        return Batch(self.run.origin, sources, targets, bool(self.reader.segment.shape.tokenized))

    def _strings(self, side: int, text: Text) -> list[str]:
        data, starts = self.spell(side, text)
        with self.reader.segment.guard:
            return [
                data[a:b].decode("utf-8", "surrogatepass") for a, b in pairwise(starts.tolist())
            ]


def stretches(snapshot: Snapshot) -> Iterator[Stretch]:
    for part in snapshot.parts:
        reader = BulkReader(part.segment)
        shape = part.segment.shape
        for start, run in part.stretches(
            _STRETCH_BYTES * shape.pairs // (shape.text_bytes + 1) + 1
        ):
            yield Stretch(reader, start, run)


def pairs(snapshot: Snapshot) -> Iterator[Pair]:
    for stretch in stretches(snapshot):
        bitext = stretch.read()
        batch = stretch.batch(bitext)
        for n, texts in enumerate(zip(batch.sources, batch.targets, strict=True)):
            yield Pair(stretch.run.first + n, batch.origin, *texts, tuple(bitext.links.of(n)))
