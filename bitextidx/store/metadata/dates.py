"""Dates as seconds since 1970 in UTC, and their forms in text."""

from __future__ import annotations

import re
from datetime import datetime, timedelta

NO_DATE = -(1 << 62)
"""Sorts before every date."""

_DAY = 24 * 60 * 60
_EPOCH = datetime(1970, 1, 1)
_SECOND = timedelta(seconds=1)
_TIMESTAMP = rb"\d{4}-\d\d-\d\dT([01]\d|2[0-3]):\d\d:\d\dZ"
_ISO_8601 = (
    r"(?ai)(\d{4})(?:-(\d\d?)(?:-(\d\d?))?|(\d\d)(\d\d))?"
    r"(?:[T ](\d\d):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)? ?(?:Z|([+-])(\d\d):?(\d\d)?)?)?"
)

ALL_SECONDS = range((datetime.min - _EPOCH) // _SECOND, (datetime.max - _EPOCH) // _SECOND + 1)
"""Those that have a timestamp: the years 1 to 9999."""


def timestamp(seconds: int) -> str:
    """Such as 2024-01-31T09:30:00Z."""
    return (_EPOCH + seconds * _SECOND).isoformat() + "Z"


def timestamp_seconds(text: bytes) -> int | None:
    """The seconds of which this is exactly the `timestamp`, if there are such."""
    if text.endswith(b"Z") and re.fullmatch(_TIMESTAMP, text):
        try:
            return (datetime.fromisoformat(text[:-1].decode()) - _EPOCH) // _SECOND
        except ValueError:
            return None
    return None


def period(text: str) -> tuple[int, int] | None:
    """The first and the last second of a year, month, day or time. Without a zone, it is UTC."""
    if not (found := re.fullmatch(_ISO_8601, text.strip())):
        return None
    year, month, day = int(found[1]), found[2] or found[4], found[3] or found[5]
    hour, minute, second, sign, zone_hours, zone_minutes = found.groups("")[5:]
    try:
        start = datetime(
            year, int(month or 1), int(day or 1), int(hour or 0), int(minute or 0), int(second or 0)
        )
    except ValueError:
        return None
    first = (start - _EPOCH) // _SECOND
    if hour:
        zone = 60 * (60 * int(zone_hours or 0) + int(zone_minutes or 0))
        first += zone if sign == "-" else -zone
        return first, first if second else first + 59
    if day:
        last_day = start
    elif month and start.month < 12:
        last_day = start.replace(month=start.month + 1) - timedelta(days=1)
    else:
        last_day = start.replace(month=12, day=31)
    return first, (last_day - _EPOCH) // _SECOND + _DAY - 1
