"""From a file to its blocks: one module for each kind of document, and their table."""

from __future__ import annotations

import importlib
from dataclasses import dataclass

from bitextidx.documents.document import Block, BlockLayout
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.files.preview import Preview
from bitextidx.formats.readers.format import Signature, magic, xml_root, zip_member
from bitextidx.formats.readers.lines import LINE_ALIGNED
from bitextidx.formats.readers.registry import formats_of


@dataclass(frozen=True)
class DocumentType:
    name: str
    """What users call it."""
    module: str
    """Of this package. It has a function `blocks`, with the arguments of the method below."""
    suffixes: tuple[str, ...]
    signature: Signature | None = None
    """Without one, a text file is known by its suffix."""

    def fits(self, preview: Preview) -> bool:
        if self.signature:
            return bool(self.signature(preview))
        return preview.suffix in self.suffixes and not preview.is_binary

    def blocks(self, file: InputFile, context: ReadContext, lang: str) -> list[Block]:
        """The running text. `lang` may be empty; it helps to guess a code page."""
        module = importlib.import_module(f"{__name__}.{self.module}")
        kept, headings = [], set()
        for block in module.blocks(file, context, lang):
            text = block.text.strip()
            # A paragraph that repeats an earlier heading is a running header, typed by hand.
            if text and not (text in headings and block.layout == BlockLayout.PARAGRAPH):
                kept.append(block)
            if block.layout == BlockLayout.HEADING:
                headings.add(text)
        return kept


def _is_odt(preview: Preview) -> bool:
    """The standard puts the media type first, uncompressed. Not every writer does."""
    named = preview.suffix == ".odt" or b"opendocument.text" in preview.head[:100]
    return named and "content.xml" in preview.file.members


def _is_html(preview: Preview) -> bool:
    named = preview.suffix in HTML.suffixes or ".html." in preview.file.name
    return not preview.is_binary and (named or bool(xml_root("html", "HTML")(preview)))


def _is_plain(preview: Preview) -> bool:
    """Whether it is text that no other format claims."""
    return formats_of(preview)[:1] == [LINE_ALIGNED]


HTML = DocumentType("an HTML page", "html", (".html", ".htm", ".xhtml"), _is_html)
PLAIN_TEXT = DocumentType("plain text", "plain", (".txt",), _is_plain)
TYPES = (
    DocumentType("a Word document", "word", (".docx",), zip_member("word/document.xml")),
    DocumentType("an OpenDocument text", "opendocument", (".odt",), _is_odt),
    DocumentType("a PDF document", "pdf", (".pdf",), magic(b"%PDF-")),
    DocumentType("a Markdown document", "markdown", (".md", ".markdown", ".mdx")),
    HTML,
    PLAIN_TEXT,
)


def type_of(preview: Preview) -> DocumentType | None:
    return next((kind for kind in TYPES if kind.fits(preview)), None)
