"""An index as one manifest describes it. Later writes do not change it."""

from __future__ import annotations

import os
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

from bitextidx.errors import BitextError, DamageError, UsageError
from bitextidx.formats.languages import match_language
from bitextidx.store.manifest import Manifest, Run, SegmentEntry, read_manifest
from bitextidx.store.metadata import META
from bitextidx.store.segment import Segment

if TYPE_CHECKING:
    from bitextidx.store.metadata.reader import Metadata


class Part:
    """A segment, with the numbers and origins that the index gives its pairs."""

    def __init__(self, folder: Path, entry: SegmentEntry) -> None:
        path = folder / entry.file
        if not os.path.isfile(path):
            raise DamageError(f"{path}: the segment is missing. Restore it from a copy.")
        self.entry = entry
        self.segment = Segment(path)
        self.runs = entry.runs
        self.run_starts = list(accumulate((run.pairs for run in entry.runs), initial=0))
        sections = self.segment.sections
        self.has_meta = META in sections
        if f"{sections.checksum:016x}.seg" != entry.file or len(self.segment) != entry.pairs:
            raise sections.damaged("header", "this is not the segment that the manifest lists")

    def identify(self, pair: int) -> tuple[int, str]:
        """The number and the origin of one of the segment's pairs."""
        place = bisect_right(self.run_starts, pair, 1, len(self.runs)) - 1
        run = self.runs[place]
        return run.first + pair - self.run_starts[place], run.origin

    def meta(self, pair: int) -> dict[str, str]:
        """The fields of one of the segment's pairs, in a new dict."""
        return self.metadata.meta(pair) if self.has_meta else {}

    @cached_property
    def metadata(self) -> Metadata:
        from bitextidx.store.metadata.reader import Metadata

        return Metadata(self.segment)

    def stretches(self, size: int) -> Iterator[tuple[int, Run]]:
        """The runs in pieces of `size` pairs at the most, each with its place in the segment."""
        for start, run in zip(self.run_starts, self.runs, strict=False):
            for skip in range(0, run.pairs, size):
                pairs = min(size, run.pairs - skip)
                yield start + skip, replace(run, first=run.first + skip, pairs=pairs)


class Snapshot:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder = folder
        self.manifest = manifest
        self.languages = manifest.languages
        self.parts = [Part(folder, entry) for entry in manifest.segments]
        self._runs = [
            (run, part, start)
            for part in self.parts
            for run, start in zip(part.runs, part.run_starts, strict=False)
        ]
        self._firsts = [run.first for run, _, _ in self._runs]

    def __len__(self) -> int:
        return sum(len(part.segment) for part in self.parts)

    def locate(self, number: int) -> tuple[Part, int] | None:
        """The part that holds a pair, and the pair's place in it."""
        place = bisect_right(self._firsts, number)
        if place:
            run, part, start = self._runs[place - 1]
            if number < run.first + run.pairs:
                return part, start + number - run.first
        return None

    def side_of(self, language: str) -> int:
        """Which side a language is on, however its tag is spelled."""
        tag = language if language in self.languages else match_language(language, self.languages)
        if tag is None:
            choices = " or ".join(self.languages)
            raise UsageError(
                f"the index has no language '{language}'. Choose {choices}.", path=self.folder
            )
        return self.languages.index(tag)


def open_snapshot(folder: Path) -> Snapshot:
    """Open the index as it is now."""
    manifest = read_manifest(folder)
    while True:
        try:
            return Snapshot(folder, manifest)
        except BitextError:
            # A writer may have replaced the manifest, and cleared its segments, meanwhile.
            stale, manifest = manifest, read_manifest(folder)
            if manifest == stale:
                raise
