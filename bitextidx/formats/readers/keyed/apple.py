"""Apple's `.strings`, as text or as a property list, and the plurals of `.stringsdict`."""

from __future__ import annotations

import plistlib
import re
from collections.abc import Iterator, Mapping
from xml.parsers.expat import ExpatError

from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.preview import Preview
from bitextidx.formats.readers.keyed.escapes import unescaped
from bitextidx.formats.readers.keyed.resources import (
    MOST_CHARACTERS,
    Resource,
    malformed,
    noted,
    too_large,
    whole_text,
)
from bitextidx.formats.readers.keyed.signatures import CATEGORIES

_TOKEN = re.compile(
    r"\s+|/\*(?P<block>.*?)\*/|//(?P<line>[^\n]*)|(?P<mark>[=;])"
    r'|"(?P<quoted>[^"\\]*(?:\\.[^"\\]*)*)"|(?P<bare>[\w$:.-][\w$:./-]*)',
    re.DOTALL,
)
_NO_COMMENT = re.compile(r"\s*No comment provided by engineer\.?\s*")
_VARIABLE = re.compile(r"%(?:\d+\$)?#@(\w+)@")
_FORMAT_KEY = "NSStringLocalizedFormatKey"
_VARIABLES_DEPTH = 3
"""A form may name further variables. Real files go one or two deep."""


def resources(file: InputFile, context: ReadContext, lang: str) -> Iterator[Resource]:
    if file.head.startswith(b"bplist"):
        return _listed(file, _whole_bytes(file))
    text = whole_text(file, context, lang)
    if Preview(file, context).xml_root == "plist":
        # It is decoded already, whatever its declaration says.
        return _listed(file, text[text.index("<plist") :].encode())
    return _entries(file, text)


def substituted(
    pattern: str, variables: Mapping[str, Mapping[str, str]], file: InputFile
) -> dict[str, str]:
    """The whole text for each plural category, from a pattern such as `You have %#@files@`."""

    def text_for(category: str) -> str:
        def form(variable: re.Match[str]) -> str:
            forms = variables.get(variable[1], {})
            return forms.get(category, forms.get("other", variable[0]))

        text = pattern
        for _ in range(_VARIABLES_DEPTH):
            if sum(len(form(variable)) for variable in _VARIABLE.finditer(text)) > MOST_CHARACTERS:
                raise too_large(file)
            text = _VARIABLE.sub(form, text)
        return text

    used = [each for each in CATEGORIES if any(each in forms for forms in variables.values())]
    return {category: text_for(category) for category in used or [""]}


def _entries(file: InputFile, text: str) -> Iterator[Resource]:
    """Each `"key" = "text";`, and each `"key";`, which is its own text."""
    words: list[str] = []
    shape = comment = ""
    place = ended = 0

    def refusal() -> Exception:
        line = text.count("\n", 0, place) + 1
        return malformed(file, line, "in a .strings file", 'expected "key" = "text";')

    while place < len(text):
        token = _TOKEN.match(text, place)
        if not token:
            raise refusal()
        kind = token.lastgroup
        if kind in ("block", "line"):
            # A comment after an entry, on its line, is not about the next.
            if not ended or text.find("\n", ended, place) >= 0:
                comment = "" if _NO_COMMENT.fullmatch(token[kind]) else token[kind]
        elif kind:
            shape += token["mark"] or "w"
            if kind != "mark":
                words.append(unescaped(token[kind]))
            if shape in ("w=w;", "w;"):
                yield Resource(words[0], words[-1], meta=noted(comment), original=words[0])
                words, shape, comment, ended = [], "", "", token.end()
            elif not "w=w".startswith(shape) and shape != ";":
                raise refusal()
            shape = shape.lstrip(";")
        place = token.end()
    if shape:
        raise refusal()


def _whole_bytes(file: InputFile) -> bytes:
    data = bytearray()
    for block in file.blocks():
        data += block
        if len(data) > MOST_CHARACTERS:
            raise too_large(file)
    return bytes(data)


def _listed(file: InputFile, data: bytes) -> Iterator[Resource]:
    try:
        entries = plistlib.loads(data)
    except (ValueError, ExpatError, RecursionError, LookupError, AttributeError) as error:
        raise file.damaged(error) from error
    for key, value in entries.items() if isinstance(entries, dict) else ():
        if isinstance(value, str):
            yield Resource(str(key), value, original=str(key))
        elif isinstance(value, dict):
            variables = {
                name: {form: text for form, text in rule.items() if isinstance(text, str)}
                for name, rule in value.items()
                if isinstance(rule, dict)
            }
            for form, text in substituted(str(value.get(_FORMAT_KEY, "")), variables, file).items():
                yield Resource(str(key), text, form)
