"""XLIFF's inline codes, of versions 1 and 2, turned into TMX's."""

from __future__ import annotations

import binascii
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from xml.etree.ElementTree import Element

from bitextidx.formats.markup import element_text, escaped
from bitextidx.formats.readers.xml.inline import (
    Gap,
    InlineCode,
    Part,
    code_point,
    is_break,
    placeholder,
)

_STARTS = {"bpt", "bx", "sc"}
_ENDS = {"ept", "ex", "ec"}
# Phrase writes its codes as text: {1>bold<1}, and {2} alone.
_PHRASE_CODE = re.compile(r"(\{(?:\d+|[biu_^]{1,4})>|<(?:\d+|[biu_^]{1,4})\}|\{(?:\d+|j)\})")


def is_deletion(element: Element) -> bool:
    """Whether this marks text that a reviewer deleted, in Trados or in memoQ."""
    return element.get("mtype") == "x-sdl-deleted" or element.get("mq:tctype") == "del"


class CodeReader:
    """Reads the two sides of one pair, so that a code has the same number on both."""

    def __init__(self, natives: Mapping[str, str], *, from_phrase: bool) -> None:
        """`natives` has the native code for an id or a reference. An end's id starts with `/`."""
        self._natives = natives
        self._from_phrase = from_phrase
        self._numbers: dict[str, str] = {}
        self._halves: Counter[str] = Counter()

    def parts(self, side: Element) -> Iterator[Part]:
        self._halves = Counter(_pair_id(e) for e in side.iter() if e.tag in _STARTS | _ENDS)
        return self._content(side)

    def _content(self, element: Element) -> Iterator[Part]:
        yield from self._text(element.text)
        for child in element:
            if child.tag in ("x", "ph", "ut"):
                kind = child.get("subType") or child.get("ctype") or child.get("type") or ""
                yield placeholder(self._native(child), kind)
            elif child.tag == "cp":
                yield code_point(child.get("hex", ""))
            elif child.tag in ("g", "pc"):
                name = child.get("id", "")
                start = self._natives.get(child.get("dataRefStart") or name, "")
                end = self._natives.get(child.get("dataRefEnd") or f"/{name}", "")
                yield self._half("bpt", name, start, child.get("ctype", ""))
                yield from self._content(child)
                yield self._half("ept", name, end)
            elif child.tag in _STARTS | _ENDS or child.tag == "it":
                yield self._spanning(child)
            elif child.tag != "sub" and not is_deletion(child):
                yield from self._content(child)
            yield from self._text(child.tail)

    def _native(self, code: Element) -> str:
        native = code.text or code.get("equiv-text") or code.get("equiv") or ""
        if native.startswith("base64:"):  # as MateCat has it
            with suppress(ValueError):
                return binascii.a2b_base64(native[7:]).decode()
        return native or self._natives.get(code.get("dataRef") or code.get("id", ""), "")

    def _spanning(self, code: Element) -> InlineCode:
        starts = code.tag in _STARTS or code.get("pos") == "open"
        if code.tag != "it" and self._halves[_pair_id(code)] == 2:
            return self._half("bpt" if starts else "ept", _pair_id(code), self._native(code))
        return _code("it", {"pos": "begin" if starts else "end"}, self._native(code))

    def _half(self, tag: str, name: str, native: str, kind: str = "") -> InlineCode:
        number = self._numbers.setdefault(name, str(len(self._numbers) + 1))
        return _code(
            tag, {"i": number, "x": number} if tag == "bpt" else {"i": number}, native, kind
        )

    def _text(self, text: str | None) -> Iterator[Part]:
        if not text or not self._from_phrase:
            yield text or ""
            return
        for place, piece in enumerate(_PHRASE_CODE.split(text)):
            name = piece.strip("{}<>")
            if place % 2 == 0:
                yield piece
            elif piece.startswith("{") and piece.endswith("}"):
                yield placeholder(piece, "", self._natives.get(name, ""))
            else:
                yield _code("it", {"pos": "begin" if piece.endswith(">") else "end"}, piece)


def _code(tag: str, attributes: dict[str, str], native: str, kind: str = "") -> InlineCode:
    gap = Gap.BREAK if is_break(kind, native) else None
    return InlineCode(element_text(tag, attributes, escaped(native)), gap)


def _pair_id(code: Element) -> str:
    return code.get("rid") or code.get("startRef") or code.get("id", "")
