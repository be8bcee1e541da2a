"""Program code in formats that mark it only by its looks."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bitextidx.documents.document import Block

_FIXED_WIDTH = re.compile(
    r"mono(?!type)|courier|consol|menlo|monaco|code\b|cmtt|sftt", re.IGNORECASE
)
_CODE_STYLE = re.compile(r"(?<![a-z])(code|preformatted|verbatim)(?![a-z])", re.IGNORECASE)


def looks_like_code(font: str, style: str = "") -> bool:
    """By the names of a paragraph's font and style."""
    return bool(_FIXED_WIDTH.search(font) or _CODE_STYLE.search(style))


def without_code(marked: Sequence[tuple[Block, bool]]) -> list[Block]:
    """The blocks not marked as code. A document that is nearly all so marked is a typescript."""
    prose = [block for block, is_code in marked if not is_code]
    size = sum(len(block.text) for block, _ in marked)
    if sum(len(block.text) for block in prose) * 5 < size:
        return [block for block, _ in marked]
    return prose
