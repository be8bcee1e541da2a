import io
from pathlib import Path

import pytest

from bitextidx import BitextError
from bitextidx.archive.container import (
    MAGIC,
    ArchiveHeader,
    ArchiveReader,
    ArchiveWriter,
    ChunkRecord,
    Extent,
)

HEADER = ArchiveHeader("parallel", ("año.es", "year.en"), "known.txt", 17)
CHUNKS = [
    ChunkRecord((Extent.of(b"uno\n"), Extent.of(b"")), Extent.of(b"un\n"), b"first"),
    ChunkRecord((Extent.of(b"dos"), Extent.of(b"two")), Extent.of(b"deux"), b""),
]


def records():
    stream = io.BytesIO()
    writer = ArchiveWriter(stream, HEADER)
    ends = [stream.tell()]
    for chunk in CHUNKS:
        writer.add(chunk)
        ends.append(stream.tell())
    writer.finish()
    return [stream.getvalue()[a:b] for a, b in zip([0, *ends], [*ends, None], strict=True)]


WHOLE = b"".join(records())


def read(data):
    reader = ArchiveReader(io.BytesIO(data), Path("a.btz"))
    return reader.header, list(reader.chunks())


def test_what_is_written_is_read():
    assert read(WHOLE) == (HEADER, CHUNKS)


def test_every_changed_byte_is_noticed():
    for place in range(len(WHOLE)):
        with pytest.raises(BitextError, match=r"^a\.btz: "):
            read(WHOLE[:place] + bytes([WHOLE[place] ^ 4]) + WHOLE[place + 1 :])


def test_every_truncation_is_noticed():
    for size in range(1, len(WHOLE)):
        with pytest.raises(BitextError, match="cut short"):
            read(WHOLE[:size])


@pytest.mark.parametrize("order", [(0, 1, 3), (0, 2, 1, 3), (0, 1, 2, 3, 3)])
def test_lost_swapped_and_extra_records_are_noticed(order):
    with pytest.raises(BitextError, match="damaged"):
        read(b"".join(records()[number] for number in order))


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(BitextError, match=r"format 2.*Upgrade"):
        read(MAGIC + b"\2\0")


@pytest.mark.parametrize("data", [b"", b"plain text\n"])
def test_other_files_are_not_taken_for_archives(data):
    with pytest.raises(BitextError, match="not an archive"):
        read(data)
