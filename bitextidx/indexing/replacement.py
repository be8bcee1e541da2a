"""Finds the origins of which an input is a new version, for `add --replace`."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable

from bitextidx.formats.batch import Batch
from bitextidx.store.inputs import files_of, located, without_number
from bitextidx.store.manifest import Provenance
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.walk import stretches

SHARED_SOURCES = 0.5
"""The share of the smaller file's source sentences that a version has in common with another.
Unrelated files share a few, such as "OK"."""


def older_versions(
    offered: dict[str, Provenance],
    snapshot: Snapshot,
    batches: Callable[[], Iterable[Batch]],
    *,
    by_name: bool,
) -> dict[str, list[str]]:
    """For each offered origin, those read from the same file, or else the one of the same name.

    A namesake whose own file is still there is another client's, say, unless their text is alike.
    With `by_name`, that is not asked.
    """
    folder, manifest = snapshot.folder, snapshot.manifest
    stored = {origin: files_of(origin, folder, manifest) for origin in manifest.origins}
    by_file = defaultdict(list)
    for origin, files in stored.items():
        if files:
            by_file[os.path.realpath(files[0])].append(origin)
    versions = {}
    for origin, provenance in offered.items():
        file = os.path.realpath(located(provenance.files[0], folder)) if provenance.files else ""
        if same := [older for older in by_file[file] if _is_same_member(origin, older)]:
            versions[origin] = same
    claimed = {older for same in versions.values() for older in same}
    namesakes = [name for name in offered if name in stored and name not in claimed]
    namesakes = [name for name in namesakes if name not in versions]
    doubtful = {
        name
        for name in namesakes
        if not by_name and offered[name].files and any(map(os.path.exists, stored[name] or ()))
    }
    unrelated = _unrelated(doubtful, snapshot, batches()) if doubtful else set()
    return versions | {name: [name] for name in namesakes if name not in unrelated}


def _is_same_member(origin: str, older: str) -> bool:
    """One file gives several origins if it is an archive, and other names if its folder is read."""
    first, second = f"/{without_number(origin)}", f"/{without_number(older)}"
    return first.endswith(second) or second.endswith(first)


def _unrelated(names: set[str], snapshot: Snapshot, batches: Iterable[Batch]) -> set[str]:
    wanted = (stretch for stretch in stretches(snapshot) if stretch.run.origin in names)
    old = _sources(names, (stretch.batch(stretch.read(links=False)) for stretch in wanted))
    new = _sources(names, batches)
    return {
        name
        for name in names
        if len(old[name] & new[name]) < SHARED_SOURCES * min(len(old[name]), len(new[name]))
    }


def _sources(names: set[str], batches: Iterable[Batch]) -> dict[str, set[int]]:
    hashes: dict[str, set[int]] = {name: set() for name in names}
    for batch in batches:
        if batch.origin in names:
            hashes[batch.origin].update(map(hash, batch.sources))
    return hashes
