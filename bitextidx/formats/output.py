"""Output files that appear whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import BinaryIO, TextIO

from bitextidx.errors import BitextError, os_errors


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Write under a temporary name, which replaces `path` only if the block succeeds."""
    path = Path(path)
    with os_errors(path):
        if path.is_dir():
            raise BitextError(f"{path} is a folder. Name a file to write")
        if path.exists() and not path.is_file():
            # A pipe or a device is written to, never replaced.
            with path.open("wb") as stream:
                yield stream
            return
        final = path.resolve()
        draft = final.with_name(f".{final.name[:100]}.{os.urandom(4).hex()}.part")
        try:
            stream = draft.open("xb")
        except OSError as error:
            raise BitextError(f"cannot write {path}: {error.strerror}") from error
        try:
            with stream:
                yield stream
            if final.exists():
                draft.chmod(stat.S_IMODE(final.stat().st_mode))
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def atomic_text_file(path: str | os.PathLike[str], *, encoding: str = "utf-8") -> Iterator[TextIO]:
    """`atomic_file` for text. Line ends are written as they are given."""
    with atomic_file(path) as stream, TextIOWrapper(stream, encoding, newline="") as text:
        yield text
