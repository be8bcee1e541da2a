"""What `--where`, `--since` and `--until` ask of a pair."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from bitextidx.errors import UsageError
from bitextidx.store.metadata.dates import period

Where = str | Iterable[str] | Mapping[str, str]
When = str | date


class MetaFilter(NamedTuple):
    """A pair passes if it meets every condition. One without the field, or a date, does not."""

    where: tuple[tuple[str, str], ...] = ()
    """Fields, each with a glob for its value."""
    since: int | None = None
    until: int | None = None
    """The first and the last second that pass."""


def meta_filter(
    where: Where | None = None, since: When | None = None, until: When | None = None
) -> MetaFilter | None:
    """The filter for what a user gave, or None if that asks for nothing.

    `where` is "KEY=GLOB", several of those, or a mapping. A date may be a year, a month, a day or
    a time, and both ends are included whole.
    """
    if not where and since is None and until is None:
        return None
    return MetaFilter(
        _conditions(where or ()),
        None if since is None else _period("--since", since)[0],
        None if until is None else _period("--until", until)[1],
    )


def _conditions(where: Where) -> tuple[tuple[str, str], ...]:
    if isinstance(where, Mapping):
        return tuple((str(key), str(glob)) for key, glob in where.items())
    conditions = []
    for text in [where] if isinstance(where, str) or not isinstance(where, Iterable) else where:
        if not isinstance(text, str) or "=" not in text[1:]:
            raise UsageError(
                f"--where takes KEY=GLOB, as in author=ana*, not {text!r}. "
                "For the keys, run: bitextidx info"
            )
        key, _, glob = text.partition("=")
        conditions.append((key, glob))
    return tuple(conditions)


def _period(flag: str, when: When) -> tuple[int, int]:
    found = period(when.isoformat() if isinstance(when, date) else str(when))
    if found is None:
        raise UsageError(
            f"{flag} takes a date such as 2024, 2024-03, 2024-03-31 or 2024-03-31T09:30, "
            f"not {when!r}"
        )
    return found
