"""Finds the origins that the names given to `remove` stand for."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing, suppress
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from bitextidx.atomic import is_same
from bitextidx.errors import BitextError, UsageError
from bitextidx.indexing.inputs import read_files
from bitextidx.indexing.origins import Fingerprints
from bitextidx.store.inputs import files_of, without_number
from bitextidx.store.manifest import Manifest

_LISTED = 8


def origins_named(names: Sequence[str], folder: Path, manifest: Manifest) -> set[str]:
    """Each name is an origin, else a shell pattern, else a file that was added. All must match."""
    origins = manifest.origins
    chosen: set[str] = set()
    for name in names:
        found = (
            [name]
            if name in origins
            else [origin for origin in origins if fnmatchcase(origin, name)]
            or _read_from(Path(name), folder, manifest)
        )
        if not found:
            near = get_close_matches(PurePath(name).name, origins, _LISTED) or origins[:_LISTED]
            raise UsageError(
                f"{folder}: it has no origin '{name}', and none that is known to come from that "
                "file, so nothing was removed. "
                + (f"Some that it has: {', '.join(near)}. " if near else "")
                + "For all of them, run: bitextidx info"
            )
        chosen.update(found)
    return chosen


def _read_from(path: Path, folder: Path, manifest: Manifest) -> list[str]:
    """The origins of this very file. Its name is no proof: another folder may have a namesake."""
    real = os.path.realpath(path)
    found, unplaced = [], []
    for origin in manifest.origins:
        files = files_of(origin, folder, manifest) or []
        if any(is_same(real, file) for file in files):
            found.append(origin)
        elif PurePath(without_number(origin)).name == path.name and not any(
            map(Path.exists, files)
        ):
            unplaced.append(origin)
    if found or not unplaced:
        return found
    if str(path) in unplaced:  # as ./memory.tmx
        return [str(path)]
    holder = manifest.digests.get(_digest(path, manifest.languages))
    return [origin for origin in unplaced if origin == holder]


def _digest(path: Path, languages: tuple[str, str]) -> str:
    """Of a file's pairs, or of those that it makes with its line-aligned partner."""
    partner = path.parent / f"{path.stem}.{languages[1]}"
    for files in ([path], [path, partner]):
        with suppress(BitextError), closing(read_files(files, langs=languages)) as reading:
            fingerprints = Fingerprints()
            for _ in fingerprints.watch(reading):
                pass
            return next(iter(fingerprints.digests().values()))
    return ""
