"""What a PDF repeats on its pages, and its table of contents."""

from __future__ import annotations

import re
from collections import defaultdict

from bitextidx.documents.readers.pdf.lines import Line

_EDGE_ROWS = 2  # of lines, at the top of a page and at its bottom
_REPEATS = 3  # pages with the same line in the same place; a chapter's title may be on few
_TOLERANCE = 4  # points
_NUMBER = re.compile(r"\d+|^[ivxlc]+$", re.IGNORECASE)
_LEADERS = re.compile(r"(?:[.·…] ?){5}\s*\w{0,4}$")


def without_furniture(pages: list[list[Line]]) -> list[Line]:
    """All lines but running headers and footers, page numbers and entries with leaders."""
    alike: dict[tuple[str, int], list[Line]] = defaultdict(list)
    for lines in pages:
        rows = sorted({_row(line) for line in lines})
        for line in lines:
            if _row(line) in rows[:_EDGE_ROWS] + rows[-_EDGE_ROWS:]:
                alike[_NUMBER.sub("0", line.text), _row(line)].append(line)
    enough = min(_REPEATS, max(len(pages), 2))
    repeated = {
        line
        for lines in alike.values()
        if len({line.page for line in lines}) >= enough and not _are_titles(lines)
        for line in lines
    }
    return [
        line
        for lines in pages
        for line in lines
        if line not in repeated and not _LEADERS.search(line.text[-20:])
    ]


def _row(line: Line) -> int:
    return round(line.baseline / _TOLERANCE)


def _are_titles(lines: list[Line]) -> bool:
    """Whether like lines are far apart, as "Chapter 1" and "Chapter 2" are."""
    return lines[-1].page - lines[0].page > 2 * len(lines)
