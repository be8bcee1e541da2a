"""Which segments to merge, and how. Stored pairs keep their tokens and links: nothing is aligned.

Each segment costs a query some time and holds a vocabulary of its own, so there should be few.
Only neighbours merge, and tokenized text never with raw.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from bitextidx.align.links import Links
from bitextidx.arrays import Int32s, starts_of
from bitextidx.indexing.partitions import PAIR_BYTES
from bitextidx.indexing.pipeline import encode
from bitextidx.indexing.settings import Settings
from bitextidx.store.bulk import Bitext, BulkReader
from bitextidx.store.manifest import Manifest, SegmentEntry, joined_runs
from bitextidx.store.metadata import MARKUP, META
from bitextidx.store.metadata.writer import MetadataWriter
from bitextidx.store.snapshot import Part
from bitextidx.store.transaction import Transaction
from bitextidx.text.tokens import Text

MERGE_FACTOR = 16
"""How many times the size of its newer neighbour a segment must be, to be left alone."""

SMALL_BYTES = 6_000_000
"""A segment below this is written again in about the time that a command takes to start, and is
searched so quickly that one more segment would slow a query by a third."""

Policy = Callable[[int, int], bool]
"""Whether to merge two neighbours that fit in one segment, given their sizes, the older first."""


def when_due(older: int, newer: int) -> bool:
    """Keep each segment `MERGE_FACTOR` times the size of the next, and none but the last small.

    So a few segments follow the last full one, and the times that a pair is written again have a
    bound that does not depend on the size of the index.
    """
    return older < max(MERGE_FACTOR * newer, SMALL_BYTES)


def always(older: int, newer: int) -> bool:
    return True


@dataclass
class _Group:
    parts: list[Part]
    size: int
    tokenized: bool


def plan(parts: Iterable[Part], policy: Policy, limit: int) -> list[list[Part]]:
    """The parts in groups, each to become one segment of at most `limit` bytes of text."""
    groups: list[_Group] = []
    for part in parts:
        shape = part.segment.shape
        size = shape.text_bytes + (PAIR_BYTES - 2) * shape.pairs  # as `cut` counts: no line ends
        sections = part.segment.sections
        size += sum(len(sections[name]) for name in (META, MARKUP) if name in sections)
        newer = _Group([part], size, bool(shape.tokenized))
        while (
            groups
            and groups[-1].tokenized == newer.tokenized
            and groups[-1].size + newer.size <= limit
            and policy(groups[-1].size, newer.size)
        ):
            older = groups.pop()
            newer = _Group(older.parts + newer.parts, older.size + newer.size, newer.tokenized)
        groups.append(newer)
    return [group.parts for group in groups]


def merged(
    manifest: Manifest, policy: Policy, change: Transaction, settings: Settings
) -> tuple[SegmentEntry, ...]:
    """The manifest's segments after the merges that the policy calls for."""
    parts = (Part(change.folder, entry) for entry in manifest.segments)
    groups = plan(parts, policy, settings.segment_bytes)
    results = []
    for group in groups:
        is_alone = len(group) == 1
        results.append(group[0].entry if is_alone else rewrite(group, change, manifest, settings))
        group.clear()  # unmaps the files, which Windows could not otherwise delete
        settings.progress("merging", len(results), len(groups))
    return tuple(results)


def rewrite(
    parts: list[Part],
    change: Transaction,
    manifest: Manifest,
    settings: Settings,
    *,
    without: Container[str] = (),
) -> SegmentEntry:
    """Store the parts' pairs as one segment, less those of some origins."""
    pieces, metadata = [], MetadataWriter()
    for part in parts:
        reader = BulkReader(part.segment)
        for first, stop in _kept(part, without):
            pieces.append(reader.read(first, stop))
            metadata.copy(part.metadata, first, stop)
    bitext = Bitext(
        joined_text([piece.left for piece in pieces]),
        joined_text([piece.right for piece in pieces]),
        Links.joined([piece.links for piece in pieces]),
    )
    del pieces, reader
    tokenized = bool(parts[0].segment.shape.tokenized)
    segment = encode(
        bitext,
        metadata,
        manifest.languages,
        tokenized=tokenized,
        coding=settings.coding,
        jobs=settings.threads,
    )
    runs = (run for part in parts for run in part.runs if run.origin not in without)
    return SegmentEntry(change.store(segment), joined_runs(runs))


def joined_text(texts: list[Text]) -> Text:
    """The texts in a row, over just the words and spacings that they use."""
    words, ids = _renumbered([(text.words, text.ids) for text in texts], [])
    spacings, gaps = _renumbered([(text.spacings, text.gaps) for text in texts], [b"", b" "])
    starts = starts_of(np.concatenate([np.diff(text.starts) for text in texts]))
    return Text(words, ids, starts, spacings, gaps)


def _kept(part: Part, without: Container[str]) -> Iterator[tuple[int, int]]:
    """The ranges of the segment's pairs that are of other origins."""
    kept = np.array([False, *(run.origin not in without for run in part.runs), False])
    for first, stop in np.flatnonzero(np.diff(kept)).reshape(-1, 2).tolist():
        yield part.run_starts[first], part.run_starts[stop]


def _renumbered(
    pieces: list[tuple[list[bytes], Int32s]], reserved: list[bytes]
) -> tuple[list[bytes], Int32s]:
    """One table for pieces that each number strings their own way, and their numbers in it."""
    numbers = {string: number for number, string in enumerate(reserved)}
    joined = np.empty(sum(len(own) for _, own in pieces), np.int32)
    start = 0
    for strings, own in pieces:
        used = np.zeros(len(strings), np.bool_)
        used[own] = True
        new = np.zeros(len(strings), np.int32)
        new[used] = [
            numbers.setdefault(strings[number], len(numbers))
            for number in np.flatnonzero(used).tolist()
        ]
        joined[start : start + len(own)] = new[own]
        start += len(own)
    return list(numbers), joined
