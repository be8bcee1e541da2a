"""Translation memories."""

from bitextidx.formats.files.preview import Preview
from bitextidx.formats.readers.format import Format, text_start, xml_root


def _is_sdltm(preview: Preview) -> bool:
    is_sqlite = preview.head.startswith(b"SQLite format 3\0")
    return is_sqlite and b"source_segment" in preview.head


FORMATS = (
    Format("TMX", f"{__name__}.tmx:TmxReader", xml_root("tmx"), (".tmx",)),
    Format(
        "Wordfast",
        f"{__name__}.wordfast:WordfastReader",
        text_start(r'\s*(?:.*\n){0,5}?"?%?\d{8}~\d{6}[" ]*\t.*\t.*\t'),
    ),
    Format("Trados memory", f"{__name__}.sdltm:SdltmReader", _is_sdltm, (".sdltm",), binary=True),
)
