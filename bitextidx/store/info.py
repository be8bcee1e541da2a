"""What an index holds, and where its bytes go."""

from __future__ import annotations

from collections import Counter
from typing import Any

from bitextidx.store.snapshot import Snapshot

_COUNTED_VALUES = 1000


def describe(snapshot: Snapshot) -> dict[str, Any]:
    """The object that `info --json` prints. The sections add up to `index_bytes`."""
    segments = [part.segment for part in snapshot.parts]
    sections: Counter[str] = Counter()
    origins: Counter[str] = Counter()
    for part in snapshot.parts:
        for name, data in part.segment.sections.items():
            sections[name.partition(".")[0]] += len(data)
        for run in part.runs:
            origins[run.origin] += run.pairs
    index_bytes = len(snapshot.manifest.to_bytes()) + sum(s.sections.size for s in segments)
    del sections["shape"]
    sections["headers"] = index_bytes - sections.total()
    return {
        "languages": list(snapshot.languages),
        "pairs": len(snapshot),
        "tokens": [sum(segment.tokens(side) for segment in segments) for side in (0, 1)],
        "text_bytes": sum(segment.shape.text_bytes for segment in segments),
        "index_bytes": index_bytes,
        "format": snapshot.manifest.format,
        "scheme": snapshot.manifest.scheme,
        "encoder": snapshot.manifest.encoder,
        "segments": len(segments),
        "origins": dict(origins),
        "fields": field_counts(snapshot),
        "sections": dict(sections.most_common()),
    }


def field_counts(snapshot: Snapshot) -> dict[str, int]:
    """For each field of the metadata, the pairs that have it. The commonest comes first."""
    counts: Counter[str] = Counter()
    for part in snapshot.parts:
        if part.has_meta:
            counts.update(part.metadata.fields)
    return dict(counts.most_common())


def commonest_values(snapshot: Snapshot, field: str, most: int) -> dict[str, int]:
    """A field's `most` commonest values, with their pairs. It reads the field's whole column.

    Where a segment has over `_COUNTED_VALUES` different values, its rarer ones are not counted.
    """
    counts: Counter[str] = Counter()
    for part in snapshot.parts:
        if part.has_meta:
            counts.update(part.metadata.commonest(field, max(most, _COUNTED_VALUES)))
    return dict(counts.most_common(most))
