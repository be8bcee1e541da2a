"""XLIFF 1.2 and 2.x, with the dialects of Trados, memoQ, Phrase and MateCat."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from xml.etree.ElementTree import Element

from bitextidx.formats.batch import Batch
from bitextidx.formats.files.decoding import opening
from bitextidx.formats.files.names import target_language_of
from bitextidx.formats.languages import COMPATIBLE, Langs, LanguageError, closeness, normalize
from bitextidx.formats.readers.base import UNTRANSLATED, Reader, Unit
from bitextidx.formats.readers.xml.inline import Gap, is_deletion, joined, text_of
from bitextidx.formats.readers.xml.stream import elements, survey

_LANGUAGE_ATTRIBUTES = re.compile(
    r"""(?:source-language|target-language|srcLang|trgLang)\s*=\s*["'][^"'<>]{0,40}["']"""
)
_CONTAINER = re.compile(r"<(?:\w+:)?(?:xliff|file)\s[^<>]*>")
_TARGET_TAG = re.compile(r"""<(?:\w+:)?target\s[^<>]*?xml:lang\s*=\s*["']([^"'<>]+)""")
_NOT_STARTED = {"new", "needs-translation", "initial"}
_INDENTATION = re.compile(r"(?<![ \t])[ \t]*\n[ \t\n]*")
# Phrase writes its tags as text: {1>bold<1}, and {2} alone.
_PHRASE_PAIRED = re.compile(r"\{(?:\d+|[biu_^]{1,4})>|<(?:\d+|[biu_^]{1,4})\}")
_PHRASE_LONE = re.compile(r"\{(?:\d+|j)\}")


class XliffReader(Reader):
    """Each `file` element has its own two languages."""

    @cached_property
    def _directions(self) -> list[Langs]:
        tags = survey(self.file, self.context, _CONTAINER)
        found = (_direction(dict(_attributes(tag))) for tag in tags)
        directions = list(dict.fromkeys(direction for direction in found if any(direction)))
        if not directions:
            # A file that is cut short should be refused for that, and not for its languages.
            deque(elements(self.file, self.context, "xliff", ()), maxlen=0)
        return directions or [("", "")]

    def stated_languages(self) -> Sequence[str]:
        return self._directions[0]

    def languages(self) -> Sequence[str]:
        if len(self._directions) > 1:
            return list(dict.fromkeys(tag for tags in self._directions for tag in tags if tag))
        source, target = self._directions[0]
        if not target:
            marked = _TARGET_TAG.search(opening(self.file, self.context))
            target = normalize(marked[1]) if marked else target_language_of(self.file.name, source)
        return source, target

    def batches(self, langs: Langs) -> Iterator[Batch]:
        if len(self._directions) == 1:
            reverse = self.is_turned(langs)
            return self.batched(self._units(dict.fromkeys(self._directions, reverse)))
        fits = {
            direction: min(max(closeness(lang, tag) for tag in direction) for lang in langs)
            for direction in self._directions
        }
        floor = min(max(fits.values()), COMPATIBLE)
        wanted = {}
        for direction in (direction for direction, fit in fits.items() if fit >= floor):
            with suppress(LanguageError):
                wanted[direction] = self.is_reversed(direction, langs)
        if not wanted:
            raise self.lacks(langs, self.languages())
        return self.batched(self._units(wanted))

    def _units(self, wanted: dict[Langs, bool]) -> Iterator[Unit]:
        """The pairs of the parts in the `wanted` directions, each turned round or not."""
        direction = self._directions[0]
        from_phrase = False
        space = None
        stream = elements(
            self.file, self.context, "xliff", {"trans-unit", "unit"}, {"xliff", "file"}
        )
        for line, element in stream:
            if element.tag in ("xliff", "file"):
                direction = stated if any(stated := _direction(element.attrib)) else direction
                from_phrase |= "memsource.com/mxlf" in element.get("xmlns:m", "")
                space = element.get("xml:space", space)
            elif direction not in wanted:
                self.context.skipped["in other languages"] += 1
            elif element.get("translate") == "no":
                self.context.skipped["marked not to be translated"] += 1
            elif element.get("restype") != "x-gettext-domain-header":
                for source, target in self._pairs(element, element.get("xml:space", space)):
                    if from_phrase:
                        source, target = _without_phrase_tags(source), _without_phrase_tags(target)
                    yield (
                        Unit(line, target, source)
                        if wanted[direction]
                        else Unit(line, source, target)
                    )

    def _pairs(self, unit: Element, space: str | None) -> Iterator[tuple[str, str]]:
        """Only a unit's own children count: suggestions and old versions lie deeper."""
        for holder in unit.findall("segment") if unit.tag == "unit" else [unit]:
            source, target = holder.find("source"), holder.find("target")
            if source is None or target is None:
                self.context.skipped[UNTRANSLATED] += 1
                continue
            started = (target.get("state") or holder.get("state")) not in _NOT_STARTED
            for left, right in _segments(source, holder.find("seg-source"), target):
                texts = (
                    _spaced(left, source.get("xml:space", space)),
                    _spaced(right, target.get("xml:space", space)),
                )
                if started or texts[0] != texts[1]:
                    yield texts
                else:  # a copy of the source that waits for its translator
                    self.context.skipped[UNTRANSLATED] += 1


def _attributes(tag: str) -> Iterator[tuple[str, str]]:
    for attribute in _LANGUAGE_ATTRIBUTES.findall(tag):
        name, _, value = attribute.partition("=")
        yield name.strip(), value.strip()[1:-1]


def _direction(attributes: dict[str, str]) -> Langs:
    source = attributes.get("source-language") or attributes.get("srcLang") or ""
    target = attributes.get("target-language") or attributes.get("trgLang") or ""
    source, target = normalize(source), normalize(target)
    # A target language left at the source's is a template's default, and states nothing.
    return source, "" if target == source else target


def _segments(source: Element, segmented: Element | None, target: Element) -> list[tuple[str, str]]:
    """The texts of the segments that share an id, or else of the whole source and target."""
    sources = {} if segmented is None else dict(_marked_segments(segmented))
    targets = dict(_marked_segments(target))
    if not sources.keys() & targets.keys():
        return [(text_of(source), text_of(target))]
    return [(text, targets.get(mid, "")) for mid, text in sources.items()]


def _marked_segments(element: Element) -> Iterator[tuple[str, str]]:
    for child in element:
        if child.tag == "mrk" and child.get("mtype") == "seg":
            yield child.get("mid", ""), text_of(child)
        elif not is_deletion(child):
            yield from _marked_segments(child)


def _spaced(text: str, space: str | None) -> str:
    """Unless spaces are to be preserved, indented lines are only the file's own layout."""
    if space == "preserve" or not re.search(r"\A\n|\n[ \t]", text):
        return text
    return _INDENTATION.sub(" ", text).strip(" ")


def _without_phrase_tags(text: str) -> str:
    texts = _PHRASE_LONE.split(_PHRASE_PAIRED.sub("", text))
    return joined(part for text in texts for part in (text, Gap.PLACEHOLDER))
