"""Wordfast memories: a unit a line, in fields that tabs separate and nothing quotes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.fields import iso_date
from bitextidx.formats.files.decoding import lines
from bitextidx.formats.readers.multilingual import MultilingualReader, MultilingualUnit
from bitextidx.formats.readers.xml.inline import CodedText, Part, coded_text, placeholder
from bitextidx.formats.safe_cells import is_quoted

_CODE = re.compile(r"(&t(?:\w{1,2}|=[^;]{0,200});|&'[\dA-Fa-f]{2};)")
_FIRST_ATTRIBUTE = 2  # Wordfast counts the user as the first


class WordfastReader(MultilingualReader):
    def find_tags(self) -> list[str]:
        tags: dict[str, None] = {}
        for _, _, unit_tags in self._records():
            if len(tags) < limits.LANGUAGES:
                tags |= dict.fromkeys(unit_tags)
        return list(tags)

    def units(self) -> Iterator[MultilingualUnit]:
        for number, fields, tags in self._records():
            date, user, uses, _, source, _, target, *attributes = fields
            if date.startswith("xx"):
                self.context.skipped["marked as deleted"] += 1
                continue
            meta = {"created": iso_date(date), "author": user, "usagecount": uses}
            meta |= {f"attribute{n}": text for n, text in enumerate(attributes, _FIRST_ATTRIBUTE)}
            sides = _text(source), _text(target)
            texts, codes = [side.text for side in sides], [side.codes for side in sides]
            kept = {key: text.strip() for key, text in meta.items() if text and text.strip()}
            yield MultilingualUnit(number, tags, texts, kept, variant_codes=codes)

    def _records(self) -> Iterator[tuple[int, list[str], tuple[str, str]]]:
        """The line, the fields and the tags of each unit."""
        usual = ["", ""]  # the header's languages, for units that leave theirs out
        quoted = False  # as a spreadsheet saves them
        for number, line in enumerate(lines(self.file, self.context), 1):
            fields = line.split("\t")
            if not line.strip():
                continue
            if line.lstrip('"').startswith("%"):
                usual = [field.strip('"% ') for field in [*fields, *[""] * 6][3:6:2]]
                quoted = any(field.startswith('"%') for field in fields)
                continue
            if quoted:
                fields = [f[1:-1].replace('""', '"') if is_quoted(f) else f for f in fields]
            if len(fields) < 7:
                raise InputError(
                    f"{self.file.name}, line {number}: a Wordfast unit has at least 7 fields, "
                    f"but this has {len(fields)}. Mend that line, or export the memory again"
                )
            yield number, fields, (fields[3] or usual[0], fields[5] or usual[1])


def _text(field: str) -> CodedText:
    """Take out tags such as `&tA;`, and restore characters such as `&'26;`."""
    parts = _CODE.split(field)
    return coded_text(_decoded(part) if place % 2 else part for place, part in enumerate(parts))


def _decoded(code: str) -> Part:
    if code.startswith("&t"):
        return placeholder(code)
    byte = bytes.fromhex(code[2:4])
    # Only signs are escaped, so what would be a letter on Windows was written on a Mac.
    windows = byte.decode("cp1252", "replace")
    return byte.decode("mac_roman") if windows.isalpha() and byte > b"\xa0" else windows
