"""From blocks to sentences, and from pieces of text back to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import regex

from bitextidx.documents.document import Block, BlockLayout, Document
from bitextidx.errors import import_extra
from bitextidx.formats.languages import base
from bitextidx.text.characters import UNSPACED

_UNSPACED = regex.compile(rf"[{UNSPACED}\u3000-\u303f\uff00-\uff65]")
_SPACES = re.compile(r"[ \0-\x1f\x7f\x85\u2028\u2029]+")
_INVISIBLE = re.compile("[\u00ad\ufeff]")
_SPLIT_ALREADY = 0.9  # if more sentences than this begin a paragraph, paragraphs say nothing
LETTER = re.compile(r"[^\W\d_]")
_LEAD_IN = re.compile(r"[\s\-–—―,;]*")


def joined(pieces: Iterable[str]) -> str:
    """Lines or sentences as one text, with spaces between them if their script has spaces."""
    parts: list[str] = []
    for piece in filter(None, map(str.strip, pieces)):
        if parts and not _touch(parts[-1][-1], piece[0]):
            parts.append(" ")
        parts.append(piece)
    return "".join(parts)


def _touch(last: str, first: str) -> bool:
    unspaced = [bool(_UNSPACED.match(character)) for character in (last, first)]
    return all(unspaced) or (any(unspaced) and (last in "”’。！？" or first in "“‘"))


def split(blocks: Sequence[Block], lang: str) -> Document:
    """Cut blocks into sentences by the rules of the language `lang`."""
    segment = import_extra("sentencex", "documents").segment
    document = Document([], [], [])
    for number, block in enumerate(blocks, 1):
        text = _SPACES.sub(" ", _INVISIBLE.sub("", block.text)).strip()
        if not any(map(str.isalnum, text)):  # a rule, a tick or an ornament
            continue
        for n, sentence in enumerate(_sentences(segment, base(lang), text)):
            document.sentences.append(sentence)
            document.layouts.append(BlockLayout.NOTHING if n else block.layout)
            document.places.append(block.place or f"paragraph {number}")
    if document.layouts.count(BlockLayout.PARAGRAPH) > _SPLIT_ALREADY * len(document):
        return replace(document, layouts=[BlockLayout.NOTHING] * len(document))
    return document


def _sentences(segment: Callable[[str, str], list[str]], lang: str, text: str) -> Iterator[str]:
    """sentencex's, but a number stays with what it numbers, "he said" with the speech, and
    "MAJOR.MINOR" in one piece."""
    sentence = ""
    for piece in segment(lang, text):
        lead_in = _LEAD_IN.match(piece)
        goes_on = lead_in and piece[lead_in.end() :][:1].islower() and sentence.rstrip()[-1:] != "."
        is_dotted = sentence.endswith(".") and piece[:2].isascii() and piece[:2].isupper()
        if not (goes_on or is_dotted) and LETTER.search(sentence) and LETTER.search(piece):
            yield sentence.strip()
            sentence = ""
        sentence += piece
    if sentence.strip():
        yield sentence.strip()
