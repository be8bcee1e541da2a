"""How sound an index's pairs and links look, judged by what the links save."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from bitextidx.align.savings import measure
from bitextidx.store.bulk import BulkReader
from bitextidx.store.snapshot import Snapshot


@dataclass(frozen=True)
class SuspectRun:
    first: int
    last: int
    origin: str
    looks: str


@dataclass(frozen=True)
class SuspectPair:
    pair: int
    origin: str
    looks: str
    bits: float
    source: str
    target: str


@dataclass(frozen=True)
class Audit:
    pairs: int
    bits_saved_per_pair: float
    runs: list[SuspectRun]
    suspect_count: int
    suspects: list[SuspectPair]
    """The worst first."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def audit(snapshot: Snapshot, limit: int | None) -> Audit:
    """Each segment is judged by its own statistics."""
    bits = 0.0
    runs = []
    flagged = []
    for part in snapshot.parts:
        bitext = BulkReader(part.segment).read(0, len(part.segment))
        savings = measure(bitext.left, bitext.right, bitext.links)
        bits += float(savings.bits.sum())
        for start, stop, looks in savings.runs():
            first, origin = part.identify(start)
            runs.append(SuspectRun(first, part.identify(stop - 1)[0], origin, looks))
        for looks, suspects in savings.suspects().items():
            pairs = np.flatnonzero(suspects)
            for pair, saved in zip(pairs.tolist(), savings.bits[pairs].tolist(), strict=True):
                flagged.append((round(saved, 1), part, pair, looks))
    flagged.sort(key=lambda suspect: suspect[0])
    listed = [
        SuspectPair(*part.identify(pair), looks, saved, *part.segment.pair(pair).texts)
        for saved, part, pair, looks in flagged[:limit]
    ]
    return Audit(len(snapshot), round(bits / max(len(snapshot), 1), 2), runs, len(flagged), listed)
