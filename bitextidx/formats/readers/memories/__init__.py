"""Translation memories."""

from bitextidx.formats.readers.format import Format, text_start, xml_root

FORMATS = (
    Format("TMX", f"{__name__}.tmx:TmxReader", xml_root("tmx"), (".tmx",)),
    Format(
        "Wordfast",
        f"{__name__}.wordfast:WordfastReader",
        text_start(r'\s*(?:.*\n){0,5}?"?%?\d{8}~\d{6}[" ]*\t.*\t.*\t'),
    ),
)
