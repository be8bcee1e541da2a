"""From batches of pairs to a committed index."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from bitextidx.align.links import Links
from bitextidx.biwords.sequence import scheme_named
from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.indexing.chunks import SEGMENT_BYTES, cut
from bitextidx.indexing.linking import link
from bitextidx.progress import Progress, silent
from bitextidx.store.manifest import Manifest, SegmentEntry
from bitextidx.store.transaction import check_replaceable, transaction
from bitextidx.store.writer import Coding, write_segment


@dataclass(frozen=True)
class Settings:
    coding: Coding = field(default_factory=Coding)
    jobs: int | None = None
    """Threads to use; by default one for each core."""
    progress: Progress = silent
    segment_bytes: int = SEGMENT_BYTES

    def __post_init__(self) -> None:
        scheme_named(self.coding.scheme)
        if self.coding.prune < 0:
            raise BitextError(f"--prune must be 0 or more, not {self.coding.prune}")
        if self.jobs is not None and self.jobs < 1:
            raise BitextError(f"--jobs must be 1 or more, not {self.jobs}")

    @property
    def threads(self) -> int:
        return self.jobs or os.cpu_count() or 1


@dataclass(frozen=True)
class Summary:
    """How a build went."""

    pairs: int
    text_bytes: int
    index_bytes: int
    skipped: dict[str, int] = field(default_factory=dict)
    """How many units of the input gave no pair, by reason."""
    warnings: tuple[str, ...] = ()


def create(
    batches: Iterable[Batch],
    folder: Path,
    languages: tuple[str, str],
    settings: Settings,
    *,
    force: bool = False,
) -> None:
    """Build a new index, one segment at a time."""
    check_replaceable(folder, force=force)
    coding, progress = settings.coding, settings.progress
    with transaction(folder) as change:
        entries = []
        for chunk in cut(batches, 1, settings.segment_bytes):
            bitext = link(chunk, None, settings.threads, progress)
            progress("compressing", 0, 1)
            segment = write_segment(
                bitext.left,
                bitext.right,
                bitext.links,
                tokenized=chunk.tokenized,
                coding=coding,
                jobs=settings.threads,
            )
            entries.append(SegmentEntry(change.store(segment), chunk.runs))
            progress("compressing", 1, 1)
        next_pair = 1 + sum(entry.pairs for entry in entries)
        change.commit(Manifest(languages, coding.scheme, coding.prune, tuple(entries), next_pair))


def links_of(batches: Iterable[Batch], settings: Settings) -> Iterator[Links]:
    """The links that an index of these pairs would hold."""
    for chunk in cut(batches, 1, settings.segment_bytes):
        yield link(chunk, None, settings.threads, settings.progress).links
