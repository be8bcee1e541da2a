"""How a workbook shows its numbers, which python-calamine does not tell."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from bitextidx.formats import limits
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.tables.layout import column_number
from bitextidx.formats.readers.tables.number_formats import shown
from bitextidx.formats.readers.xml.stream import elements

Displays = dict[tuple[int, int], Callable[[float], str]]
"""For cells that are not shown plainly, by row and column from 0, what writes their number."""

# The formats that ECMA-376 numbers, but for those of dates and fractions.
_BUILT_IN = {
    "1": "0",
    "2": "0.00",
    "3": "#,##0",
    "4": "#,##0.00",
    "9": "0%",
    "10": "0.00%",
    "11": "0.00E+00",
    "37": "#,##0;(#,##0)",
    "38": "#,##0;(#,##0)",
    "39": "#,##0.00;(#,##0.00)",
    "40": "#,##0.00;(#,##0.00)",
}
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})["']""")
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})["']""")
_ODS_NUMBERS = ("float", "percentage", "currency")


def member(archive: ZipFile, name: str, workbook: InputFile) -> InputFile:
    """A part of a zipped workbook, which messages name as the workbook."""
    return InputFile(workbook.name, name, workbook.size, partial(archive.open, name))


def filled_cells(sheet: InputFile) -> Iterator[tuple[int, int, bytes]]:
    """The row, the column and the attributes of each cell of an XLSX sheet that holds something."""
    rest = b""
    for block in sheet.blocks():
        data = rest + block
        for attributes in _FILLED_CELL.findall(data):
            if place := _REFERENCE.search(attributes):
                yield int(place[2]) - 1, column_number(place[1].decode()), attributes
        rest = data[data.rfind(b">") + 1 :][-limits.RECORD :]


def displays(archive: ZipFile, sheet: str, workbook: InputFile) -> Displays:
    names = archive.namelist()
    if "content.xml" in names:
        return _ods_displays(member(archive, "content.xml", workbook), sheet)
    if {"xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(names):
        return _xlsx_displays(archive, sheet, workbook)
    return {}


def _xlsx_displays(archive: ZipFile, sheet: str, workbook: InputFile) -> Displays:
    def found(name: str, root: str, *tags: str) -> Iterator[Element]:
        part = member(archive, name, workbook)
        return (element for _, element in elements(part, ReadContext(), root, tags))

    codes: dict[str | None, str | None] = dict(_BUILT_IN.items())
    styles = []
    for group in found("xl/styles.xml", "styleSheet", "numFmts", "cellXfs"):
        if group.tag == "numFmts":
            codes |= {each.get("numFmtId"): each.get("formatCode") for each in group}
        else:
            styles = [each.get("numFmtId") for each in group]
    writers = {
        str(style).encode(): partial(shown, code=code)
        for style, number in enumerate(styles)
        if (code := codes.get(number)) and code.lower() != "general"
    }
    if not writers:
        return {}
    relations = found("xl/_rels/workbook.xml.rels", "Relationships", "Relationship")
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    parts = [
        posixpath.normpath(posixpath.join("/xl", targets.get(value, "")))[1:]
        for entry in found("xl/workbook.xml", "workbook", "sheet")
        for key, value in entry.items()
        if entry.get("name") == sheet and key.endswith(":id")
    ]
    return {
        (row, column): writers[style[1]]
        for name in set(parts).intersection(archive.namelist())
        for row, column, attributes in filled_cells(member(archive, name, workbook))
        if (style := _STYLE.search(attributes)) and style[1] in writers
    }


def _ods_displays(content: InputFile, sheet: str) -> Displays:
    """OpenDocument stores the text that each cell shows."""
    result: Displays = {}
    top, inside = 0, False
    rows = elements(
        content, ReadContext(), "document-content", {"table:table-row"}, {"table:table"}
    )
    for _, row in rows:
        if row.tag == "table:table":
            top, inside = 0, row.get("table:name") == sheet
        elif inside:
            height, left = _repeats(row, "rows"), 0
            for cell in row:
                width = _repeats(cell, "columns")
                text = "".join(chain.from_iterable(p.itertext() for p in cell if p.tag == "text:p"))
                fits = len(result) + height * width <= limits.CELLS
                if text and fits and cell.get("office:value-type") in _ODS_NUMBERS:
                    places = product(range(top, top + height), range(left, left + width))
                    result |= dict.fromkeys(places, partial(_as_stored, text))
                left += width
            top += height
    return result


def _repeats(element: Element, what: str) -> int:
    count = element.get(f"table:number-{what}-repeated", "")
    return int(count) if re.fullmatch("[0-9]{1,9}", count) else 1


def _as_stored(text: str, number: float) -> str:
    return text
