"""A change to an index: new segment files first, and last a new manifest in one rename."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from bitextidx.errors import BitextError, os_errors
from bitextidx.store.manifest import MANIFEST, SEGMENT_NAME, Manifest, read_manifest
from bitextidx.succinct.sections import header_checksum

LOCK = "writer.lock"
_DRAFT = "draft.part"


class Transaction:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def store(self, segment: bytes) -> str:
        """Write a segment file, and return its name. No reader sees it before `commit`."""
        name = f"{header_checksum(segment):016x}.seg"
        self._write(name, segment)
        return name

    def commit(self, manifest: Manifest) -> None:
        self._write(MANIFEST, manifest.to_bytes())

    def _write(self, name: str, data: bytes) -> None:
        draft = self.folder / _DRAFT
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.folder / name)


def check_replaceable(folder: Path, *, force: bool) -> None:
    """Refuse a place for a new index, unless it is free or `force` gives up the index there."""
    with os_errors(folder):
        if not folder.exists():
            return
        manifest = folder / MANIFEST
        is_index = manifest.is_file() and manifest.read_bytes().startswith(b'{"bitextidx": ')
        if is_index and not force:
            raise BitextError(f"{folder}: there is an index already. To replace it, use --force.")
        if not is_index and not (folder.is_dir() and all(map(_is_ours, folder.iterdir()))):
            raise BitextError(
                f"{folder}: it exists and is not an index, so it is never replaced. "
                "Choose another name with -o."
            )


@contextmanager
def transaction(folder: Path) -> Iterator[Transaction]:
    """Hold the index's one writer's place. Afterwards, clear what no manifest lists."""
    with os_errors(folder):
        existed = folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / LOCK, blocking=False)
        try:
            lock.acquire()
        except Timeout:
            raise BitextError(
                f"{folder}: another process is writing to this index. Try again when it is done."
            ) from None
        try:
            yield Transaction(folder)
        finally:
            _clear(folder)
            lock.release()
            if not (folder / MANIFEST).exists():
                with suppress(OSError):
                    (folder / LOCK).unlink(missing_ok=True)
                    if not existed:
                        folder.rmdir()


def _clear(folder: Path) -> None:
    with suppress(BitextError):
        listed = read_manifest(folder).segments if (folder / MANIFEST).exists() else ()
        keep = {LOCK, *(entry.file for entry in listed)}
        for path in folder.iterdir():
            if _is_ours(path) and path.name not in keep:
                with suppress(OSError):  # Windows keeps a file that a reader has mapped
                    path.unlink()


def _is_ours(path: Path) -> bool:
    return path.name in (LOCK, _DRAFT) or SEGMENT_NAME.fullmatch(path.name) is not None
