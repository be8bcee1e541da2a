"""The fields of `Batch.meta`: their common keys, their dates, and their repeats."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from bitextidx.formats.batch import SIDES

COMMON_KEYS = ("id", "created", "changed", "author", "state", "context", "note")
DATE_KEYS = ("created", "changed")

REPEAT = "\n"
"""Joins the values of a field that a pair has several times."""

_DATE = re.compile(
    r"(\d{4})([-/]?)(\d\d)\2(\d\d)"
    r"(?:[T ~](\d\d):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?)?",
    re.ASCII,
)


def add_field(meta: dict[str, str], key: str, value: str | None) -> None:
    """Set a field, or add to it if it is set. An empty value is no value."""
    if value:
        meta[key] = f"{meta[key]}{REPEAT}{value}" if key in meta else value


def own_tags(tags: Sequence[str], langs: Sequence[str]) -> dict[str, str]:
    """The fields for a pair's two language `tags`, where they differ from those of the run."""
    sides = zip(SIDES, tags, langs, strict=True)
    return {f"{side}lang": tag for side, tag, lang in sides if tag and tag != lang}


def iso_date(text: str) -> str | None:
    """A date whose year comes first, as `2024-01-05T10:00:00Z` or `2024-01-05`.

    A time without a zone is taken to be in UTC.
    """
    found = _DATE.fullmatch(text.strip())
    if not found:
        return None
    year, _, month, day, hour, minute, second, sign, hours, minutes = found.groups("0")
    try:
        moment = datetime(int(year), int(month), int(day), int(hour), int(minute), int(second))
        if sign != "0":
            moment -= timedelta(hours=int(sign + hours), minutes=int(sign + minutes))
    except (ValueError, OverflowError):
        return None
    return f"{moment.isoformat()}Z" if found[5] else moment.date().isoformat()
