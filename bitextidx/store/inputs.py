"""Knows the files that an index was made from, so that no output replaces one without a backup."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from bitextidx import atomic
from bitextidx.atomic import StrPath
from bitextidx.store.manifest import Manifest
from bitextidx.store.snapshot import Snapshot

_NAMESAKE_NUMBER = re.compile(r"( \(\d+\))+$")


@contextmanager
def protecting_inputs(snapshot: Snapshot) -> Iterator[None]:
    """Within the block, an input or a file of the index is replaced only after a backup."""
    folder, manifest = snapshot.folder, snapshot.manifest
    with (
        atomic.protecting([folder]),
        atomic.protecting(lambda path: _may_be_input(path, folder, manifest)),
    ):
        yield


def recorded_path(file: Path, folder: Path, *, relative: bool) -> str:
    """How the manifest of the index in `folder` names the file at a real path."""
    if relative:
        with suppress(ValueError):  # on another drive
            file = Path(os.path.relpath(file, _beside(folder)))
    return file.as_posix()


def located(recorded: str, folder: Path) -> Path:
    return _beside(folder) / recorded


def files_of(origin: str, folder: Path, manifest: Manifest) -> list[Path] | None:
    """Where an origin's files were when they were read. Format 1 did not record that."""
    record = manifest.inputs.get(origin)
    return None if record is None else [located(file, folder) for file in record.files]


def with_partners(paths: Sequence[StrPath], folder: Path, manifest: Manifest) -> list[StrPath]:
    """The paths, and with each file that was one of a couple the other, in their old order."""
    couples: dict[str, list[str]] = {}
    for origin, record in manifest.inputs.items():
        if len(record.files) == 2 and not record.supplied_links:
            files = [os.path.realpath(file) for file in files_of(origin, folder, manifest) or ()]
            couples |= dict.fromkeys(files, files)
    given = {os.path.realpath(path) for path in paths}
    completed: list[StrPath] = []
    for path in paths:
        real = os.path.realpath(path)
        couple = couples.get(real, [])
        if given.issuperset(couple) or not all(map(os.path.isfile, couple)):
            completed.append(path)
        else:
            spelled = os.path.abspath if os.path.isabs(path) else os.path.relpath
            completed += [path if file == real else spelled(file) for file in couple]
    return completed


def without_number(origin: str) -> str:
    """An origin's name, less the " (2)" that tells it from a namesake."""
    return _NAMESAKE_NUMBER.sub("", origin)


def _beside(folder: Path) -> Path:
    return Path(os.path.realpath(folder)).parent


def _may_be_input(path: Path, folder: Path, manifest: Manifest) -> bool:
    """Where the place of an input is unknown, or something has moved, its name must do."""
    names: set[str] = set()
    unrecorded: set[str] = set()
    for origin in manifest.origins:
        files = files_of(origin, folder, manifest)
        if not files:
            unrecorded.update(PurePosixPath(without_number(origin)).parts)
        elif any(atomic.is_same(path, file) for file in files):
            return True
        else:
            names.update(file.name for file in files if not file.exists())
    # An origin is named after one of two line-aligned files. The other differs in its language.
    subtags = "|".join(re.escape(part) for tag in manifest.languages for part in tag.split("-"))
    language = re.compile(rf"(?<![a-z])(?:[-_]?(?:{subtags}))+(?![a-z])", re.IGNORECASE)
    unlabelled = {language.sub("", name).casefold() for name in unrecorded}
    return path.name in names or language.sub("", path.name).casefold() in unlabelled
