""".NET resources: `.resx`, and the `.resw` of Windows apps."""

from __future__ import annotations

from collections.abc import Iterator

from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.keyed.resources import Resource, noted
from bitextidx.formats.readers.xml.stream import elements

_DESIGNER_PREFIX = ">>"
"""Windows Forms keeps the names and types of its controls under such keys."""


def resources(file: InputFile, context: ReadContext, lang: str) -> Iterator[Resource]:
    for _, data in elements(file, context, "root", {"data"}):
        key = data.get("name", "")
        is_string = data.get("type", "System.String").partition(",")[0] == "System.String"
        if is_string and not data.get("mimetype") and not key.startswith(_DESIGNER_PREFIX):
            text = data.findtext("value", (data.text or "").strip())
            yield Resource(key, text, meta=noted(data.findtext("comment")))
