"""Pairs as the page shows them: text in marked pieces, with its words' places and links."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from babel import Locale, UnknownLocaleError

from bitextidx.formats.languages import base
from bitextidx.search.matching.matches import Match
from bitextidx.search.records import Hit, Spans, marked_pieces
from bitextidx.store.segment import Span
from bitextidx.store.snapshot import Snapshot

_LONGEST = 3000  # characters shown of one sentence, around its first mark
# What an HTML parser would drop or change, and UTF-8 cannot hold. Spans must still fit after it.
_UNSHOWABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_RIGHT_TO_LEFT_SCRIPTS = {"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm"}


@dataclass(frozen=True)
class Language:
    tag: str
    name: str
    direction: str
    """HTML's `dir`. Only the language can tell that a sentence which starts "PDF" runs leftward."""


@lru_cache(256)
def language(tag: str) -> Language:
    with suppress(ValueError, UnknownLocaleError):
        locale = Locale.parse(base(tag))
        details = tag.split("-")[1:]
        name = str(locale.english_name) + (f" ({', '.join(details)})" if details else "")
        scripts = {detail for detail in details if len(detail) == 4 and detail.istitle()}
        leftward = scripts & _RIGHT_TO_LEFT_SCRIPTS if scripts else locale.text_direction == "rtl"
        return Language(tag, name, "rtl" if leftward else "auto")
    return Language(tag, tag, "auto")


@dataclass(frozen=True)
class Cell:
    """One side of a pair."""

    language: Language
    pieces: list[tuple[str, bool]]
    words: str
    """JSON: each token's span in the text shown, or null if it was cut off."""
    whole: str | None
    """JSON: the true text, if what is shown differs from it."""


@dataclass(frozen=True)
class Example:
    record: Hit | Match
    source: Cell
    target: Cell
    links: str
    """JSON: (source token, target token)."""


def example(snapshot: Snapshot, side: int, record: Hit | Match) -> Example:
    place = snapshot.locate(record.pair)
    assert place is not None
    stored = place[0].segment.pair(place[1])
    source, target = (
        _cell(snapshot.languages[n], stored.texts[n], marks, stored.tokens[n])
        for n, marks in ((side, record.source_spans), (1 - side, record.target_spans))
    )
    links = [(link[side], link[1 - side]) for link in stored.links]
    return Example(record, source, target, _compact(links))


def _cell(tag: str, text: str, marks: Spans, tokens: list[Span]) -> Cell:
    first_mark = marks[0][0] if marks else 0
    start = max(min(first_mark - _LONGEST // 2, len(text) - _LONGEST), 0)
    end = start + _LONGEST
    opening, closing = "…" * (start > 0), "…" * (end < len(text))
    shown = opening + _UNSHOWABLE.sub(_stand_in, text[start:end]) + closing
    shift = len(opening) - start

    def moved(spans: Spans | list[Span]) -> list[Span | None]:
        return [(a + shift, b + shift) if start <= a and b <= end else None for a, b in spans]

    pieces = marked_pieces(shown, tuple(filter(None, moved(marks))))
    whole = None if shown == text else json.dumps(text)
    return Cell(language(tag), pieces, _compact(moved(tokens)), whole)


def _stand_in(control: re.Match[str]) -> str:
    return " " if control[0].isspace() else "\ufffd"


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
