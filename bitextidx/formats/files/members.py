"""One part of a document in zip form, such as the text of a Word file."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from bitextidx.formats.files.input_file import InputFile


@contextmanager
def member_of(file: InputFile, name: str) -> Iterator[InputFile]:
    """The member `name` as a file of its own, which can be read until the block ends."""
    with file.on_disk() as path, ExitStack() as stack:
        try:
            archive = stack.enter_context(zipfile.ZipFile(path))
            entry = archive.getinfo(name)
            archive.open(entry).close()  # fails if it needs a password or an unknown codec
        except (zipfile.BadZipFile, KeyError, RuntimeError) as error:
            raise file.damaged(error) from error
        yield InputFile(
            f"{file.name}/{name}", file.origin, entry.file_size, lambda: archive.open(entry)
        )
