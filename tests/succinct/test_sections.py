import pytest

from bitextidx.errors import BitextError
from bitextidx.succinct.sections import FileKind, Sections, write_sections

KIND = FileKind("a test file", b"test", 1)
CONTENT = {"first": b"abc", "empty": b"", "last": bytes(range(16))}
FILE = b"".join(write_sections(KIND, CONTENT))


def read_checked(path, data):
    path.write_bytes(data)
    sections = Sections(path, KIND)
    return {name: bytes(sections.check(name)) for name in sections}


def test_sections_come_back(tmp_path):
    assert read_checked(tmp_path / "f", FILE) == CONTENT


def test_every_flipped_bit_and_truncation_is_found(tmp_path):
    whole = int.from_bytes(FILE, "little")
    flipped = [(whole ^ 1 << bit).to_bytes(len(FILE), "little") for bit in range(8 * len(FILE))]
    for number, data in enumerate([*flipped, *(FILE[:n] for n in range(len(FILE))), FILE + b"\0"]):
        with pytest.raises(BitextError, match="damaged"):
            read_checked(tmp_path / str(number), data)


def test_a_newer_format_is_refused(tmp_path):
    newer = b"".join(write_sections(FileKind("a test file", b"test", 2), CONTENT))
    with pytest.raises(BitextError, match=r"format 2.*Upgrade"):
        read_checked(tmp_path / "f", newer)
