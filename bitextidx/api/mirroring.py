"""Keeps an index beside some files, and up to date with them, for `serve FILE_OR_FOLDER`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing
from itertools import count
from pathlib import Path

from xxhash import xxh3_64

from bitextidx.errors import BitextError, os_errors
from bitextidx.formats.languages import Langs, checked
from bitextidx.indexing import changes
from bitextidx.indexing.incoming import AddOptions
from bitextidx.indexing.inputs import Paths, files_read, index_name, listed, read_files
from bitextidx.indexing.pipeline import create
from bitextidx.indexing.settings import Settings
from bitextidx.indexing.summary import Summary, with_notes
from bitextidx.progress import Progress, silent
from bitextidx.store.inputs import recorded_path
from bitextidx.store.manifest import MANIFEST, Manifest, Mirror, read_manifest
from bitextidx.store.transaction import check_replaceable


def mirror(
    files: Paths, *, langs: Langs | None = None, progress: Progress = silent
) -> tuple[Path, Summary | None]:
    """The index of these files or folders, and its summary unless it was up to date already.

    It lies beside the first, as NAME.btx. If an index that was made otherwise has that name, it is
    left alone, and NAME-2.btx is tried. Pairs that were added to it with `add` stay.
    """
    files = listed(files)
    with os_errors(files[0]):
        paths = [Path(os.path.abspath(file)) for file in files]
        stamp = _stamp(paths)
    folder, manifest = _place(paths, langs)
    current = Mirror(_recorded(paths, folder), stamp)
    if manifest is not None and manifest.mirror == current:
        return folder, None
    reading = read_files(
        files,
        langs=langs or (manifest and manifest.languages),
        relabel=langs is not None,
        progress=progress,
    )
    settings, recorded = (
        Settings(progress=progress),
        files_read(reading, None, folder, relative=True),
    )
    with closing(reading):
        if manifest is None:
            summary = create(
                reading, folder, reading.langs, settings, files=recorded, mirror=current
            )
        else:
            options = AddOptions(like_index=False, files=recorded, mirror=current)
            summary = changes.add(folder, reading, reading.langs, options, settings)
    return folder, with_notes(summary, reading)


def _place(paths: list[Path], langs: Langs | None) -> tuple[Path, Manifest | None]:
    """The index that mirrors the paths, or else the first free name."""
    first = paths[0].with_name(index_name(paths[0]))
    with os_errors(first.parent):
        others = sorted(first.parent.glob("*.btx"))
    for folder in (other for other in others if other.name.startswith(first.stem)):
        try:
            manifest = read_manifest(folder)
        except BitextError:
            continue
        is_ours = manifest.mirror and manifest.mirror.paths == _recorded(paths, folder)
        if is_ours and (langs is None or checked(langs) == manifest.languages):
            return folder, manifest
    names = (first.with_stem(f"{first.stem}-{n}") if n > 1 else first for n in count(1))
    return next(filter(_is_free, names)), None


def _is_free(folder: Path) -> bool:
    if not os.path.lexists(folder):
        return True
    try:
        check_replaceable(folder, force=False)  # allows what a killed first build left
    except BitextError:
        return False
    return not (folder / MANIFEST).exists()


def _recorded(paths: list[Path], folder: Path) -> tuple[str, ...]:
    places = (path.parent.resolve() / path.name for path in paths)
    return tuple(recorded_path(place, folder, relative=True) for place in places)


def _stamp(paths: list[Path]) -> str:
    digest = xxh3_64()
    for path in paths:
        for file in _files(path, set()):
            status = file.stat()
            facts = (
                str(file.relative_to(path)),
                status.st_size,
                status.st_mtime_ns,
                status.st_ctime_ns,
            )
            digest.update(ascii(facts).encode())
    return digest.hexdigest()


def _files(path: Path, seen: set[Path]) -> Iterator[Path]:
    """The file, or those under the folder, but for hidden ones and indexes. Links are followed."""
    if not path.is_dir():
        yield path
    elif (real := path.resolve()) not in seen and os.access(path, os.R_OK | os.X_OK):
        seen.add(real)
        for child in sorted(path.iterdir()):
            if child.exists() and not child.name.startswith(".") and child.suffix != ".btx":
                yield from _files(child, seen)
