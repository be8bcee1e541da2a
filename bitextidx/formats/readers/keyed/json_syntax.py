"""JSON resources, with the comments and trailing commas that Chrome and editors allow."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.keyed.resources import REPEATED, Resource, malformed, whole_text
from bitextidx.formats.readers.keyed.trees import resources_in, too_deep, without_language

_STRING = r'("[^"\\]*(?:\\.[^"\\]*)*"?)'
_COMMENT = re.compile(rf"{_STRING}|//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_TRAILING_COMMA = re.compile(rf"{_STRING}|,(?=\s*[\]}}])", re.DOTALL)


def resources(file: InputFile, context: ReadContext, lang: str) -> Iterator[Resource]:
    return resources_in(without_language(parsed(file, context, lang), lang), file)


def parsed(file: InputFile, context: ReadContext, lang: str) -> object:
    text = whole_text(file, context, lang)
    if not text.strip():
        return {}
    repeats = 0

    def as_dict(members: list[tuple[str, object]]) -> dict[str, object]:
        nonlocal repeats
        by_key = dict(members)
        repeats += len(members) - len(by_key)
        return by_key

    # Numbers are no text, and Python refuses to convert very long ones.
    decoder = json.JSONDecoder(object_pairs_hook=as_dict, parse_int=float, strict=False)
    try:
        try:
            tree = decoder.decode(text)
        except json.JSONDecodeError:
            repeats = 0
            tree = decoder.decode(_TRAILING_COMMA.sub(_kept, _COMMENT.sub(_kept, text)))
    except json.JSONDecodeError as error:
        raise malformed(file, error.lineno, "JSON", error.msg) from None
    except RecursionError:
        raise too_deep(file) from None
    if repeats:
        context.skipped[REPEATED] += repeats
    return tree


def _kept(found: re.Match[str]) -> str:
    """A string whole, and of anything else its line ends, so that errors name the right line."""
    return found[1] or "\n" * found[0].count("\n")
