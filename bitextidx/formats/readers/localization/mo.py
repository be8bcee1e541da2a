"""gettext MO files.

    magic, revision, count, offset of the originals' table, offset of the translations' table
    each table: `count` times the length and the offset of a string

An original is `context EOT singular NUL plural`; a translation is its forms, with NULs between.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from typing import IO

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.files.decoding import codec_name, too_long
from bitextidx.formats.readers.localization.catalog import CatalogReader, Message


class MoReader(CatalogReader):
    place = "message"

    def messages(self) -> Iterator[Message]:
        order = "<" if self.file.head.startswith(b"\xde") else ">"
        with self.file.opened() as stream:
            revision, count, *tables = struct.unpack(f"{order}4I", self._read(stream, 4, 16))
            # Revision 0.1 keeps apart the messages with formats such as <PRIu64>.
            (apart,) = struct.unpack(f"{order}I", self._read(stream, 36, 4)) if revision else (0,)
        codec = self.context.encoding or "utf-8"
        strings = zip(*(self._strings(order, table, count) for table in tables), strict=True)
        for number, (original, translation) in enumerate(strings, 1):
            if not original and (charset := re.search(rb"charset=([\w.:-]+)", translation)):
                codec = self.context.encoding or codec_name(charset[1].decode()) or codec
            try:
                context, _, originals = original.decode(codec).rpartition("\x04")
                forms = translation.decode(codec, "strict" if original else "replace").split("\0")
            except UnicodeError:
                raise InputError(
                    f"{self.file.name}, message {number}: it is not valid {codec}. "
                    "Name the right encoding with --encoding"
                ) from None
            meta = {"context": context} if context else {}
            yield Message(number, originals.split("\0"), forms, meta=meta)
        if apart:
            self.context.skipped["system-dependent messages"] += apart

    def _strings(self, order: str, table: int, count: int) -> Iterator[bytes]:
        # Two streams, so that each only moves forward: going back is slow in a compressed file.
        total = 0
        with self.file.opened() as entries, self.file.opened() as strings:
            for number in range(count):
                entry = self._read(entries, table + 8 * number, 8)
                length, offset = struct.unpack(f"{order}2I", entry)
                if length > limits.RECORD:
                    raise too_long(self.file.name, number + 1, self.place)
                total += length + len(entry)
                self.file.check_expansion(total, self.file.size)
                yield self._read(strings, offset, length)

    def _read(self, stream: IO[bytes], offset: int, length: int) -> bytes:
        stream.seek(offset)
        data = stream.read(length)
        if len(data) < length:
            raise self.file.damaged(f"it ends before byte {offset + length}")
        return data
