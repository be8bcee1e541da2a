"""TMX 1.1 to 1.4."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from bitextidx.formats.batch import SIDES, Batch
from bitextidx.formats.files.decoding import opening
from bitextidx.formats.languages import Langs, closeness
from bitextidx.formats.markup import OWN_TOOL, escaped, put_codes
from bitextidx.formats.readers.base import Unit
from bitextidx.formats.readers.memories.tmx_fields import header_text, tag_of, unit_fields
from bitextidx.formats.readers.multilingual import MultilingualReader, MultilingualUnit
from bitextidx.formats.readers.xml.inline import (
    CodedText,
    Gap,
    InlineCode,
    Part,
    coded_text,
    tmx_parts,
)
from bitextidx.formats.readers.xml.stream import elements, survey

_VARIANT_TAG = re.compile(r"""tuv\s(?:[^<>]{0,2000}?\s)??(?:xml:)?lang\s*=\s*["']([^"'<>]{1,40})""")
_SOURCE_TAG = re.compile(r"""\ssrclang\s*=\s*["']([^"'<>]*)""")
_SHORTCUT = re.compile(r"(</?[a-z]{1,2}\d{1,4}/?>)")
"""OmegaT writes its codes as text: `<f0>bold</f0>`, and `<x1/>` alone."""


class TmxReader(MultilingualReader):
    _header: Element | None = None
    _tool = ""
    _previous: Element | None = None

    def find_tags(self) -> list[str]:
        tags = survey(self.file, self.context, _VARIANT_TAG)
        source = _SOURCE_TAG.search(opening(self.file, self.context))
        return sorted(tags, key=lambda tag: -closeness(source[1], tag)) if source else tags

    def units(self) -> Iterator[MultilingualUnit]:
        for line, element in elements(self.file, self.context, "tmx", {"header", "tu"}):
            if element.tag == "header":
                self._header = element
                makers = f"{element.get('creationtool')} {element.get('o-tmf')}"
                self._tool = "OmegaT" if "OmegaT" in makers else element.get("o-tmf", "")
            else:
                tags = tuple(map(tag_of, element.findall("tuv")))
                yield MultilingualUnit(line, tags, (), record=element)

    def pair(self, unit: MultilingualUnit, chosen: tuple[int, int], langs: Langs) -> Unit:
        if unit.tags == langs and (texts := _bare_texts(unit.record)):
            return Unit(unit.place, *texts)
        every = unit.record.findall("tuv")
        variants = every[chosen[0]], every[chosen[1]]
        meta, markup = unit_fields(unit.record, variants, langs)
        source, target = map(self._text, variants)
        put_codes(markup, SIDES[0], source.codes)
        put_codes(markup, SIDES[1], target.codes)
        if unit.record is self._previous:
            markup["more"] = "1"
        self._previous = unit.record
        return Unit(unit.place, source.text, target.text, meta, markup)

    def batches(self, langs: Langs) -> Iterator[Batch]:
        return self._with_header(super().batches(langs), langs)

    def _with_header(self, batches: Iterator[Batch], langs: Langs) -> Iterator[Batch]:
        for first in batches:
            if self._header is not None and (header := header_text(self._header, langs)):
                markup = first.markup or [{} for _ in first.sources]
                first = replace(first, markup=[{**markup[0], "header": header}, *markup[1:]])
            yield first
            yield from batches

    def _text(self, variant: Element) -> CodedText:
        segment = variant.find("seg")
        if segment is None:
            segment = _loose_text(variant)
        if not len(segment) and "<" not in (text := segment.text or ""):
            return CodedText(text)
        return coded_text(self._without_shortcuts(list(tmx_parts(segment))))

    def _without_shortcuts(self, parts: list[Part]) -> Iterable[Part]:
        found = {
            tag for p in parts if isinstance(p, str) and "<" in p for tag in _SHORTCUT.findall(p)
        }
        if self._tool != "OmegaT":
            # Other tools pass OmegaT's on. They are told from `<h1>` and `<x1> <y1>` by their form.
            found = set() if self._tool == OWN_TOOL else {t for t in found if _is_whole(t, found)}
        if not found:
            return parts
        return (
            InlineCode(escaped(piece), _gap_of(piece))
            if isinstance(piece, str) and piece in found
            else piece
            for part in parts
            for piece in (_SHORTCUT.split(part) if isinstance(part, str) else [part])
        )


def _bare_texts(unit: Element) -> tuple[str, str] | None:
    """The two texts of a unit that holds nothing else, as those of large corpora do."""
    if len(unit) != 2 or unit.keys():
        return None
    texts = []
    for variant in unit:
        if len(variant) != 1 or len(variant.keys()) != 1 or (segment := variant[0]).tag != "seg":
            return None
        if len(segment) or "<" in (text := segment.text or ""):
            return None
        texts.append(text)
    return texts[0], texts[1]


def _loose_text(variant: Element) -> Element:
    """A <seg> for the text that a converter wrote straight into the <tuv>."""
    segment = Element("seg")
    segment.text = variant.text or ""
    for child in variant:
        if child.tag not in ("prop", "note"):
            segment.append(child)
        elif not len(segment):
            segment.text += child.tail or ""
    if not len(segment):
        segment.text = segment.text.strip()
    return segment


def _is_whole(shortcut: str, found: set[str]) -> bool:
    name = shortcut.strip("</>")
    paired = {f"<{name}>", f"</{name}>"} <= found
    return not name.startswith("h") and (paired or shortcut.endswith("/>"))


def _gap_of(shortcut: str) -> Gap | None:
    if shortcut.startswith("<br"):
        return Gap.BREAK
    return Gap.PLACEHOLDER if shortcut.endswith("/>") else None
