"""Decides which of the offered pairs join an index, and under which origins.

That takes all of an input, so the input waits in a temporary file, not in memory.
"""

from __future__ import annotations

import pickle
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from tempfile import SpooledTemporaryFile

from bitextidx.errors import os_errors
from bitextidx.formats.batch import Batch
from bitextidx.indexing import duplicates
from bitextidx.indexing.origins import Digests, free_name
from bitextidx.progress import Progress
from bitextidx.store.snapshot import Snapshot

_IN_MEMORY = 16 << 20


@dataclass(frozen=True)
class Rules:
    dedupe: bool = False
    """Drop each pair that is there already."""
    force: bool = False
    """Add an input even if the very same pairs were added before."""
    share_origins: bool = False
    """Let pairs join an origin that exists. A file never does: it may only be a namesake."""


class Intake:
    def __init__(self, snapshot: Snapshot, rules: Rules) -> None:
        self.digests = dict(snapshot.manifest.digests)
        self.skipped: Counter[str] = Counter()
        self.warnings: list[str] = []
        self._snapshot = snapshot
        self._rules = rules

    def admit(self, batches: Iterable[Batch], progress: Progress) -> Iterator[Batch]:
        folder, digests, count = self._snapshot.folder, Digests(), 0
        spool = SpooledTemporaryFile(_IN_MEMORY, dir=str(folder))  # noqa: SIM115

        def replay() -> Iterator[Batch]:
            with os_errors(folder):
                spool.seek(0)
                for _ in range(count):
                    batch = pickle.load(spool)
                    if batch.origin in names:
                        yield replace(batch, origin=names[batch.origin])

        try:
            for batch in digests.watch(batches):
                with os_errors(folder):
                    pickle.dump(batch, spool)
                count += 1
            names = self._name(digests.by_origin())
            if self._rules.dedupe:
                is_new = duplicates.find_new(replay(), self._snapshot, progress)
                self.skipped += Counter({"duplicate pairs": int((~is_new).sum())})
                yield from duplicates.keep(replay(), is_new)
            else:
                yield from replay()
        finally:
            with suppress(OSError):  # a full disk has been reported already
                spool.close()

    def _name(self, digests: dict[str, str]) -> dict[str, str]:
        """For each input that is to be added, its origin in the index."""
        stored = set(self._snapshot.manifest.origins)
        names: dict[str, str] = {}
        for origin, digest in digests.items():
            if digest in self.digests and not self._rules.force:
                self.skipped["inputs that were added before"] += 1
                self.warnings.append(
                    f"{origin}: not added, since these very pairs were added before, as "
                    f"{self.digests[digest]}. To add them again, use --force."
                )
                continue
            name = origin
            if origin in stored and not self._rules.share_origins:
                name = free_name(origin, {*stored, *digests, *names.values()})
                self.warnings.append(
                    f"{origin}: the index has an origin of that name, so this one is '{name}'. "
                    "If it replaces the other, drop that with: bitextidx remove"
                )
            names[origin] = name
            self.digests.setdefault(digest, name)
        return names
