"""Mending the faults that translation tools commonly leave in XML, before the parser sees them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.entities import html5

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Word's line break, page break and non-breaking hyphen. Other control characters are dropped.
_STAND_INS = {"\x0b": " ", "\x0c": " ", "\x1e": "\u2011"}
_REFERENCES = re.compile(
    r"&(?!(?:amp|lt|gt|quot|apos);)"
    r"(?:(?P<numbers>#(?i:\d{1,9}|x[\da-f]{1,8});(?:&#(?i:5[67]\d{3}|xd[c-f][\da-f]{2});)?)"
    r"|(?P<name>[\w.-]{1,40});)?",
    re.ASCII,
)
_OPENING = re.compile(r"<!\[CDATA\[|<!--|<!ENTITY\s+([\w.-]+)")
_CLOSING = {"<![CDATA[": "]]>", "<!--": "-->"}
_UNFINISHED = re.compile(r"[<&\]][^<]*\Z")


class Repairer:
    """Turns XML text into the same text without those faults, and counts what it changed."""

    def __init__(self) -> None:
        self.repairs: Counter[str] = Counter()
        self._declared: set[str] = set()
        self._closing = ""  # what ends the comment or CDATA section that we are in

    def mend(self, chunks: Iterable[str]) -> Iterator[str]:
        for piece in whole_tags(chunks):
            yield "".join(self._sections(_FORBIDDEN.sub(self._control, piece)))

    def _sections(self, text: str) -> Iterator[str]:
        """Mend references, except in comments and CDATA, where an ampersand is text."""
        start = 0
        while start < len(text):
            if self._closing:
                end = text.find(self._closing, start)
                if end < 0:
                    end = len(text)
                else:
                    self._closing = ""
                yield text[start:end]
            else:
                opening = _OPENING.search(text, start)
                end = opening.end() if opening else len(text)
                yield _REFERENCES.sub(self._reference, text[start:end])
                if opening and opening[1]:
                    self._declared.add(opening[1])
                elif opening:
                    self._closing = _CLOSING[opening[0]]
            start = end

    def _control(self, found: re.Match[str]) -> str:
        self.repairs["control characters"] += 1
        return _STAND_INS.get(found[0], "")

    def _reference(self, found: re.Match[str]) -> str:
        if found["numbers"]:
            return self._numbered(found[0])
        if found["name"] in self._declared:
            return found[0]
        if characters := html5.get(f"{found['name']};"):
            self.repairs["HTML entities"] += 1
            return _as_references(characters)
        self.repairs["bare ampersands"] += 1
        return "&amp;" + found[0][1:]

    def _numbered(self, references: str) -> str:
        """A character by number, or the two halves of one as UTF-16 has them."""
        numbers = references.lower().replace("&#", "").split(";")[:-1]
        codes = [int(number[1:], 16) if number[0] == "x" else int(number) for number in numbers]
        text = "".join(chr(code) if code <= 0x10FFFF else "\ufffd" for code in codes)
        whole = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        if whole != text or max(codes) > 0x10FFFF:
            self.repairs["invalid character references"] += 1
        return _as_references(_FORBIDDEN.sub(self._control, whole))


def _as_references(characters: str) -> str:
    return "".join(f"&#{ord(character)};" for character in characters)


def whole_tags(chunks: Iterable[str]) -> Iterator[str]:
    """The same text, cut so that no tag or reference of ordinary length lies across a cut."""
    rest = ""
    for chunk in chunks:
        text = rest + chunk
        cut = text.rfind(">") + 1
        if not cut:
            unfinished = _UNFINISHED.search(text, max(len(text) - 64, 0))
            cut = unfinished.start() if unfinished else len(text)
        yield text[:cut]
        rest = text[cut:]
    yield rest
