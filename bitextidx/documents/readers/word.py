"""Word documents. Page headers, footers and comments are parts that are never opened."""

from __future__ import annotations

from collections.abc import Iterator

from bitextidx.documents.document import Block, BlockLayout
from bitextidx.documents.readers.code import looks_like_code, without_code
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.word import body

_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_NAVIGATION_STYLES = ("toc", "index ", "table of figures")


def blocks(file: InputFile, context: ReadContext, lang: str) -> list[Block]:
    placed = list(_paragraphs(file, context, "word/document.xml"))
    for part in _NOTES:
        if part in file.members:
            placed += [
                (paragraph, BlockLayout.NOTE) for paragraph, _ in _paragraphs(file, context, part)
            ]
    return without_code(
        [
            (Block(paragraph.text, layout), looks_like_code(paragraph.font, paragraph.style))
            for paragraph, layout in placed
            if not paragraph.style.lower().startswith(_NAVIGATION_STYLES)
        ]
    )


def _paragraphs(
    file: InputFile, context: ReadContext, part: str
) -> Iterator[tuple[body.Paragraph, BlockLayout]]:
    for item in body.blocks(file, context, part):
        if isinstance(item, body.Paragraph):
            yield item, _layout(item)
            continue
        for column, cell in enumerate(item.cells):
            opening = BlockLayout.CELL if column else BlockLayout.ROW
            for number, paragraph in enumerate(cell):
                yield paragraph, _layout(paragraph) if number else opening


def _layout(paragraph: body.Paragraph) -> BlockLayout:
    if paragraph.heading or paragraph.style.lower().startswith(("heading", "title")):
        return BlockLayout.HEADING
    return BlockLayout.ITEM if paragraph.listed else BlockLayout.PARAGRAPH
