"""A sentence's text apart from its inline codes, which are kept with their places."""

from __future__ import annotations

import enum
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from bitextidx.formats.markup import Codes, attributes_text, element_text, escaped


class Gap(enum.Enum):
    """What a dropped code leaves behind."""

    BREAK = enum.auto()
    """It stood for a line break or a tab, and so parts words."""
    PLACEHOLDER = enum.auto()
    """It may have parted words, or stood inside one."""


class InlineCode(NamedTuple):
    tmx: str
    """What an export writes in its place."""
    gap: Gap | None = None


Part = str | InlineCode | Gap


class CodedText(NamedTuple):
    text: str
    codes: Codes = ()

    def replaced(self, pattern: re.Pattern[str], new: str) -> CodedText:
        """With each match replaced, and the codes moved along."""
        ends, spans, removed = [], [], 0
        for found in pattern.finditer(self.text) if self.codes else ():
            ends.append(found.start() + 1)
            floor = found.start() - removed + len(new)
            removed += len(found[0]) - len(new)
            spans.append((floor, removed))

        def moved(place: int) -> int:
            if not (before := bisect_right(ends, place)):
                return place
            floor, shift = spans[before - 1]
            return max(place - shift, floor)

        return CodedText(
            pattern.sub(new, self.text), [(moved(at), code) for at, code in self.codes]
        )


# The attributes of TMX's inline elements. All but `hi` hold native code, and any sub-flow in it.
_TMX_CODES = {
    "bpt": ("i", "x", "type"),
    "ept": ("i",),
    "it": ("pos", "x", "type"),
    "ph": ("x", "assoc", "type"),
    "ut": ("x",),
    "sub": ("datatype", "type"),
    "hi": ("x", "type"),
}
_BREAK_TYPES = {"lb", "pb", "cb", "br", "tab", "linebreak", "softbreak", "newline", "line_break"}
_BREAK_CODE = re.compile(
    r"(?:<|&lt;)/?(?:\w+:)?(?:br|cr|lb|tab|p|li|td|div|hr|line-break)\b|&nbsp;|&#(?:1[03]|x0*[ad]);"
    r"""|\\(?:[nrt]|line|par|tab|~)(?![a-z])|\A\s+\Z|<mq:ch val=["']\s""",
    re.IGNORECASE,
)
_CHARACTER = re.compile(r"x-char-(00[01][\dA-F]|FFF[EF])")


def is_break(kind: str, native: str) -> bool:
    """Whether a code of this type, or with this native code, is a line break or a tab."""
    name = kind.lower().removeprefix("x-").rpartition(":")[2]
    return name in _BREAK_TYPES or bool(_BREAK_CODE.search(native))


def code_point(digits: str) -> str:
    try:
        return chr(int(digits, 16)).encode().decode()
    except (ValueError, OverflowError):
        return "\ufffd"


def text_of(element: Element) -> str:
    """The text of an element with TMX's inline codes: without the codes and their sub-flows."""
    return coded_text(tmx_parts(element)).text if len(element) else element.text or ""


def tmx_parts(element: Element) -> Iterator[Part]:
    yield element.text or ""
    for child in element:
        kind = child.get("type", "")
        if child.tag == "hi":
            yield InlineCode(f"<hi{attributes_text(_own_attributes(child))}>")
            yield from tmx_parts(child)
            yield InlineCode("</hi>")
        elif child.tag == "x":  # XLIFF's, which converters leave in
            yield placeholder("", child.get("ctype", ""))
        elif child.tag not in _TMX_CODES:
            yield from tmx_parts(child)
        elif character := _CHARACTER.fullmatch(kind):  # as our own writer puts what XML forbids
            yield code_point(character[1])
        elif child.tag != "sub":
            lone = Gap.PLACEHOLDER if child.tag in ("ph", "ut") else None
            yield InlineCode(
                _tmx_of(child), Gap.BREAK if is_break(kind, child.text or "") else lone
            )
        yield child.tail or ""


def placeholder(native: str, kind: str = "", stands_for: str = "") -> InlineCode:
    """A code that stands alone, from another format. `stands_for` is a stand-in's native code."""
    if is_break(kind, stands_for or native):
        return InlineCode(element_text("ph", {"type": "lb"}, escaped(native)), Gap.BREAK)
    return InlineCode(element_text("ph", {}, escaped(native)), Gap.PLACEHOLDER)


def _own_attributes(code: Element) -> dict[str, str]:
    return {name: value for name, value in code.items() if name in _TMX_CODES[code.tag]}


def _tmx_of(code: Element) -> str:
    inner = (
        (_tmx_of(child) if child.tag in _TMX_CODES else escaped("".join(child.itertext())))
        + escaped(child.tail or "")
        for child in code
    )
    return element_text(code.tag, _own_attributes(code), escaped(code.text or "") + "".join(inner))


def joined(parts: Iterable[Part]) -> str:
    return coded_text(parts).text


def coded_text(parts: Iterable[Part]) -> CodedText:
    """Join text, with a space where a code was all that kept two words apart."""
    texts: list[str] = []
    codes: list[tuple[int, str]] = []
    length = 0
    gap = None
    for part in parts:
        if isinstance(part, str):
            if not part:
                continue
            if gap and texts and _needs_space(texts[-1][-1], gap, part[0]):
                codes.append((length, ""))
                part = f" {part}"
            texts.append(part)
            length += len(part)
            gap = None
            continue
        if isinstance(part, InlineCode):
            codes.append((length, part.tmx))
        if gap is not Gap.BREAK:
            gap = (part.gap if isinstance(part, InlineCode) else part) or gap
    return CodedText("".join(texts), codes)


def _needs_space(before: str, gap: Gap, after: str) -> bool:
    if gap is Gap.BREAK:
        return not before.isspace() and not after.isspace()
    return after.isupper() and (before.islower() or before in ".!?:;,)")
