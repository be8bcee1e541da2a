"""The keys of `Batch.markup`: what a TMX export needs, beside the text and the metadata.

    source.codes    the inline codes of a side, as TMX, with U+001F between them
    source.places   for each code, the characters of text since the one before
    source.tuv      a `Template` of the side's <tuv>; `target.` has the same three
    tu              a `Template` of the <tu>
    more            set if the pair before came from the same <tu>
    header          the file's <header>, on its first pair

An empty code stands before a space that the reader added to keep two words apart. Indexes store
these values, so their form is fixed.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

Codes = Sequence[tuple[int, str]]
"""The place in the text, and the TMX, of each code."""

Template = tuple[tuple[str, str, str, int], ...]
"""Where an element's attributes and children lie in the metadata. It recurs, and so compresses.

Each entry is one of:

    ("attribute", NAME, KEY, 0)      the field KEY is the attribute NAME
    ("literal", NAME, VALUE, 0)      an attribute that no field gives back exactly
    ("prop", ATTRIBUTES, KEY, N)     the next N lines of the field KEY are a <prop>, or a "note"

In a <tuv>, a KEY that starts with OWN_SIDE is a field of that side.
"""
OWN_SIDE = "."

_SHARED_ATTRIBUTES = (
    *("creationdate", "creationid", "changedate", "changeid", "lastusagedate", "usagecount"),
    *("creationtool", "creationtoolversion", "datatype", "o-encoding", "o-tmf"),
)
TMX_ATTRIBUTES = {
    "tu": frozenset(("tuid", "segtype", "srclang", *_SHARED_ATTRIBUTES)),
    "tuv": frozenset(_SHARED_ATTRIBUTES),
}
TMX_DATES = ("creationdate", "changedate", "lastusagedate")
SEGMENT_TYPES = ("block", "paragraph", "sentence", "phrase")
OWN_TOOL = "bitextidx"

_BETWEEN_CODES = "\x1f"  # which XML cannot hold
_SPECIAL = re.compile("[&<>\0-\x08\x0b-\x1f\ufffe\uffff]")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_IN_ATTRIBUTES = str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


def put_codes(markup: dict[str, str], side: str, codes: Codes) -> None:
    if codes:
        places = [0, *(place for place, _ in codes)]
        markup[f"{side}codes"] = _BETWEEN_CODES.join(code for _, code in codes)
        markup[f"{side}places"] = " ".join(str(end - start) for start, end in pairwise(places))


def codes_in(markup: Mapping[str, str], side: str) -> Iterator[tuple[int, str]]:
    places = accumulate(map(int, markup.get(f"{side}places", "").split()))
    return zip(places, markup.get(f"{side}codes", "").split(_BETWEEN_CODES), strict=False)


@lru_cache(maxsize=1024)
def template_text(template: Template) -> str:
    return json.dumps(template, ensure_ascii=False, separators=(",", ":"))


@lru_cache(maxsize=1024)
def template_in(text: str) -> Template:
    return tuple(map(tuple, json.loads(text)))


def default_header(source: str) -> dict[str, str]:
    """The attributes of the <header> of pairs that brought none."""
    return {
        "creationtool": OWN_TOOL,
        "creationtoolversion": "1",
        "segtype": "sentence",
        "o-tmf": OWN_TOOL,
        "adminlang": "en",
        "srclang": source,
        "datatype": "plaintext",
    }


def tmx_date(iso: str) -> str:
    """`20240105T100000Z` for `2024-01-05T10:00:00Z`."""
    digits = iso.replace("-", "").replace(":", "")
    return digits if "T" in digits else f"{digits}T000000Z"


def escaped(text: str) -> str:
    """Text for an XML element. A character that XML forbids becomes U+FFFD."""
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0], "\ufffd"), text)


def escaped_sentence(text: str) -> str:
    """Text for a <seg>. A character that XML forbids becomes a placeholder that names it."""
    return _SPECIAL.sub(
        lambda found: _ESCAPES.get(found[0]) or f'<ph type="x-char-{ord(found[0]):04X}"/>', text
    )


def attributes_text(attributes: Mapping[str, str]) -> str:
    return "".join(
        f' {name}="{escaped(value).translate(_IN_ATTRIBUTES)}"'
        for name, value in attributes.items()
    )


def element_text(tag: str, attributes: Mapping[str, str], content: str = "") -> str:
    """An element, around `content` that is escaped already."""
    start = f"<{tag}{attributes_text(attributes)}"
    return f"{start}>{content}</{tag}>" if content else f"{start}/>"
