"""A TMX unit's attributes, properties and notes as metadata, with the way back."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element

from bitextidx.formats.batch import SIDES
from bitextidx.formats.fields import DATE_KEYS, REPEAT, add_field, iso_date
from bitextidx.formats.languages import Langs, closeness, normalize
from bitextidx.formats.markup import (
    OWN_SIDE,
    SEGMENT_TYPES,
    TMX_ATTRIBUTES,
    TMX_DATES,
    attributes_text,
    default_header,
    element_text,
    escaped,
    template_text,
    tmx_date,
)

_KEYS = {"tuid": "id", "creationdate": "created", "changedate": "changed", "changeid": "author"}
_OF_THE_PAIR = ("created", "changed", "author", "note")
"""A variant's fields that stand for the whole pair, if the unit has none of its own."""
_LANGUAGE = ("xml:lang", "lang")
_CHILD_ATTRIBUTES = {"prop": ("type", "o-encoding", *_LANGUAGE), "note": ("o-encoding", *_LANGUAGE)}
_HEADER_EXTRAS = ("o-encoding", "creationdate", "creationid", "changedate", "changeid")


def tag_of(variant: Element) -> str:
    return variant.get("xml:lang") or variant.get("lang") or ""


def unit_fields(
    unit: Element, variants: Sequence[Element], langs: Langs
) -> tuple[dict[str, str], dict[str, str]]:
    """The metadata and the markup of the pair of two variants."""
    meta: dict[str, str] = {}
    markup = {}
    if (unit.attrib or len(unit) > len(variants)) and (entries := _take(unit, "", meta)):
        markup["tu"] = template_text(tuple(entries))
    # The target comes first: who wrote it, and when, is what a translator wants to know.
    for side in (1, 0):
        variant, prefix = variants[side], SIDES[side]
        bare = len(variant) <= 1 and len(variant.attrib) == 1 and variant.find("seg") is not None
        entries = [] if bare else _take(variant, prefix, meta)
        if (spelled := tag_of(variant)) != langs[side]:
            if (tag := normalize(spelled)) != langs[side]:
                meta[f"{prefix}lang"] = tag
            if tag != spelled:
                entries.append(("literal", "xml:lang", spelled, 0))
        if entries:
            markup[f"{prefix}tuv"] = template_text(tuple(entries))
    return meta, markup


def _take(element: Element, side: str, meta: dict[str, str]) -> list[tuple[str, str, str, int]]:
    """Add the fields of a <tu> or a <tuv> to `meta`, and return the entries of their template."""
    entries = []
    taken = set(meta) if side else set()

    def keys(name: str) -> tuple[str, str]:
        """The field's key in `meta`, and in the template."""
        if not side or (name in _OF_THE_PAIR and name not in taken):
            return name, name
        return side + name, OWN_SIDE + name

    from_attributes = set()
    for name, value in element.items():
        if name not in TMX_ATTRIBUTES[element.tag] or (
            name == "segtype" and value not in SEGMENT_TYPES
        ):
            if name not in _LANGUAGE and not name.startswith("xmlns"):
                add_field(meta, side + name, value)  # it is exported as a property
            continue
        # The author is whoever changed it last.
        own = (
            "author"
            if name == "creationid" and not element.get("changeid")
            else _KEYS.get(name, name)
        )
        text, exact = _date(value) if name in TMX_DATES else (value, True)
        key, reference = keys(own if text else name)
        if value:
            meta[key] = text or value
            from_attributes.add(own)
            entries.append(("attribute", name, reference, 0))
        if not value or not exact:
            entries.append(("literal", name, value, 0))
    for child in element:
        if child.tag in _CHILD_ATTRIBUTES:
            name = "note" if child.tag == "note" else child.get("type") or "prop"
            if (
                name in from_attributes
                or name in (*DATE_KEYS, "lang")
                or name.startswith((OWN_SIDE, *SIDES))
            ):
                name = f"prop.{name}"
            key, reference = keys(name)
            text = "".join(child.itertext()) if len(child) else child.text or ""
            add_field(meta, key, text)
            lines = text.count(REPEAT) + 1 if text else 0
            entries.append(
                (child.tag, _child_attributes(child.tag, tuple(child.items())), reference, lines)
            )
    return entries


@lru_cache(maxsize=1024)
def _date(value: str) -> tuple[str, bool]:
    """A date in ISO 8601, or nothing if it is none, and whether that gives the same text back."""
    iso = iso_date(value) or ""
    return iso, bool(iso) and tmx_date(iso) == value


@lru_cache(maxsize=1024)
def _child_attributes(tag: str, attributes: tuple[tuple[str, str], ...]) -> str:
    known = {name: value for name, value in attributes if name in _CHILD_ATTRIBUTES[tag]}
    return attributes_text({"type": "", **known} if tag == "prop" else known)


def header_text(header: Element, langs: Langs) -> str:
    """The header for an export. It is empty if the usual one says as much."""
    usual = default_header(langs[0])
    kept = {
        name: value for name, value in header.items() if name in usual or name in _HEADER_EXTRAS
    }
    attributes = (
        usual | kept | {name: usual[name] for name in ("creationtool", "creationtoolversion")}
    )
    if attributes["segtype"] not in SEGMENT_TYPES:
        attributes["segtype"] = usual["segtype"]
    source = attributes["srclang"]
    if source != "*all*" and not any(closeness(lang, source) for lang in langs):
        attributes["srclang"] = usual["srclang"]
    children = "".join(f"\n    {text}" for text in map(_header_child, header) if text)
    telling = ("segtype", "datatype", "srclang", *_HEADER_EXTRAS)
    same = all(attributes.get(n, "").lower() == usual.get(n, "").lower() for n in telling)
    if same and not children and "OmegaT" not in attributes["o-tmf"]:
        return ""
    return element_text("header", attributes, children and f"{children}\n  ")


def _header_child(child: Element) -> str:
    if child.tag in _CHILD_ATTRIBUTES:
        attributes = _child_attributes(child.tag, tuple(child.items()))
        return f"<{child.tag}{attributes}>{escaped(child.text or '')}</{child.tag}>"
    maps = "".join(element_text("map", each.attrib) for each in child.findall("map"))
    return element_text("ude", child.attrib, maps) if child.tag == "ude" and maps else ""
