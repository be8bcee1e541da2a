"""What each dialect of XLIFF says of a segment: whether it is a translation, by whom and when."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timezone
from xml.etree.ElementTree import Element

from bitextidx.formats.fields import iso_date
from bitextidx.formats.readers.base import UNTRANSLATED

_CONFIRMED = {"translated", "reviewed", "signed-off", "final"}
_SIGNED = {"signed-off", "final"}
_NOT_STARTED = {"new", "needs-translation", "initial"}
_STALE = re.compile("needs-translation|needs-l10n|stale|outdated|obsolete")
_SUGGESTED = re.compile("fuzzy|suggestion")
_MEMOQ_DRAFTS = {"notstarted", "pretranslated", "partiallyedited", "machinetranslated"}
_TRADOS_FIELDS = {
    "created_by": "author",
    "created_on": "created",
    "last_modified_by": "author",
    "modified_on": "changed",
}
_TRADOS_DATE = re.compile(r"(\d\d)/(\d\d)/(\d{4})( .*)")


@dataclass
class Status:
    fields: dict[str, str]
    rejected: bool = False
    stale: bool = False
    """Whether the source has changed since it was translated."""
    fuzzy: bool = False
    """Whether it is another sentence's translation, which nobody has confirmed for this one."""
    unconfirmed: bool = False

    def fault(self, source: str, target: str) -> str:
        """Why the segment is no translation, or an empty string if it is one."""
        if not target.strip() or (source == target and (self.unconfirmed or self.stale)):
            return UNTRANSLATED
        faults = {"rejected": self.rejected, "stale": self.stale, "fuzzy": self.fuzzy}
        return next((name for name, holds in faults.items() if holds), "")


def status_of(
    holder: Element, target: Element, definition: Element | None, users: Mapping[str, str]
) -> Status:
    """`holder` is the <trans-unit> or the <segment>, `definition` is Trados's <sdl:seg> for the
    segment, and `users` are the names that Phrase's numbers stand for."""
    status = _standard(holder, target)
    if definition is not None:
        _add_trados(status, definition)
    if "mq:status" in holder.attrib:
        _add_memoq(status, holder)
    if "m:confirmed" in holder.attrib:
        _add_phrase(status, holder, users)
    return status


def _standard(holder: Element, target: Element) -> Status:
    state = target.get("state") or holder.get("state") or ""
    detail = target.get("state-qualifier") or holder.get("subState") or ""
    approved = holder.get("approved") == "yes"
    fields = {"state": state or ("approved" if approved else ""), "state-qualifier": detail}
    if holder.tag == "segment":
        state = state or "initial"
    said = f"{state} {detail}".lower()
    signed = approved or state in _SIGNED
    return Status(
        fields,
        rejected="reject" in said and not signed,
        stale=bool(_STALE.search(said)) and not signed,
        fuzzy=bool(_SUGGESTED.search(said)) and not (approved or state in _CONFIRMED),
        unconfirmed=state in _NOT_STARTED and not approved,
    )


def _add_trados(status: Status, definition: Element) -> None:
    level, percent = definition.get("conf", ""), definition.get("percent", "")
    draft = level in ("", "Unspecified", "Draft")
    status.rejected |= level.startswith("Rejected")
    status.fuzzy |= draft and _is_partial(percent, 100)
    status.unconfirmed |= draft
    found = {"state": level, "origin": definition.get("origin", ""), "percent": percent}
    values = {
        value.get("key"): value.text or "" for value in definition if value.tag == "sdl:value"
    }
    for name, key in _TRADOS_FIELDS.items():
        if text := values.get(name):
            found[key] = text if key == "author" else _date(_TRADOS_DATE.sub(r"\3-\1-\2\4", text))
    status.fields |= {key: text for key, text in found.items() if text}


def _add_memoq(status: Status, unit: Element) -> None:
    state, percent = unit.get("mq:status", ""), unit.get("mq:percent", "")
    draft = state.lower() in _MEMOQ_DRAFTS
    status.rejected |= "reject" in state.lower()
    status.fuzzy |= (draft and _is_partial(percent, 100)) or "fragments" in state.lower()
    status.unconfirmed |= draft
    status.fields |= {
        "state": state,
        "percent": percent,
        "author": unit.get("mq:lastchanginguser", ""),
        "changed": _date(unit.get("mq:lastchangedtimestamp", "")),
    }


def _add_phrase(status: Status, unit: Element, users: Mapping[str, str]) -> None:
    draft = unit.get("m:confirmed") in ("0", "false")
    origin = unit.get("m:trans-origin", "").replace("null", "")
    # For machine translation, the score is an estimate of quality and not a match's.
    status.fuzzy |= draft and origin != "mt" and _is_partial(unit.get("m:score", ""), 1)
    status.unconfirmed |= draft
    user = unit.get("m:modified-by") or unit.get("m:created-by") or ""
    status.fields |= {
        "state": "unconfirmed" if draft else "confirmed",
        "origin": origin,
        "author": users.get(user, user),
        "created": _from_milliseconds(unit.get("m:created-at", "")),
        "changed": _from_milliseconds(unit.get("m:modified-at", "")),
    }


def _is_partial(score: str, whole: int) -> bool:
    try:
        return 0 < float(score) < whole
    except ValueError:
        return False


def _date(text: str) -> str:
    date = iso_date(text) or ""
    return "" if date.startswith("0001") else date  # .NET's way to say "never"


def _from_milliseconds(count: str) -> str:
    with suppress(ValueError, OverflowError, OSError):
        if int(count) > 0:
            return _date(datetime.fromtimestamp(int(count) // 1000, timezone.utc).isoformat())
    return ""
