"""Xcode's string catalogs, which hold every language of an app."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from bitextidx.formats import limits
from bitextidx.formats.readers.base import UNTRANSLATED, NoPairsError
from bitextidx.formats.readers.keyed.apple import substituted
from bitextidx.formats.readers.keyed.json_syntax import parsed
from bitextidx.formats.readers.keyed.lone import AllLanguagesReader
from bitextidx.formats.readers.keyed.resources import NOT_TRANSLATABLE, Resource, noted
from bitextidx.formats.readers.keyed.signatures import is_key

_MOST_VARIATIONS = 4
"""Variations inside one another. Xcode makes two: by device, and then by plural."""


class XcstringsReader(AllLanguagesReader):
    @cached_property
    def _catalog(self) -> Mapping[str, Any]:
        catalog = parsed(self.file, self.context, "")
        if not isinstance(catalog, dict) or not _text(catalog, "sourceLanguage"):
            raise NoPairsError(
                f"{self.file.name}: it is no string catalog, since it has no sourceLanguage. "
                "Give the .xcstrings file as Xcode saves it"
            )
        return catalog

    @cached_property
    def _tags(self) -> list[str]:
        entries = _object(self._catalog, "strings").values()
        tags = (tag for entry in entries for tag in _object(entry, "localizations"))
        return list(dict.fromkeys([self._catalog["sourceLanguage"], *tags]))[: limits.LANGUAGES]

    def tags(self) -> Sequence[str]:
        return self._tags

    def resources(self, tag: str) -> Iterator[Resource]:
        is_source = tag == self._tags[0]
        for key, entry in _object(self._catalog, "strings").items():
            fixed = isinstance(entry, dict) and entry.get("shouldTranslate") is False
            meta = noted(_text(entry, "comment")) or {}
            string = Resource(key, "", meta=meta, skip=NOT_TRANSLATABLE if fixed else "")
            localization = _object(_object(entry, "localizations"), tag)
            if not localization and is_source:
                yield string._replace(text="" if is_key(key) and "_" in key else key)
            for form, text, state in self._forms(localization):
                if is_source or not state:
                    yield string._replace(text=text, form=form)
                else:
                    skip = string.skip or (UNTRANSLATED if state == "new" else "")
                    yield Resource(key, text, form, meta | {"state": state}, skip)

    def _forms(self, localization: Mapping[str, Any]) -> Iterator[tuple[str, str, str]]:
        """Each form of a string, with its text and its state."""
        variables = {
            name: {
                form: _text(unit, "value").replace("%arg", f"%{_text(rule, 'formatSpecifier')}")
                for form, unit in _units(rule)
            }
            for name, rule in _object(localization, "substitutions").items()
        }
        for form, unit in _units(localization):
            pattern = _text(unit, "value")
            texts = substituted(pattern, variables, self.file) if "#@" in pattern else {"": pattern}
            for category, text in texts.items():
                yield ".".join(filter(None, (form, category))), text, _text(unit, "state")


def _units(node: object, path: tuple[str, ...] = ()) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if unit := _object(node, "stringUnit"):
        yield ".".join(path), unit
    variations = _object(node, "variations") if len(path) < _MOST_VARIATIONS else {}
    for kind in variations:
        for name, inner in _object(variations, kind).items():
            yield from _units(inner, (*path, name))


def _object(node: object, key: str) -> Mapping[str, Any]:
    return found if isinstance(node, dict) and isinstance(found := node.get(key), dict) else {}


def _text(node: object, key: str) -> str:
    return found if isinstance(node, dict) and isinstance(found := node.get(key), str) else ""
