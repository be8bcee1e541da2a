"""The parts of a sentence that a translator places rather than translates: placeholders, tags,
numbers and dates."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from bitextidx.formats.languages import base


class Kind(Enum):
    PLACEHOLDER = "placeholder"
    TAG = "tag"
    NUMBER = "number"
    DATE = "date"


class Placeable(NamedTuple):
    start: int
    end: int
    kind: Kind


_SIGILS, _DIGITS = "%{$<&@[", "0123456789"
OPENERS = {Kind.PLACEHOLDER: _SIGILS, Kind.TAG: _SIGILS, Kind.NUMBER: _DIGITS, Kind.DATE: _DIGITS}
"""The characters that each kind starts with, but for a date that starts with its month."""

MASK = r"\[X\d+X\]"
"""What Weblate sends for a placeholder or a tag. The number is its offset in the true text."""

_PLACEHOLDERS = (
    MASK,
    r"%[A-Z][A-Z\d_]+%|\$\w+\$",  # Windows, browser extensions
    r"%[a-z_]{4,}\b|(?<![\w.])@[a-z_]{2,}\b",  # Drupal
    r"%(?:\d+\$|\([^()\s]+\))?[-+#']*(?:\d+|\*)?(?:\.(?:\d+|\*))?(?:hh|ll|[hlzjtL])?[A-Za-z@]",
    r"%%|%L?\d{1,2}(?!\d)",  # Qt
    r"\{\{[^{}]{1,80}\}\}|[$%]?\{(?:[\w.$\[\]]{1,80}(?:[:!,][^{}]{0,40})?|[:!][^{}]{1,20})?\}",
    r"\$[A-Za-z_]\w*",
)
_TAGS = (
    r"</[\w:.-]+>|<[\w:.-]+(?:\s+[\w:-]+=(?:\"[^\"<]*\"|'[^'<]*'|[^\s\"'<>]+))*\s*/?>",
    r"\[/[a-z]+\]|\[[a-z]+(?:=[^\[\]\s]+)?\]",  # BBCode
    r"&(?:[a-z]{2,8}|#\d{2,7}|#x[\da-fA-F]{2,6});",
)
# Digits inside a word of an alphabet, as in utf8, are no number. Beside an ideograph they are.
_LETTER = r"[\dA-Za-z_\u00c0-\u052f]"
_NUMERIC_DATE = r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{2,4}"
_NUMBER = r"\d+(?:[.,:]\d+|[ \u00a0\u202f]\d{3}(?!\d))*(?:st|nd|rd|th)?"
_DIGIT = re.compile(r"\d")
_SIGIL = re.compile(f"[{re.escape(_SIGILS)}]")
_OPENING = re.compile(r"<(?!br>|hr>)([\w:.-]+)>|\[([a-z]+)(?:=.*)?\]")


def placeables(text: str, language: str | None = None) -> list[Placeable]:
    """Those of a text, in order. With its `language`, dates may name their month."""
    has_digit = _DIGIT.search(text)
    if not has_digit and not _SIGIL.search(text):
        return []
    return [
        Placeable(*found.span(), Kind(found.lastgroup))
        for found in _pattern(language if has_digit else None).finditer(text)
        if found.lastgroup != "tag" or not _is_left_open(found[0], text)
    ]


def _is_left_open(tag: str, text: str) -> bool:
    """A usage line's `<file>` and `[options]` are words to translate."""
    opening = _OPENING.fullmatch(tag)
    if not opening:
        return False
    return (f"</{opening[1]}>" if opening[1] else f"[/{opening[2]}]") not in text


@lru_cache(64)
def _pattern(language: str | None) -> re.Pattern[str]:
    dates = "|".join(filter(None, (_NUMERIC_DATE, language and _spelled_date(language))))
    # The dates' own groups must be the first two, as they are referred to by number.
    return re.compile(
        f"(?<!{_LETTER})(?:{dates})(?!{_LETTER})(?P<date>)"
        f"|(?P<placeholder>{'|'.join(_PLACEHOLDERS)})"
        f"|(?P<tag>{'|'.join(_TAGS)})"
        f"|(?P<number>(?<!{_LETTER}){_NUMBER}(?!{_LETTER}))"
    )


def _spelled_date(language: str) -> str:
    """A pattern for a month's name with a day, a year or both, from the Unicode CLDR."""
    from babel import Locale, localedata

    code = base(language)
    if not code.isalpha() or not localedata.exists(code):
        return ""
    locale = Locale(code)
    names = {
        name.rstrip(".")
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for name in locale.months[context][width].values()
        if not _DIGIT.search(name)
    }
    if not names:
        return ""
    month = f"(?i:{'|'.join(map(re.escape, sorted(names, key=len, reverse=True)))})"
    # The words that the language's own format has between the parts, as in "5 de mayo de 2024"
    links = ["of", *re.findall(r"'(\w+)'", locale.date_formats["long"].pattern)]
    gap = rf",?\s(?:(?:{'|'.join(links)})\s)?"
    day, year = r"\d\d?(?:st|nd|rd|th|er|º)?", r"\d{4}"
    return (
        rf"{day}\.?{gap}{month}(?:\.?{gap}{year})?"
        rf"|{year}\.\s{month}\.?\s{day}"
        rf"|{month}\.?{gap}(?:{year}|{day}(?:{gap}{year})?)"
    )
