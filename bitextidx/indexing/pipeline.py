"""From batches of pairs to segments, and to a new index."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path

from bitextidx.align.aligner import Model
from bitextidx.align.links import Links
from bitextidx.biwords.sequence import scheme_named
from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.formats.reading import Reading
from bitextidx.indexing.chunks import SEGMENT_BYTES, Chunk, cut
from bitextidx.indexing.linking import SAMPLE_BYTES, link, review, train
from bitextidx.indexing.origins import Digests
from bitextidx.indexing.workers import ThisProcess, Workers
from bitextidx.progress import Progress, silent
from bitextidx.store.bulk import Bitext
from bitextidx.store.info import describe
from bitextidx.store.manifest import Manifest, Run, SegmentEntry
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.transaction import Transaction, creating
from bitextidx.store.writer import Coding, write_segment

_MOST_SEGMENT_MB = 500  # keeps a stream under the 2 GiB that its offsets reach

Task = tuple[Chunk, object]
"""A chunk, and the model to align it with: None, a `Model`, or a worker's ticket for one."""


@dataclass(frozen=True)
class Settings:
    coding: Coding = field(default_factory=Coding)
    jobs: int | None = None
    """Threads to use; by default one for each core."""
    progress: Progress = silent
    segment_bytes: int = SEGMENT_BYTES
    cluster: str | None = None

    def __post_init__(self) -> None:
        scheme_named(self.coding.scheme)
        if self.coding.prune < 0:
            raise BitextError(f"--prune must be 0 or more, not {self.coding.prune}")
        if self.jobs is not None and self.jobs < 1:
            raise BitextError(f"--jobs must be 1 or more, not {self.jobs}")

    @property
    def threads(self) -> int:
        return self.jobs or os.cpu_count() or 1

    def workers(self) -> AbstractContextManager[Workers]:
        if self.cluster is None:
            return nullcontext(ThisProcess(self.threads, self.progress))
        from bitextidx.indexing.cluster import connect

        return connect(self.cluster, self.jobs)


def in_bytes(segment_mb: float) -> int:
    if not 0 < segment_mb <= _MOST_SEGMENT_MB:
        raise BitextError(
            f"--segment-mb must be over 0 and at most {_MOST_SEGMENT_MB}, not {segment_mb:g}"
        )
    return round(segment_mb * 1e6)


@dataclass(frozen=True)
class Summary:
    """An index after a build or a change, and how that went."""

    pairs: int
    text_bytes: int
    index_bytes: int
    segments: int
    added: int = 0
    removed: int = 0
    skipped: dict[str, int] = field(default_factory=dict)
    """How many units of the input gave no pair, by reason."""
    warnings: tuple[str, ...] = ()


def with_notes(summary: Summary, reading: Reading) -> Summary:
    """The summary, with what the reading of its files guessed or left out."""
    skipped = {**reading.skipped, **summary.skipped}
    return replace(summary, skipped=skipped, warnings=(*reading.notes, *summary.warnings))


def summarize(snapshot: Snapshot) -> Summary:
    info = describe(snapshot)
    return Summary(info["pairs"], info["text_bytes"], info["index_bytes"], info["segments"])


def create(
    batches: Iterable[Batch],
    folder: Path,
    languages: tuple[str, str],
    settings: Settings,
    *,
    force: bool = False,
) -> Summary:
    """Build a new index. It is the same, byte for byte, wherever its segments are built."""
    digests = Digests()
    with creating(folder, force=force) as change:
        with settings.workers() as workers:
            chunks = cut(digests.watch(batches), 1, settings.segment_bytes)
            entries, warnings = store_segments(_tasks(chunks, workers), workers, change, settings)
        pairs = sum(entry.pairs for entry in entries)
        manifest = Manifest(
            languages=languages,
            scheme=settings.coding.scheme,
            prune=settings.coding.prune,
            segments=tuple(entries),
            next_pair=1 + pairs,
            segment_bytes=settings.segment_bytes,
            digests={digest: origin for origin, digest in digests.by_origin().items()},
        )
        manifest = change.commit(manifest)
        return replace(summarize(Snapshot(folder, manifest)), added=pairs, warnings=tuple(warnings))


def links_of(batches: Iterable[Batch], settings: Settings) -> Iterator[Links]:
    """The links that an index of these pairs would hold."""
    workers = ThisProcess(settings.threads, settings.progress)
    for chunk, model in _tasks(cut(batches, 1, settings.segment_bytes), workers):
        yield workers.result(workers.submit(link, chunk, model)).links


def store_segments(
    tasks: Iterable[Task], workers: Workers, change: Transaction, settings: Settings
) -> tuple[list[SegmentEntry], list[str]]:
    """Build and store a segment for each chunk, in order. Also returns their warnings."""
    entries: list[SegmentEntry] = []
    warnings: list[str] = []
    pending: deque[tuple[tuple[Run, ...], object]] = deque()

    def store_oldest() -> None:
        runs, ticket = pending.popleft()
        segment, remarks = workers.result(ticket)
        entries.append(SegmentEntry(change.store(segment), runs))
        warnings.extend(remarks)
        settings.progress("segments", len(entries), 0)

    for chunk, model in tasks:
        pending.append((chunk.runs, workers.submit(_build, chunk, model, settings.coding)))
        while len(pending) >= workers.capacity():
            store_oldest()
    while pending:
        store_oldest()
    return entries, warnings


def encode(bitext: Bitext, tokenized: bool, coding: Coding, jobs: int) -> bytes:
    return write_segment(
        bitext.left, bitext.right, bitext.links, tokenized=tokenized, coding=coding, jobs=jobs
    )


def _tasks(chunks: Iterable[Chunk], workers: Workers) -> Iterator[Task]:
    """Train once, on a sample of the first chunk to be aligned, unless that chunk is all."""
    model = None
    for chunk in chunks:
        if model is None and not chunk.links and not chunk.is_last:
            model = workers.submit(train, chunk.sample(SAMPLE_BYTES))
        yield chunk, None if chunk.links else model


def _build(
    chunk: Chunk, model: Model | None, coding: Coding, jobs: int, progress: Progress
) -> tuple[bytes, list[str]]:
    """A worker's task: the chunk's segment, and its warnings."""
    bitext = link(chunk, model, jobs, progress)
    warnings = review(bitext, chunk.runs)
    progress("compressing", 0, 1)
    segment = encode(bitext, chunk.tokenized, coding, jobs)
    progress("compressing", 1, 1)
    return segment, warnings
