"""What a build, or a change to an index, reports."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from bitextidx.formats.reading import Reading
from bitextidx.store.info import describe
from bitextidx.store.snapshot import Snapshot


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


def summarize(snapshot: Snapshot) -> Summary:
    info = describe(snapshot)
    return Summary(info["pairs"], info["text_bytes"], info["index_bytes"], info["segments"])


def with_notes(summary: Summary, reading: Reading) -> Summary:
    """The summary, with what the reading of its files guessed or left out."""
    skipped = {**reading.skipped, **summary.skipped}
    return replace(summary, skipped=skipped, warnings=(*reading.notes, *summary.warnings))


def with_warnings(summary: Summary, *warnings: str) -> Summary:
    return replace(summary, warnings=(*summary.warnings, *warnings))
