"""One string of a resource file, and the limits of files that must be loaded whole."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from bitextidx.errors import InputError
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.decoding import chunks
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.keyed import Syntax

NOT_TRANSLATABLE = "marked not to be translated"
REPEATED = "keys that are given again"

MOST_CHARACTERS = 50_000_000
"""In one file, and in its keys and strings once they are spelled out."""
OVERHEAD = 25
"""What each string counts for by itself, so that a file has two million at the most."""


class Resource(NamedTuple):
    key: str
    text: str
    form: str = ""
    """Its plural category or its device, where the syntax sets that apart from the key."""
    meta: dict[str, str] | None = None
    skip: str = ""
    """Why it makes no pair, if it is not to."""
    original: str = ""
    """The part of the key that may be the source text itself."""
    list_length: int = 0
    """The length of the list that it is an item of."""


Parser = Callable[[InputFile, ReadContext, str], Iterable[Resource]]
"""Takes a file and its language, which may be unknown."""


def load(file: InputFile, context: ReadContext, syntax: Syntax, lang: str) -> list[Resource]:
    module, name = syntax.parser.split(":")
    parse: Parser = getattr(importlib.import_module(f"{__package__}.{module}"), name)
    return list(limited(parse(file, context, lang), file))


def limited(resources: Iterable[Resource], file: InputFile) -> Iterator[Resource]:
    size = 0
    for resource in resources:
        size += OVERHEAD + len(resource.key) + len(resource.text)
        if size > MOST_CHARACTERS:
            raise too_large(file)
        yield resource


def whole_text(file: InputFile, context: ReadContext, lang: str) -> str:
    """All of a file, with LF for line ends."""
    pieces = []
    size = 0
    for piece in chunks(file, context, [lang] if lang else None):
        pieces.append(piece)
        if (size := size + len(piece)) > MOST_CHARACTERS:
            raise too_large(file)
    return "".join(pieces).replace("\r\n", "\n").replace("\r", "\n")


def noted(note: str | None) -> dict[str, str] | None:
    """The metadata of a string with this comment for translators."""
    return {"note": note.strip()} if note and note.strip() else None


def too_large(file: InputFile) -> InputError:
    return InputError(
        f"{file.name}: it holds more than the limit of {MOST_CHARACTERS:,} characters for a "
        "resource file. Split it"
    )


def malformed(file: InputFile, line: int, syntax: str, cause: str) -> InputError:
    return InputError(
        f"{file.name}, line {line}: this is not valid {syntax} ({cause}). "
        "Mend that line, or copy the file again"
    )
