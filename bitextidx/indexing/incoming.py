"""Decides which pairs given to `add` join the index, under which origins, and in whose place.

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
from bitextidx.indexing.origins import FilesByOrigin, Fingerprints, free_name, no_files
from bitextidx.indexing.replacement import older_versions
from bitextidx.progress import Progress
from bitextidx.store.manifest import Mirror, Provenance
from bitextidx.store.snapshot import Snapshot

_IN_MEMORY_BYTES = 16 << 20  # most additions are smaller, and never touch the disk


@dataclass(frozen=True)
class AddOptions:
    dedupe: bool = False
    """Drop each pair that is there already."""
    force: bool = False
    """Add an input even if the very same pairs were added before."""
    replace: bool = False
    """Remove each input's older version."""
    share_origins: bool = False
    """Let pairs join an origin that exists. A file never does: it may only be a namesake."""
    like_index: bool = True
    """Take the text as tokenized if all of the index is."""
    files: FilesByOrigin = no_files
    mirror: Mirror | None = None
    """The inputs are all that the index mirrors, so any other origin that it mirrored goes."""


class Incoming:
    """The attributes are complete once `admit` has been run through."""

    def __init__(self, snapshot: Snapshot, options: AddOptions) -> None:
        self.replaced: set[str] = set()
        """The origins whose stored pairs are to go."""
        self.digests: dict[str, str] = {}
        self.provenances: dict[str, Provenance] = {}
        """These two hold the manifest's entries for the origins that are added."""
        self.skipped: Counter[str] = Counter()
        self.warnings: list[str] = []
        self._snapshot = snapshot
        self._manifest = snapshot.manifest
        self._options = options

    def admit(self, batches: Iterable[Batch], progress: Progress) -> Iterator[Batch]:
        folder, fingerprints, count = self._snapshot.folder, Fingerprints(), 0
        spool = SpooledTemporaryFile(_IN_MEMORY_BYTES, dir=str(folder))  # noqa: SIM115

        def replay() -> Iterator[Batch]:
            with os_errors(folder):
                spool.seek(0)
                for _ in range(count):
                    yield pickle.load(spool)

        def renamed() -> Iterator[Batch]:
            return (replace(b, origin=names[b.origin]) for b in replay() if b.origin in names)

        try:
            for batch in fingerprints.watch(batches):
                with os_errors(folder):
                    pickle.dump(batch, spool)
                count += 1
            options = self._options
            offered = fingerprints.provenances(options.files, mirrored=options.mirror is not None)
            versions = {}
            if options.mirror is not None:
                mirrored = {name for name, each in self._manifest.inputs.items() if each.mirrored}
                versions = {origin: [origin] for origin in offered if origin in mirrored}
                self.replaced = mirrored - offered.keys()
            elif options.replace:
                versions = older_versions(offered, self._snapshot, replay, by_name=options.force)
            names = self._name(offered, fingerprints.digests(), versions)
            if options.dedupe:
                found = duplicates.find(renamed(), self._snapshot, self.replaced, progress)
                self.skipped += Counter({"duplicate pairs": int((~found.is_new).sum())})
                for name, originals in found.originals.items():
                    self._extend(name, Provenance(deduped_against=originals))
                yield from duplicates.keep(renamed(), found.is_new)
            else:
                yield from renamed()
        finally:
            with suppress(OSError):  # a full disk has been reported already
                spool.close()

    def _name(
        self,
        offered: dict[str, Provenance],
        digests: dict[str, str],
        versions: dict[str, list[str]],
    ) -> dict[str, str]:
        """For each input that is to be added, its origin in the index."""
        options, manifest = self._options, self._manifest
        unchanged = {
            origin
            for origin, older in versions.items()
            if not options.force and self._is_unchanged(offered[origin], digests[origin], older)
        }
        if options.mirror is None:
            self.skipped += Counter({"inputs that have not changed": len(unchanged)})
        self.replaced.update(*(versions[origin] for origin in versions.keys() - unchanged))
        originals = {d: name for d, name in manifest.digests.items() if name not in self.replaced}
        kept = set(manifest.origins) - self.replaced
        taken = {*manifest.origins, *offered}
        names: dict[str, str] = {}
        for origin in (origin for origin in offered if origin not in unchanged):
            digest, name = digests[origin], origin
            if origin in versions:
                name = versions[origin][0]
            elif digest in originals and not options.force:
                self.skipped["inputs that were added before"] += 1
                self.warnings.append(
                    f"{origin}: not added, since these very pairs were added before, as "
                    f"{originals[digest]}. To add them again, use --force."
                    + self._renewal_advice(origin, offered[origin], originals[digest])
                )
                continue
            elif origin in kept and options.share_origins:
                self.provenances[origin] = manifest.inputs.get(origin) or self._unrecorded(origin)
            elif origin in kept or (origin in self.replaced and options.mirror is None):
                taken.add(name := free_name(origin, taken))
                self.warnings.append(self._namesake_warning(origin, name))
            names[origin] = name
            self._extend(name, offered[origin])
            if digest not in originals:
                originals[digest] = self.digests[digest] = name
        return names

    def _is_unchanged(self, offered: Provenance, digest: str, older: list[str]) -> bool:
        stored = self._manifest.inputs.get(older[0], Provenance())
        return (
            [self._manifest.digests.get(digest)] == older
            and stored.details == offered.details
            and not stored.deduped_against
        )

    def _extend(self, name: str, more: Provenance) -> None:
        known = self.provenances.get(name)
        self.provenances[name] = more if known is None else known.joined(more)

    def _unrecorded(self, origin: str) -> Provenance:
        """What is safe to assume of an origin that format 1 stored."""
        parts = (p for p in self._snapshot.parts if any(run.origin == origin for run in p.runs))
        return Provenance(supplied_links=any(part.segment.shape.tokenized for part in parts))

    def _renewal_advice(self, origin: str, offered: Provenance, holder: str) -> str:
        stored = self._manifest.inputs.get(holder, Provenance())
        if origin != holder or stored.details == offered.details:
            return ""
        return " Their metadata or links differ: to take the new ones, use --replace."

    def _namesake_warning(self, origin: str, name: str) -> str:
        if self._options.replace:
            advice = (
                "The other came from another file, and was kept. "
                f"If it is out of date, run: bitextidx remove '{origin}'"
            )
        else:
            advice = "If it is a new version of the other, add it again with --replace."
        return f"{origin}: the index has an origin of that name, so this one is '{name}'. {advice}"
