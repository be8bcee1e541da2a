"""What an index holds, and where its bytes go."""

from __future__ import annotations

from collections import Counter
from typing import Any

from bitextidx.store.snapshot import Snapshot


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
        "segments": len(segments),
        "origins": dict(origins),
        "sections": dict(sections.most_common()),
    }
