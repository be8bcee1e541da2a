"""The indexes being served, each as its manifest says it is now."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from bitextidx.errors import BitextError
from bitextidx.search.searcher import Searcher
from bitextidx.store.manifest import MANIFEST
from bitextidx.store.snapshot import open_snapshot

_log = logging.getLogger(__name__)


class Memory:
    """One index. A request takes `searcher` once, and so sees one state of it throughout."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name = name
        self.folder = folder
        self._stamp = self._read_stamp()
        self.searcher = Searcher(open_snapshot(folder))

    def refresh(self) -> bool:
        """Open the index again if its manifest was replaced, and say whether that was done."""
        stamp = self._read_stamp()
        if stamp == self._stamp:
            return False
        self._stamp = stamp
        try:
            self.searcher = Searcher(open_snapshot(self.folder))
        except BitextError as error:
            _log.warning("Still serving %s as it was. %s", self.name, error)
            return False
        return True

    def _read_stamp(self) -> tuple[int, int, int] | None:
        with suppress(OSError):
            status = (self.folder / MANIFEST).stat()
            return status.st_ino, status.st_mtime_ns, status.st_size
        return None


def open_memories(folders: Sequence[Path]) -> dict[str, Memory]:
    """By name: `legal.btx` is `legal`, and a second of that name is `legal-2`."""
    memories: dict[str, Memory] = {}
    for whole, folder in {folder.resolve(): folder for folder in folders}.items():
        stem = whole.name.removesuffix(".btx").encode(errors="replace").decode() or "index"
        names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
        name = next(name for name in names if name not in memories)
        memories[name] = Memory(name, folder)
    return memories
