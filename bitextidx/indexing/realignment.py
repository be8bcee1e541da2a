"""Builds an index's segments anew from their own text, as today's `index` would from the files."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import replace

from bitextidx.align import pharaoh
from bitextidx.indexing.partitions import NumberedBatch
from bitextidx.indexing.pipeline import build_segments
from bitextidx.indexing.settings import Settings
from bitextidx.progress import Progress
from bitextidx.store.manifest import Manifest, Provenance
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.transaction import Transaction
from bitextidx.store.walk import stretches

_NAMED_ORIGINS = 3  # in a warning


def realign(
    change: Transaction, manifest: Manifest, settings: Settings, *, force: bool
) -> tuple[Manifest, list[str]]:
    """The manifest with the new segments, and warnings. The user's links stay, unless `force`."""
    snapshot = Snapshot(change.folder, manifest)
    supplied, unknown = ([], []) if force else _with_users_links(snapshot)
    batches = _stored_batches(snapshot, {*supplied, *unknown}, settings.progress)
    entries, warnings = build_segments(batches, change, manifest.languages, settings)
    for origins, why in (
        (supplied, "came with links of their own"),
        (unknown, "may have come with --links, which format 1 did not record"),
    ):
        if origins:
            more = len(origins) - _NAMED_ORIGINS
            names = ", ".join(origins[:_NAMED_ORIGINS]) + (f" and {more} more" if more > 0 else "")
            warnings.append(
                f"{names}: the pairs {why}, so their links were kept. "
                "To align them too, add --force."
            )
    inputs = manifest.inputs
    if force:
        inputs = {
            origin: replace(each, supplied_links=False, details="") if each.supplied_links else each
            for origin, each in inputs.items()
        }
    encoder = settings.aligner.encoder_model
    return replace(manifest, segments=tuple(entries), inputs=inputs, encoder=encoder), warnings


def _with_users_links(snapshot: Snapshot) -> tuple[list[str], list[str]]:
    """The origins that have them, and those that may. Links come only with tokenized text."""
    inputs = snapshot.manifest.inputs
    tokenized = dict.fromkeys(
        run.origin for part in snapshot.parts if part.segment.shape.tokenized for run in part.runs
    )
    return (
        [origin for origin in tokenized if inputs.get(origin, Provenance()).supplied_links],
        [origin for origin in tokenized if origin not in inputs],
    )


def _stored_batches(
    snapshot: Snapshot, linked: Container[str], progress: Progress
) -> Iterator[NumberedBatch]:
    done = 0
    for stretch in stretches(snapshot):
        keeps_links = stretch.run.origin in linked and bool(stretch.reader.segment.shape.tokenized)
        bitext = stretch.read(links=keeps_links)
        batch = stretch.with_metadata(stretch.batch(bitext))
        if keeps_links:
            batch = replace(batch, links=pharaoh.render(bitext.links).decode().splitlines())
        yield stretch.run.first, batch
        done += stretch.run.pairs
        progress("reading", done, len(snapshot))
