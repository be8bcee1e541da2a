"""TMX 1.1 to 1.4."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bitextidx.formats.files.decoding import opening
from bitextidx.formats.languages import closeness
from bitextidx.formats.readers.multilingual import MultilingualReader, MultilingualUnit
from bitextidx.formats.readers.xml.inline import text_of
from bitextidx.formats.readers.xml.stream import elements, survey

_VARIANT_TAG = re.compile(r"""tuv\s(?:[^<>]{0,2000}?\s)??(?:xml:)?lang\s*=\s*["']([^"'<>]{1,40})""")
_SOURCE_TAG = re.compile(r"""\ssrclang\s*=\s*["']([^"'<>]*)""")


class TmxReader(MultilingualReader):
    def find_tags(self) -> list[str]:
        tags = survey(self.file, self.context, _VARIANT_TAG)
        source = _SOURCE_TAG.search(opening(self.file, self.context))
        return sorted(tags, key=lambda tag: -closeness(source[1], tag)) if source else tags

    def units(self) -> Iterator[MultilingualUnit]:
        for line, unit in elements(self.file, self.context, "tmx", {"tu"}):
            tags, texts = [], []
            for variant in unit.findall("tuv"):
                segment = variant.find("seg")
                tags.append(variant.get("xml:lang") or variant.get("lang") or "")
                texts.append("" if segment is None else text_of(segment))
            yield line, tuple(tags), texts
