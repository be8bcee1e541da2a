"""TBX 2 and 3 (ISO 30042), with data categories as attributes or as tags."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from bitextidx.formats.context import ReadContext
from bitextidx.formats.fields import REPEAT, add_field, iso_date
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.preview import Preview
from bitextidx.formats.languages import closeness
from bitextidx.formats.readers.multilingual import MultilingualReader, MultilingualUnit
from bitextidx.formats.readers.termbases import TBX_ROOTS
from bitextidx.formats.readers.termbases.concepts import FORBIDDEN, Concept, ConceptTerm, status_of
from bitextidx.formats.readers.xml.inline import text_of
from bitextidx.formats.readers.xml.stream import elements, survey

# Each level has one name in TBX 2 and another in TBX 3.
_CONCEPTS = {"termEntry", "conceptEntry"}
_LANGUAGES = {"langSet", "langSec"}
_TERMS = {"tig", "ntig", "termSec"}
_NOT_FIELDS = {*_LANGUAGES, *_TERMS, "term", "termCompList", "termCompSec"}

_STATUS_KEYS = {
    "administrativestatus",
    "normativeauthorization",
    "status",
    "termstatus",
    "usagestatus",
}
_LANGUAGE_TAG = re.compile(
    r"""langSe[tc]\s(?:[^<>]{0,2000}?\s)??(?:xml:)?lang\s*=\s*["']([^"'<>]{1,40})"""
)
_WORKING_LANGUAGE = re.compile(r"""<(?:martif|tbx)\s[^<>]*?xml:lang\s*=\s*["']([^"'<>]+)""")
_LAYOUT = re.compile(r"[ \t\r\n]+")


class TbxReader(MultilingualReader):
    """Each term of one language pairs with each of the other, whatever their status."""

    def find_tags(self) -> list[str]:
        tags = survey(self.file, self.context, _LANGUAGE_TAG)
        # A termbase has no source language. The language that it is written in comes nearest.
        working = _WORKING_LANGUAGE.search(Preview(self.file, self.context).text)
        return sorted(tags, key=lambda tag: -closeness(working[1], tag)) if working else tags

    def units(self) -> Iterator[MultilingualUnit]:
        for concept in concepts(self.file, self.context):
            terms = concept.terms
            yield MultilingualUnit(
                concept.line,
                tuple(term.lang for term in terms),
                [term.text for term in terms],
                {"id": f"line {concept.line}"} | concept.fields,
                [term.fields | ({"status": term.status} if term.status else {}) for term in terms],
            )


def concepts(file: InputFile, context: ReadContext) -> Iterator[Concept]:
    """The concepts of a TBX file, one at a time."""
    root = Preview(file, context).xml_root
    for line, entry in elements(file, context, root if root in TBX_ROOTS else "tbx", _CONCEPTS):
        fields = _fields(entry, {"id": entry.attrib["id"]} if entry.get("id") else {})
        of_concept = _take_status(fields)
        terms = []
        for section in (child for child in entry if child.tag in _LANGUAGES):
            lang = section.get("xml:lang") or section.get("lang") or ""
            shared = _fields(section, {})
            of_language = _take_status(shared) or of_concept
            for holder in (child for child in section if child.tag in _TERMS):
                if (term := holder.find(".//term")) is not None:
                    own = _fields(holder, {})
                    status = _take_status(own) or of_language
                    terms.append(ConceptTerm(lang, _text(term), status, shared | own))
        yield Concept(line, terms, fields)


def _fields(level: Element, fields: dict[str, str]) -> dict[str, str]:
    """Add the data categories of one level, and not those of the levels below, to `fields`."""
    for child in level:
        if child.tag == "transacGrp":
            _add_transaction(child, fields)
        elif child.tag.endswith(("Grp", "Group")):
            _fields(child, fields)
        elif child.tag not in _NOT_FIELDS:
            add_field(fields, _category(child), _text(child) or child.get("target"))
    return fields


def _add_transaction(group: Element, fields: dict[str, str]) -> None:
    """Who made or changed something, and when."""
    parts = {_category(child): _text(child) for child in group}
    said = f"{parts.keys()} {parts.get('transactionType')} {parts.get('terminologyManagement')}"
    created = "origination" in said or "creation" in said
    if date := iso_date(parts.get("date", "")):
        key = "created" if created else "changed"
        fields[key] = max(date, fields.get(key, ""))
    if person := parts.get("responsibility"):
        fields["author" if created else "changed_by"] = person


def _category(element: Element) -> str:
    """`definition`, for both `<descrip type="definition">` and `<basic:definition>`."""
    return element.get("type") or element.tag.rpartition(":")[2]


def _take_status(fields: dict[str, str]) -> str:
    """Remove the fields that give a status, and return it. One that forbids outranks the rest."""
    keys = [key for key in fields if re.sub(r"[\W_]", "", key.lower()) in _STATUS_KEYS]
    statuses = [status_of(label) for key in keys for label in fields.pop(key).split(REPEAT)]
    # Phrase writes `<termNote type="forbidden">true</termNote>`.
    for status in ("forbidden", "preferred"):
        if fields.pop(status, "").lower() == "true":
            statuses.append(status)
    return max(statuses, key=FORBIDDEN.__contains__, default="")


def _text(element: Element) -> str:
    return _LAYOUT.sub(" ", text_of(element)).strip()
