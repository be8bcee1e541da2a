"""The archive file: a stream of checksummed records, written and read one at a time.

    archive = magic, version: u16, header, chunk..., end
    record  = kind: u8, length: u32, body, checksum: u64
    header  = record H: JSON {"codec": name, "files": [name...], "given": name or null},
              and "thesaurus": its checksum, if one was used
    chunk   = record C: an extent for each file, one more for the given text, the codec's payload
    extent = bytes: u32, line feeds: u32, checksum of the text: u64
    end     = record E, empty

Integers are little-endian and checksums are XXH3. A record's checksum is seeded with that of the
record before, so a lost or misplaced record is noticed like any other damage.
"""

from __future__ import annotations

import json
import os
import struct
from collections.abc import Iterator
from dataclasses import asdict, astuple, dataclass
from pathlib import Path
from typing import BinaryIO

from xxhash import xxh3_64_intdigest

from bitextidx.errors import DamageError, InputError

MAGIC = b"\x89bitextidx archive\r\n"
VERSION = 1

_VERSION = struct.Struct("<H")
_RECORD = struct.Struct("<cI")
_CHECKSUM = struct.Struct("<Q")
_EXTENT = struct.Struct("<IIQ")


@dataclass(frozen=True)
class ArchiveHeader:
    codec: str
    files: tuple[str, ...]
    given: str | None
    thesaurus: int | None = None


@dataclass(frozen=True)
class Extent:
    """What is known of one file's share of a chunk without decoding it."""

    size: int
    line_feeds: int
    checksum: int

    @classmethod
    def of(cls, text: bytes) -> Extent:
        return cls(len(text), text.count(b"\n"), xxh3_64_intdigest(text))


@dataclass(frozen=True)
class ChunkRecord:
    files: tuple[Extent, ...]
    given: Extent | None
    payload: bytes


def checksum_of(text: bytes | None) -> int | None:
    return None if text is None else xxh3_64_intdigest(text)


class ArchiveWriter:
    """Writes an archive to `stream`. It is not a whole one until `finish`."""

    def __init__(self, stream: BinaryIO, header: ArchiveHeader) -> None:
        self._stream = stream
        self._checksum = 0
        stream.write(MAGIC + _VERSION.pack(VERSION))
        fields = asdict(header)
        if header.thesaurus is None:
            del fields["thesaurus"]
        self._write(b"H", json.dumps(fields, separators=(",", ":")).encode())

    def add(self, chunk: ChunkRecord) -> None:
        extents = [*chunk.files, chunk.given] if chunk.given else chunk.files
        table = b"".join(_EXTENT.pack(*astuple(extent)) for extent in extents)
        self._write(b"C", table + chunk.payload)

    def finish(self) -> None:
        self._write(b"E", b"")

    def _write(self, kind: bytes, body: bytes) -> None:
        record = _RECORD.pack(kind, len(body)) + body
        self._checksum = xxh3_64_intdigest(record, self._checksum)
        self._stream.write(record + _CHECKSUM.pack(self._checksum))


class ArchiveReader:
    """Reads the archive in the seekable `stream`, which came from `path`."""

    def __init__(self, stream: BinaryIO, path: Path) -> None:
        self._stream = stream
        self.path = path
        self._size = stream.seek(0, os.SEEK_END)
        stream.seek(0)
        magic = stream.read(len(MAGIC))
        if not magic or not MAGIC.startswith(magic):
            raise InputError(f"{path}: not an archive. Give a file made by `bitextidx pack`")
        (version,) = _VERSION.unpack(self._take(_VERSION.size))
        if version != VERSION:
            raise InputError(
                f"{path}: the archive has format {version}, and this release reads format "
                f"{VERSION}. Upgrade bitextidx; if it is up to date, the archive is damaged"
            )
        self._checksum = 0
        self.header = self._read_header()
        self._first_chunk = stream.tell(), self._checksum

    def chunks(self) -> Iterator[ChunkRecord]:
        """Every chunk from the first on, each checked before it is handed out."""
        place, self._checksum = self._first_chunk
        self._stream.seek(place)
        files = len(self.header.files)
        table_size = _EXTENT.size * (files + (self.header.given is not None))
        while (record := self._read()) != (b"E", b""):
            kind, body = record
            if kind != b"C" or len(body) < table_size:
                raise self.damaged(f"no chunk ends at byte {self._stream.tell():,}")
            table = [Extent(*fields) for fields in _EXTENT.iter_unpack(body[:table_size])]
            given = table.pop() if len(table) > files else None
            yield ChunkRecord(tuple(table), given, body[table_size:])
        if self._stream.tell() != self._size:
            raise self.damaged(f"other data follows its end, at byte {self._stream.tell():,}")

    def damaged(self, cause: str) -> DamageError:
        return DamageError(f"{self.path}: the archive is damaged: {cause}. Get another copy of it")

    def _read_header(self) -> ArchiveHeader:
        kind, body = self._read()
        try:
            fields = json.loads(body)
        except ValueError:
            fields = None
        match kind, fields:
            case b"H", {"codec": str(codec), "files": [*files], "given": str() | None as given}:
                if files and all(isinstance(name, str) for name in files):
                    return ArchiveHeader(codec, tuple(files), given, fields.get("thesaurus"))
        raise self.damaged("its header makes no sense")

    def _read(self) -> tuple[bytes, bytes]:
        start = self._stream.tell()
        lead = self._take(_RECORD.size)
        kind, length = _RECORD.unpack(lead)
        body = self._take(length)
        self._checksum = xxh3_64_intdigest(lead + body, self._checksum)
        if self._take(_CHECKSUM.size) != _CHECKSUM.pack(self._checksum):
            raise self.damaged(f"bytes {start:,} to {self._stream.tell():,} fail their checksum")
        return kind, body

    def _take(self, size: int) -> bytes:
        if self._stream.tell() + size > self._size:
            raise self.damaged(f"it is cut short at byte {self._size:,}")
        return self._stream.read(size)
