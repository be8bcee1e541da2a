"""One row of the table of formats: how to know a format, and what reads it."""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bitextidx.formats.files.preview import Preview

Signature = Callable[[Preview], object]
"""Returns something true for a file whose start shows the format."""


@dataclass(frozen=True, eq=False)
class Format:
    name: str
    """What users call it."""
    reader: str = ""
    """`module:Class`. It is empty for a format that is known, but not read."""
    signature: Signature | None = None
    suffixes: tuple[str, ...] = ()
    """They decide only where no format's signature fits."""
    binary: bool = False
    """Whether `suffixes` hold for a file that is not text."""
    monolingual: bool = False
    """Whether a file holds one language, so that the reader is a `PairedReader`.

    Formats with the same reader can be each other's partners. A file that finds no partner goes
    on to the next format that it fits.
    """
    unlabelled_source: bool = False
    """Whether the namesake without a language is the source, as `a.resx` is for `a.de.resx`."""
    language: Callable[[Preview], str] | None = None
    """Gives the language that a monolingual file states in its content, or an empty string."""
    tentative: bool = False
    """Whether the signature is so weak that two files named together are partners instead."""
    advice: str = ""
    """What to do with a file that is not read: it has no reader, or found no partner."""

    def reader_class(self) -> Any:
        module, name = self.reader.split(":")
        return getattr(importlib.import_module(module), name)


def magic(*starts: bytes) -> Signature:
    """The signature of files that start with one of these."""
    return lambda preview: preview.head.startswith(starts)


def xml_root(*names: str) -> Signature:
    """The signature of XML whose first element has one of these names."""
    return lambda preview: preview.xml_root in names


def text_start(pattern: str) -> Signature:
    """The signature of text whose start matches a regular expression."""
    compiled = re.compile(pattern)
    return lambda preview: compiled.match(preview.text)


def zip_member(*names: str) -> Signature:
    """The signature of documents in zip form that hold one of these."""
    return lambda preview: not preview.file.members.isdisjoint(names)
