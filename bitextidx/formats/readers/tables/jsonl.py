"""JSON Lines: one object a pair, flat or under "translation". Its keys serve as a header."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.files.decoding import lines
from bitextidx.formats.languages import normalize
from bitextidx.formats.readers.tables.headings import Heading
from bitextidx.formats.readers.tables.layout import Layout, Row, find_layout
from bitextidx.formats.readers.tables.table import TableReader

_SAMPLE_OBJECTS = 10_000
_SURROGATE = re.compile("[\ud800-\udfff]")


class JsonlReader(TableReader):
    _nested = False

    @cached_property
    def _keys(self) -> list[str]:
        keys: dict[str, None] = {}
        for _, texts in islice(self._objects(), _SAMPLE_OBJECTS):
            if len(keys) < limits.LANGUAGES:
                keys |= dict.fromkeys(texts)
        return list(keys)

    def rows(self, sheet: str) -> Iterator[tuple[int, Row]]:
        yield 0, self._keys
        for number, texts in self._objects():
            yield number, [texts.get(key, "") for key in self._keys]

    def layout(self, sample: Sequence[Row]) -> Layout:
        asked = self.context.langs or ()
        layout = find_layout(sample[:1], asked)
        if layout.header is not None:
            return layout
        if self._nested:
            return Layout(0, [Heading(i, normalize(key)) for i, key in enumerate(self._keys)])
        return Layout(0, [Heading(h.column) for h in find_layout(sample[1:], asked).columns])

    def _objects(self) -> Iterator[tuple[int, dict[str, str]]]:
        """The fields of each line that hold text."""
        for number, line in enumerate(lines(self.file, self.context), 1):
            if not line.strip():
                continue
            fields = self._parsed(line, number)
            if isinstance(nested := fields.get("translation"), dict):
                fields, self._nested = nested, True
            texts = {key: value for key, value in fields.items() if isinstance(value, str)}
            if "\\u" in line and any(map(_SURROGATE.search, texts.values())):
                texts = {key: _SURROGATE.sub("\ufffd", text) for key, text in texts.items()}
                note = f"replaced halves of characters with U+FFFD, as on line {number}"
                self.context.note(self.file.name, "repairs", note)
            yield number, texts

    def _parsed(self, line: str, number: int) -> dict[str, object]:
        try:
            fields = json.loads(line.lstrip("\ufeff"), strict=False)
        except RecursionError:
            cause = "it nests past the limit"
        except ValueError as error:
            cause = getattr(error, "msg", str(error))
        else:
            if isinstance(fields, dict):
                return fields
            cause = "it is not an object"
        raise InputError(
            f"{self.file.name}, line {number}: this is not JSON Lines ({cause}). "
            "Each line must be one whole JSON object"
        )
