"""The text of a segment whose formatting codes are taken out."""

from __future__ import annotations

import enum
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element


class Gap(enum.Enum):
    """What a dropped code leaves behind."""

    BREAK = enum.auto()
    """It stood for a line break or a tab, and so parts words."""
    PLACEHOLDER = enum.auto()
    """It may have parted words, or stood inside one."""


# In TMX and XLIFF 1, the content of these is native code, and any sub-flow that goes with it.
_PAIRED_CODES = {"bpt", "ept", "it", "sub"}
_LONE_CODES = {"ph", "ut", "x"}
_BREAK_TYPES = {"lb", "pb", "cb", "x-br", "x-tab", "xlf:lb", "xlf:pb", "tab", "br"}
_BREAK_CODE = re.compile(
    r"(?:<|&lt;)/?(?:\w+:)?(?:br|tab|p|li|td|div|hr)\b|\\(?:[nrt]|line|par|tab|~)(?![a-z])"
    r"""|&nbsp;|\A\s+\Z|<mq:ch val=["']\s""",
    re.IGNORECASE,
)
_CHARACTER = re.compile(r"x-char-(00[01][\dA-F]|FFF[EF])")


def text_of(element: Element) -> str:
    """The text of a TMX or XLIFF segment: without codes, sub-flows and tracked deletions."""
    return joined(_parts(element)) if len(element) else element.text or ""


def is_deletion(element: Element) -> bool:
    """Whether this marks text that a reviewer deleted, in Trados or in memoQ."""
    return element.get("mtype") == "x-sdl-deleted" or element.get("mq:tctype") == "del"


def _parts(element: Element) -> Iterator[str | Gap]:
    yield element.text or ""
    for child in element:
        if child.tag in _LONE_CODES:
            yield _left_by(child)
        elif child.tag == "cp":
            yield _code_point(child.get("hex", ""))
        elif child.tag not in _PAIRED_CODES and not is_deletion(child):
            yield from _parts(child)
        yield child.tail or ""


def _left_by(code: Element) -> str | Gap:
    kind = code.get("subType") or code.get("ctype") or code.get("type") or ""
    if character := _CHARACTER.fullmatch(kind):  # as our own TMX writer puts what XML forbids
        return _code_point(character[1])
    native = code.text or code.get("equiv-text") or code.get("equiv") or ""
    return Gap.BREAK if kind in _BREAK_TYPES or _BREAK_CODE.search(native) else Gap.PLACEHOLDER


def _code_point(digits: str) -> str:
    try:
        return chr(int(digits, 16)).encode().decode()
    except (ValueError, OverflowError):
        return "\ufffd"


def joined(parts: Iterable[str | Gap]) -> str:
    """Join text, with a space where a dropped code was all that kept two words apart."""
    texts: list[str] = []
    gap = None
    for part in parts:
        if isinstance(part, Gap):
            gap = part if gap is not Gap.BREAK else gap
        elif part:
            if gap and texts and _needs_space(texts[-1][-1], gap, part[0]):
                texts.append(" ")
            texts.append(part)
            gap = None
    return "".join(texts)


def _needs_space(before: str, gap: Gap, after: str) -> bool:
    if gap is Gap.BREAK:
        return not before.isspace() and not after.isspace()
    return after.isupper() and (before.islower() or before in ".!?:;,)")
