"""JSON Lines: one object a pair."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from bitextidx.errors import InputError
from bitextidx.formats.files.decoding import lines
from bitextidx.formats.readers.tables.records import RecordReader

_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_SURROGATE = re.compile("[\ud800-\udfff]")


class JsonlReader(RecordReader):
    def objects(self) -> Iterator[tuple[int, dict[str, object]]]:
        for number, line in enumerate(lines(self.file, self.context), 1):
            if not line.strip():
                continue
            record = self._parsed(line, number)
            if _ESCAPED_SURROGATE.search(line):
                text, halves = _SURROGATE.subn("\ufffd", json.dumps(record, ensure_ascii=False))
                if halves:
                    record = json.loads(text)
                    note = f"replaced halves of characters with U+FFFD, as on line {number}"
                    self.context.note(self.file.name, "repairs", note)
            yield number, record

    def _parsed(self, line: str, number: int) -> dict[str, object]:
        try:
            record = _DECODER.decode(line.lstrip("\ufeff"))
        except RecursionError:
            cause = "it nests past the limit"
        except ValueError as error:
            cause = getattr(error, "msg", str(error))
        else:
            if isinstance(record, dict):
                return record
            cause = "it is not an object"
        raise InputError(
            f"{self.file.name}, line {number}: this is not JSON Lines ({cause}). "
            "Each line must be one whole JSON object"
        )


_DECODER = json.JSONDecoder(strict=False)
