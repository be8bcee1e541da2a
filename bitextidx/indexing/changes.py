"""Adds to an index, removes from it, and compacts it. No pair's number ever changes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bitextidx.align.evidence import model_of
from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.indexing import merging
from bitextidx.indexing.chunks import Chunk, cut
from bitextidx.indexing.intake import Intake, Rules
from bitextidx.indexing.linking import SAMPLE_BYTES, tokenize_chunk
from bitextidx.indexing.origins import origins_named
from bitextidx.indexing.pipeline import Settings, Summary, Task, store_segments, summarize
from bitextidx.indexing.recall import recall
from bitextidx.progress import Progress
from bitextidx.store.manifest import Manifest, SegmentEntry
from bitextidx.store.snapshot import Part, Snapshot
from bitextidx.store.transaction import Transaction, changing
from bitextidx.store.writer import Coding


def add(
    folder: Path,
    batches: Iterable[Batch],
    languages: tuple[str, str],
    *,
    like_index: bool,
    rules: Rules,
    jobs: int | None,
    progress: Progress,
) -> Summary:
    """Append pairs. With `like_index`, they count as tokenized if all of the index is."""
    with changing(folder) as (change, manifest):
        if languages != manifest.languages:
            raise BitextError(f"{folder}: the index was replaced meanwhile. Try again.")
        settings = _settings(manifest, jobs, progress)
        # A call of its own, so that no segment is still mapped when the old ones are deleted
        return _append(change, manifest, batches, like_index, rules, settings)


def remove(folder: Path, names: Sequence[str], *, jobs: int | None, progress: Progress) -> Summary:
    """Write the segments that hold some origins again without them, so their text is gone.

    A segment that holds nothing else is dropped unread, and so may be a damaged one.
    """
    if not names:
        raise BitextError(f"{folder}: name at least one origin to remove")
    with changing(folder) as (change, manifest):
        settings = _settings(manifest, jobs, progress)
        origins = origins_named(names, manifest.origins, folder)
        segments, removed = [], 0
        for done, entry in enumerate(manifest.segments):
            progress("removing", done, len(manifest.segments))
            lost = sum(run.pairs for run in entry.runs if run.origin in origins)
            removed += lost
            if not lost:
                segments.append(entry)
            elif lost < entry.pairs:
                segments.append(
                    merging.rewrite([Part(folder, entry)], change, settings, without=origins)
                )
        manifest = _commit(change, manifest, segments, merging.when_due, settings)
        return replace(summarize(Snapshot(folder, manifest)), removed=removed)


def compact(
    folder: Path, *, segment_bytes: int | None, jobs: int | None, progress: Progress
) -> Summary:
    """Merge all neighbours that fit in one segment."""
    with changing(folder) as (change, manifest):
        if segment_bytes is not None:
            manifest = replace(manifest, segment_bytes=segment_bytes)
        settings = _settings(manifest, jobs, progress)
        manifest = _commit(change, manifest, manifest.segments, merging.always, settings)
        return summarize(Snapshot(folder, manifest))


def _append(
    change: Transaction,
    manifest: Manifest,
    batches: Iterable[Batch],
    like_index: bool,
    rules: Rules,
    settings: Settings,
) -> Summary:
    snapshot = Snapshot(change.folder, manifest)
    intake = Intake(snapshot, rules)
    batches = intake.admit(batches, settings.progress)
    if like_index and _is_tokenized(snapshot):
        batches = _as_tokenized(batches, intake.warnings)
    chunks = cut(batches, manifest.next_pair, manifest.segment_bytes)
    with settings.workers() as workers:
        tasks = _tasks(chunks, snapshot, settings)
        entries, warnings = store_segments(tasks, workers, change, settings)
    added = sum(entry.pairs for entry in entries)
    if added:
        manifest = replace(manifest, next_pair=manifest.next_pair + added, digests=intake.digests)
        segments = (*manifest.segments, *entries)
        manifest = _commit(change, manifest, segments, merging.when_due, settings)
    return replace(
        summarize(Snapshot(change.folder, manifest)),
        added=added,
        skipped=dict(intake.skipped),
        warnings=(*intake.warnings, *warnings),
    )


def _settings(manifest: Manifest, jobs: int | None, progress: Progress) -> Settings:
    return Settings(Coding(manifest.scheme, manifest.prune), jobs, progress, manifest.segment_bytes)


def _commit(
    change: Transaction,
    manifest: Manifest,
    segments: Iterable[SegmentEntry],
    policy: merging.Policy,
    settings: Settings,
) -> Manifest:
    """Merge the segments as the policy says, and make them the index."""
    manifest = replace(manifest, segments=merging.merged(segments, policy, change, settings))
    origins = set(manifest.origins)
    digests = {digest: origin for digest, origin in manifest.digests.items() if origin in origins}
    manifest = replace(manifest, digests=digests)
    return change.commit(manifest)


def _is_tokenized(snapshot: Snapshot) -> bool:
    return {part.segment.shape.tokenized for part in snapshot.parts} == {1}


def _as_tokenized(batches: Iterable[Batch], warnings: list[str]) -> Iterator[Batch]:
    warned = False
    for batch in batches:
        if not (warned or batch.tokenized or batch.links is not None):
            warned = True
            warnings.append(
                "the index is tokenized, so the new text too was split at spaces alone. "
                "Say so with --tokenized; add text that is not tokenized with --raw."
            )
        yield replace(batch, tokenized=True)


def _tasks(chunks: Iterable[Chunk], snapshot: Snapshot, settings: Settings) -> Iterator[Task]:
    """Each chunk, with what the index knows of its words."""
    for chunk in chunks:
        model = None
        if not chunk.links:
            sample = tokenize_chunk(chunk.sample(SAMPLE_BYTES), settings.threads)
            if known := recall(snapshot, *sample):
                model = model_of(known.left, known.right, known.links)
        yield chunk, model
