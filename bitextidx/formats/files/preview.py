"""The one look at a file that tells its format."""

from __future__ import annotations

import re
from functools import cached_property

from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.decoding import opening
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.names import suffix

_CONTROLS = re.compile("[\0-\x08\x0e-\x1a]")
_XML_PROLOG = re.compile(
    r"\s*(?:<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)", re.DOTALL | re.IGNORECASE
)
_XML_ROOT = re.compile(r"\s*<(?:[\w.-]+:)?([\w.-]+)[\s/>]")


class Preview:
    """The start of a file, in the forms that signatures test. Each is worked out only once."""

    def __init__(self, file: InputFile, context: ReadContext) -> None:
        self.file = file
        self.context = context
        self.head = file.head
        """The first 64 KiB, decompressed."""
        self.suffix = suffix(file.name)

    @cached_property
    def text(self) -> str:
        """The head, decoded, with LF for line ends. It may stop inside a line."""
        return opening(self.file, self.context)

    @cached_property
    def lines(self) -> list[str]:
        """The lines of `text` that are not blank."""
        return [line for line in self.text.split("\n") if line.strip()]

    @cached_property
    def xml_root(self) -> str:
        """The name of the first element, without its prefix. It is empty if this is not XML."""
        start = 0
        while prolog := _XML_PROLOG.match(self.text, start):
            start = prolog.end()
        root = _XML_ROOT.match(self.text, start)
        return root[1] if root else ""

    @cached_property
    def is_binary(self) -> bool:
        if self.head.startswith((b"%PDF-", b"PK\3\4")):
            return True
        # Text has a stray control character at most, where one byte in ten of other data is one.
        return len(_CONTROLS.findall(self.text)) > 4 + len(self.text) // 20
