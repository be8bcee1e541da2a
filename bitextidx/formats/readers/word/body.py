"""The text of a Word document (WordprocessingML, ECMA-376), a paragraph or table row at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from bitextidx.formats import limits
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.members import member_of
from bitextidx.formats.readers.word import MAIN_PART
from bitextidx.formats.readers.xml.inline import Gap, joined
from bitextidx.formats.readers.xml.stream import elements

_STYLES_PART = "word/styles.xml"
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
# Properties, tracked deletions, ruby readings, and the second copy of a drawing for old programs.
_NOT_TEXT = {"pPr", "rPr", "del", "moveFrom", "rt", "mc:Fallback"}
_CODE_STYLES = {"Tag", "mqInternal", "tw4winInternal"}
"""The character styles in which Trados, memoQ and Wordfast write a sentence's inline codes."""
_OFF = {"0", "false", "off"}
_BODY_LEVEL, _NO_NUMBERING = "9", "0"
_MOST_COLUMNS = 63
"""Word's own limit."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""
    """The name of its style. Word's own are in English in every locale, as `heading 1` is."""
    heading: bool = False
    listed: bool = False
    font: str = ""
    """The font that is set on all its runs, if there is one."""


@dataclass(frozen=True)
class TableRow:
    table: int
    """Which of the document's tables it is in, from 1."""
    cells: list[list[Paragraph]]
    """One for each column. A merged cell fills its first. A nested table is part of its cell."""


_Styles = dict[str, Paragraph]
"""For each style's id, an empty paragraph in that style."""


def blocks(
    file: InputFile, context: ReadContext, part: str = MAIN_PART
) -> Iterator[Paragraph | TableRow]:
    """The paragraphs and rows of one `part`, such as `word/footnotes.xml`, in their order."""
    styles = _styles(file, context)
    table = 0
    with member_of(file, part) as xml:
        for _, element in elements(xml, context, PurePosixPath(part).stem, {"p", "tr"}, {"tbl"}):
            if element.tag == "tbl":
                table += 1
            elif element.tag == "p":
                yield from _paragraphs(element, styles)
            elif _value(element, "trPr/del") is None:
                yield TableRow(table, _cells(element, styles))


def _styles(file: InputFile, context: ReadContext) -> _Styles:
    if _STYLES_PART not in file.members:
        return {}
    with member_of(file, _STYLES_PART) as xml:
        return {
            _attribute(style, "styleId"): _styled(style, Paragraph("", _value(style, "name") or ""))
            for _, style in islice(elements(xml, context, "styles", {"style"}), limits.PARTS)
        }


def _styled(element: Element, inherited: Paragraph) -> Paragraph:
    """`inherited`, with what the properties of a style or a paragraph change."""
    level, numbering = _value(element, "pPr/outlineLvl"), _value(element, "pPr/numPr/numId")
    return replace(
        inherited,
        heading=inherited.heading if level is None else level != _BODY_LEVEL,
        listed=inherited.listed if numbering is None else numbering != _NO_NUMBERING,
    )


def _cells(row: Element, styles: _Styles) -> list[list[Paragraph]]:
    cells: list[list[Paragraph]] = [[] for _ in range(_columns(row, "trPr/gridBefore"))]
    for cell in _outermost(row, "tc"):
        cells.append([p for found in _outermost(cell, "p") for p in _paragraphs(found, styles)])
        cells.extend([] for _ in range(_columns(cell, "tcPr/gridSpan") - 1))
    return cells


def _columns(element: Element, path: str) -> int:
    count = _value(element, path) or ""
    return min(int(count), _MOST_COLUMNS) if count.isdecimal() and len(count) <= 2 else 0


def _paragraphs(element: Element, styles: _Styles) -> Iterator[Paragraph]:
    """A paragraph, and after it those of its text boxes."""
    style = _value(element, "pPr/pStyle") or ""
    runs = (run for run in _outermost(element, "r") if run.find("t") is not None)
    fonts = {_value(run, "rPr/rFonts", "ascii") or "" for run in runs}
    yield replace(
        _styled(element, styles.get(style) or Paragraph("", style)),
        text=joined(_parts(element)),
        font=fonts.pop() if len(fonts) == 1 else "",
    )
    for inner in _outermost(element, "p"):
        yield from _paragraphs(inner, styles)


def _parts(element: Element) -> Iterator[str | Gap]:
    for child in element:
        if child.tag == "t":
            yield child.text or ""
        elif child.tag in _CHARACTERS:
            yield _CHARACTERS[child.tag]
        elif child.tag == "r" and _value(child, "rPr/rStyle") in _CODE_STYLES:
            yield Gap.PLACEHOLDER
        elif child.tag not in _NOT_TEXT and child.tag != "p" and not _is_hidden(child):
            yield from _parts(child)


def _is_hidden(run: Element) -> bool:
    return (hidden := _value(run, "rPr/vanish")) is not None and hidden not in _OFF


def _outermost(element: Element, tag: str) -> Iterator[Element]:
    """The elements of one kind, through the content controls and tables that may wrap them."""
    for child in element:
        if child.tag == tag:
            yield child
        elif child.tag not in _NOT_TEXT:
            yield from _outermost(child, tag)


def _value(element: Element, path: str, attribute: str = "val") -> str | None:
    """The value of a property, or None if the property is not set."""
    for tag in path.split("/"):  # a plain tag is looked up far more quickly than a path
        if (child := element.find(tag)) is None:
            return None
        element = child
    return _attribute(element, attribute)


def _attribute(element: Element, name: str) -> str:
    """An attribute under whichever prefix the file has for Word's namespace."""
    return next((value for key, value in element.items() if key.rpartition(":")[2] == name), "")
