"""Word documents: their text, and the tables in them that hold two languages."""

from bitextidx.formats.readers.format import Format, zip_member

MAIN_PART = "word/document.xml"

FORMATS = (
    Format(
        "a Word table",
        f"{__name__}.table:WordTableReader",
        zip_member(MAIN_PART),
        tentative=True,
    ),
)
