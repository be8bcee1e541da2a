"""Adds to an index, removes from it, and compacts it. No pair's number ever changes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bitextidx.errors import BitextError, UsageError
from bitextidx.formats.batch import Batch
from bitextidx.formats.languages import Langs
from bitextidx.indexing import merging, realignment
from bitextidx.indexing.alignment import SAMPLE_BYTES, tokenize_partition
from bitextidx.indexing.incoming import AddOptions, Incoming
from bitextidx.indexing.partitions import Partition, cut, numbered
from bitextidx.indexing.pipeline import Task, store_segments
from bitextidx.indexing.removal import origins_named
from bitextidx.indexing.seeding import seed_pairs
from bitextidx.indexing.settings import Settings
from bitextidx.indexing.summary import Summary, summarize
from bitextidx.store.manifest import Manifest
from bitextidx.store.snapshot import Part, Snapshot
from bitextidx.store.transaction import Transaction, changing
from bitextidx.store.writer import Coding


def add(
    folder: Path,
    batches: Iterable[Batch],
    languages: Langs,
    options: AddOptions,
    settings: Settings,
) -> Summary:
    """Append pairs, and in the same step remove those that they replace."""
    with changing(folder) as (change, manifest):
        if languages != manifest.languages:
            raise BitextError(f"{folder}: the index was replaced meanwhile. Try again.")
        # A call of its own, so that no segment is still mapped when the old ones are deleted
        return _append(change, manifest, batches, options, _like(manifest, settings))


def remove(folder: Path, names: Sequence[str], settings: Settings) -> Summary:
    """Remove the origins that the names stand for."""
    if not names:
        raise UsageError(f"{folder}: name at least one origin to remove")
    with changing(folder) as (change, old):
        settings = _like(old, settings)
        manifest, warnings = _without(origins_named(names, folder, old), old, change, settings)
        summary = _commit(change, manifest, merging.when_due, settings)
        return replace(summary, removed=old.pairs - manifest.pairs, warnings=tuple(warnings))


def compact(
    folder: Path, settings: Settings, *, segment_bytes: int | None, realign: bool, force: bool
) -> Summary:
    """Merge all neighbours that fit in one segment, after building them anew if `realign`."""
    with changing(folder) as (change, manifest):
        if segment_bytes is not None:
            manifest = replace(manifest, segment_bytes=segment_bytes)
        settings = _like(manifest, settings)
        warnings: list[str] = []
        if realign:
            manifest, warnings = realignment.realign(change, manifest, settings, force=force)
        summary = _commit(change, manifest, merging.always, settings)
        return replace(summary, warnings=tuple(warnings))


def _like(manifest: Manifest, settings: Settings) -> Settings:
    """The settings, with those that an index keeps."""
    coding = Coding(manifest.scheme, manifest.prune)
    return replace(settings, coding=coding, segment_bytes=manifest.segment_bytes)


def _append(
    change: Transaction,
    old: Manifest,
    batches: Iterable[Batch],
    options: AddOptions,
    settings: Settings,
) -> Summary:
    snapshot = Snapshot(change.folder, old)
    incoming = Incoming(snapshot, options)
    batches = incoming.admit(batches, settings.progress)
    if options.like_index and {part.segment.shape.tokenized for part in snapshot.parts} == {1}:
        batches = _as_tokenized(batches, incoming.warnings)
    partitions = cut(numbered(batches, old.next_pair), old.segment_bytes)
    with settings.workers() as workers:
        tasks = _seeded(partitions, snapshot, settings)
        entries, warnings = store_segments(tasks, workers, change, old.languages, settings)
    added = sum(entry.pairs for entry in entries)
    kept, losses = _without(incoming.replaced, old, change, settings, renewed=incoming.provenances)
    manifest = replace(kept, mirror=options.mirror or old.mirror)
    if added:
        manifest = replace(
            manifest,
            segments=(*kept.segments, *entries),
            next_pair=old.next_pair + added,
            digests=kept.digests | incoming.digests,
            inputs={**kept.inputs, **incoming.provenances},
            encoder=settings.aligner.encoder_model or old.encoder,
        )
    return replace(
        summarize(snapshot)
        if manifest == old
        else _commit(change, manifest, merging.when_due, settings),
        added=added,
        removed=old.pairs - kept.pairs,
        skipped=dict(incoming.skipped),
        warnings=(*incoming.warnings, *warnings, *losses),
    )


def _without(
    origins: Collection[str],
    manifest: Manifest,
    change: Transaction,
    settings: Settings,
    renewed: Collection[str] = (),
) -> tuple[Manifest, list[str]]:
    """Write the segments that hold some origins again without them, so their text is gone.

    A segment that holds nothing else is dropped unread, and so may be a damaged one. Also returns
    a warning for each origin, unless it is `renewed`, that relied on those for some of its pairs.
    """
    if not origins:
        return manifest, []
    segments = []
    for done, entry in enumerate(manifest.segments):
        settings.progress("removing", done, len(manifest.segments))
        lost = sum(run.pairs for run in entry.runs if run.origin in origins)
        if not lost:
            segments.append(entry)
        elif lost < entry.pairs:
            parts = [Part(change.folder, entry)]
            segments.append(merging.rewrite(parts, change, manifest, settings, without=origins))
    inputs = {origin: each for origin, each in manifest.inputs.items() if origin not in origins}
    incomplete = {
        origin: originals
        for origin, each in inputs.items()
        if (originals := [original for original in each.deduped_against if original in origins])
    }
    warnings = [
        f"{origin}: it was added with --dedupe, so the pairs that it shared with "
        f"{' and '.join(originals)} were stored only there. To have all of its pairs, add its file "
        "again with --replace."
        for origin, originals in incomplete.items()
        if origin not in renewed
    ]
    digests = {
        digest: origin
        for digest, origin in manifest.digests.items()
        if origin not in origins and origin not in incomplete
    }
    return replace(manifest, segments=tuple(segments), digests=digests, inputs=inputs), warnings


def _commit(
    change: Transaction, manifest: Manifest, policy: merging.Policy, settings: Settings
) -> Summary:
    """Merge the segments as the policy says, and make them the index."""
    origins = set(manifest.origins)
    manifest = replace(
        manifest,
        segments=merging.merged(manifest, policy, change, settings),
        digests={digest: name for digest, name in manifest.digests.items() if name in origins},
        inputs={name: each for name, each in manifest.inputs.items() if name in origins},
    )
    return summarize(Snapshot(change.folder, change.commit(manifest)))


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


def _seeded(
    partitions: Iterable[Partition], snapshot: Snapshot, settings: Settings
) -> Iterator[Task]:
    """Each partition, with an aligner that has seen what the index holds of its words."""
    for partition in partitions:
        aligner = settings.aligner_for(snapshot.languages)
        if not partition.links:
            sample = tokenize_partition(partition.sample(SAMPLE_BYTES), settings.threads)
            if seed := seed_pairs(snapshot, *sample):
                aligner = aligner.seeded(seed.left, seed.right, seed.links)
        yield partition, aligner
