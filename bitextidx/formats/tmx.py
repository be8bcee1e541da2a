"""TMX 1.1 to 1.4."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bitextidx.formats.decoding import opening
from bitextidx.formats.inline import text_of
from bitextidx.formats.languages import closeness
from bitextidx.formats.tagged import TaggedReader, TaggedUnit
from bitextidx.formats.xmlstream import elements, survey

_VARIANT_TAG = re.compile(r"""tuv\s(?:[^<>]{0,2000}?\s)??(?:xml:)?lang\s*=\s*["']([^"'<>]{1,40})""")
_SOURCE_TAG = re.compile(r"""\ssrclang\s*=\s*["']([^"'<>]*)""")


class TmxReader(TaggedReader):
    def find_tags(self) -> list[str]:
        tags = survey(self.file, self.job, _VARIANT_TAG)
        source = _SOURCE_TAG.search(opening(self.file, self.job))
        return sorted(tags, key=lambda tag: -closeness(source[1], tag)) if source else tags

    def units(self) -> Iterator[TaggedUnit]:
        for line, unit in elements(self.file, self.job, "tmx", {"tu"}):
            tags, texts = [], []
            for variant in unit.findall("tuv"):
                segment = variant.find("seg")
                tags.append(variant.get("xml:lang") or variant.get("lang") or "")
                texts.append("" if segment is None else text_of(segment))
            yield line, tuple(tags), texts
