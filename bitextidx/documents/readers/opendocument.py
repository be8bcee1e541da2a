"""OpenDocument text, as LibreOffice writes it."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from bitextidx.documents.document import Block, BlockLayout
from bitextidx.documents.readers.code import looks_like_code, without_code
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.members import member_of
from bitextidx.formats.readers.xml.stream import elements

_PARAGRAPHS = ("text:p", "text:h")
_CONTAINERS = {
    "text:list-item": BlockLayout.ITEM,
    "table:table-row": BlockLayout.ROW,
    "table:table-cell": BlockLayout.CELL,
}
_UNREAD = (
    *("text:table-of-content", "text:alphabetical-index", "text:illustration-index"),
    *("text:table-index", "text:tracked-changes", "text:hidden-text", "text:ruby-text"),
    *("office:annotation", "annotation", "text:note-citation", "svg:title", "svg:desc"),
)
_SPACES = ("text:s", "text:tab", "text:line-break")


def blocks(file: InputFile, context: ReadContext, lang: str) -> list[Block]:
    styles = _Styles()
    body: list[tuple[Block, bool]] = []
    notes: list[tuple[Block, bool]] = []
    layout = BlockLayout.PARAGRAPH
    for element in _elements(file, context):
        if element.tag == "style:style":
            styles.add(element)
        elif element.tag in _CONTAINERS:
            opens_row = layout == BlockLayout.ROW and element.tag == "table:table-cell"
            layout = layout if opens_row else _CONTAINERS[element.tag]
        elif element.tag in _PARAGRAPHS:
            for paragraph, is_note in _with_nested(element, is_note=False):
                runs = list(styles.runs(paragraph))
                style = styles.name(paragraph)
                if paragraph.tag == "text:h" or style.startswith(("Heading", "Title")):
                    layout = BlockLayout.HEADING
                block = Block(
                    "".join(text for text, _ in runs), BlockLayout.NOTE if is_note else layout
                )
                is_code = all(looks_like_code(font, style) for text, font in runs if text.strip())
                (notes if is_note else body).append((block, is_code))
                layout = BlockLayout.PARAGRAPH
    return without_code(body + notes)


def _elements(file: InputFile, context: ReadContext) -> Iterator[Element]:
    """Paragraphs, styles and unread parts whole, and the containers without their children."""
    units = (*_PARAGRAPHS, "style:style", *_UNREAD)
    with member_of(file, "content.xml") as content:
        for _, element in elements(content, context, "document-content", units, _CONTAINERS):
            yield element


class _Styles:
    """The automatic styles, each of which changes a named one a little."""

    def __init__(self) -> None:
        self._parents: dict[str, str] = {}
        self._fonts: dict[str, str] = {}

    def add(self, style: Element) -> None:
        name = style.get("style:name", "")
        self._parents[name] = style.get("style:parent-style-name", "")
        for properties in style:
            if font := properties.get("style:font-name"):
                self._fonts[name] = font

    def name(self, element: Element) -> str:
        name = element.get("text:style-name", "")
        return self._parents.get(name, name).replace("_20_", " ")

    def font(self, element: Element, inherited: str) -> str:
        return self._fonts.get(element.get("text:style-name", ""), inherited)

    def runs(self, element: Element, inherited: str = "") -> Iterator[tuple[str, str]]:
        """The pieces of a paragraph's own text, each with its font."""
        font = self.font(element, inherited)
        yield element.text or "", font
        for child in element:
            if child.tag in _SPACES:
                yield " ", font
            elif child.tag.startswith("text:") and child.tag not in (*_UNREAD, "text:note"):
                yield from self.runs(child, font)
            yield child.tail or "", font


def _with_nested(element: Element, *, is_note: bool) -> Iterator[tuple[Element, bool]]:
    """A paragraph, and then those of its frames and notes."""
    if element.tag in _PARAGRAPHS:
        yield element, is_note
    for child in element:
        if child.tag not in _UNREAD:
            yield from _with_nested(child, is_note=is_note or child.tag == "text:note")
