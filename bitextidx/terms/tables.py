"""A termbase as a table: which columns hold terms, approved translations and forbidden ones."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bitextidx.errors import InputError
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.names import SOURCE, TARGET
from bitextidx.formats.languages import Langs, closeness
from bitextidx.formats.readers.tables.headings import Heading, headings
from bitextidx.formats.readers.tables.layout import Row
from bitextidx.formats.readers.termbases.concepts import FORBIDDEN, status_of

HEADER_ROWS = 5
"""A header is among so many first rows. Titles may stand above it."""

_FORBIDDEN = re.compile(
    r"\b(?:forbidden|prohibited|banned|deprecated|rejected|obsolete|incorrect|wrong|avoid|"
    r"disallowed|blacklist(?:ed)?|do ?n[o'’]?t use|not (?:approved|allowed|recommended|permitted)|"
    r"prohibid[oa]s?|evitar|no usar|verboten\w*|unzulässig\w*|interdite?s?|à éviter)\b"
)
_APPROVED = re.compile(
    r"\b(?:approved|preferred|admitted|allowed|permitted|accepted|correct|recommended|synonyms?|"
    r"alternatives?|aprobad[oa]s?|preferid[oa]s?|bevorzugt\w*|zulässig\w*|approuvée?s?)\b"
)
_STATUS = re.compile(r"\b(?:status|state|estado|statut|usage)\b")
_TERM = re.compile(r"(?:terms?|término|terme|benennung|begriff)")
_PLURALS = re.compile(r"\b(translation|target)s\b")
_ALTERNATIVES = re.compile(r"[;|\n]|\s/\s")
_YES = {"yes", "y", "true", "x", "1"}
_NO = {"no", "n", "false", "0"}
_LONGEST_TERM = 4  # words: a column with longer cells and no heading holds comments


class Ruling(NamedTuple):
    """One statement of a termbase. The translation is empty for a term that is merely listed."""

    term: str
    translation: str
    is_forbidden: bool = False


@dataclass
class _Columns:
    terms: list[int] = field(default_factory=list)
    approved: list[int] = field(default_factory=list)
    forbidden: list[int] = field(default_factory=list)
    status: list[int] = field(default_factory=list)


def is_header(row: Row, langs: Langs) -> bool:
    return bool(_headings(row, langs))


def rulings_of(
    sheets: Sequence[Sequence[Row]], name: str, langs: Langs, context: ReadContext
) -> Iterator[Ruling]:
    """What the tables of the file `name` say. Where some have a header, the others are notes."""
    tables = [[row for row in rows if _is_filled(row, langs)] for rows in sheets]
    headers = [
        next((n for n, row in enumerate(rows[:HEADER_ROWS]) if is_header(row, langs)), None)
        for rows in tables
    ]
    for rows, header in zip(tables, headers, strict=True):
        if header is not None:
            columns = _named_columns(rows[header], name, langs)
            if not columns.approved + columns.forbidden:
                context.note(
                    name, "header", f"no column is headed {langs[1]}, approved or forbidden"
                )
            body = [row for row in rows[header + 1 :] if row != rows[header]]
        elif any(other is not None for other in headers):
            continue
        else:
            columns, body = _unnamed_columns(rows, name, context), rows
        for row in body:
            yield from _rulings_of_row(row, columns)


def _is_filled(row: Row, langs: Langs) -> bool:
    """Whether it is neither empty nor a comment. A header may start with `#`."""
    is_comment = _cell(row, 0).startswith("#") and not is_header(row, langs)
    return any(map(str.strip, row)) and not is_comment


def _rulings_of_row(row: Row, columns: _Columns) -> Iterator[Ruling]:
    def texts(of: list[int]) -> list[str]:
        return [text.strip() for column in of for text in _ALTERNATIVES.split(_cell(row, column))]

    # A column such as "Forbidden" may hold a mark for the row, and not a translation.
    marks = [text.lower() for text in texts(columns.forbidden)]
    is_forbidden = any(map(_forbids, texts(columns.status))) or not _YES.isdisjoint(marks)
    forbidden = [text for text in texts(columns.forbidden) if text.lower() not in _YES | _NO]
    for term in (_cell(row, column) for column in columns.terms):
        yield Ruling(term, "")
        yield from (Ruling(term, text, is_forbidden) for text in texts(columns.approved))
        yield from (Ruling(term, text, True) for text in forbidden)


def _headings(row: Row, langs: Langs) -> list[Heading]:
    """What `headings` makes of a row, once this module's own words are put into its words."""

    def reworded(cell: str) -> str:
        text = _PLURALS.sub(r"\1", _label(cell))
        rest = re.sub(r"\(\W*\)|\bterms\b", "", _APPROVED.sub("", _FORBIDDEN.sub("", text)))
        if _FORBIDDEN.search(text) or _APPROVED.search(text):
            return f"target {rest.strip()}"
        return "source" if _TERM.fullmatch(text) else cell

    cells = [reworded(cell) for cell in row]
    # "Term, Definition" has only one heading that we know, but its second column is no translation.
    is_list = _label(_cell(row, 0)) in ("term", "source term") and _cell(row, 1)[:1].isalpha()
    return headings(cells, langs) or [Heading(0, role=SOURCE)] * (is_list and cells[1] != "source")


def _named_columns(header: Row, name: str, langs: Langs) -> _Columns:
    columns = _Columns()
    found = _headings(header, langs)
    best = [max((closeness(lang, h.tag) for h in found if h.tag), default=0) for lang in langs]
    for heading in found:
        fits = [0 < best[side] == closeness(langs[side], heading.tag) for side in (0, 1)]
        if fits[0] if heading.tag else heading.role == SOURCE and not best[0]:
            columns.terms.append(heading.column)
        elif fits[1] if heading.tag else heading.role == TARGET:
            is_forbidden = _FORBIDDEN.search(_label(header[heading.column]))
            (columns.forbidden if is_forbidden else columns.approved).append(heading.column)
    others = {heading.tag for heading in found if heading.tag}
    if not columns.terms or (len(others) > 1 and not columns.approved + columns.forbidden):
        raise InputError(
            f"{name}: no column is headed as {langs[bool(columns.terms)]}. Its header has "
            f"{', '.join(repr(cell) for cell in header if cell.strip())}. "
            f"Head the columns {langs[0]}, {langs[1]} and forbidden, or choose another --from"
        )
    statuses = [column for column, cell in enumerate(header) if _STATUS.search(_label(cell))]
    # Of a status for each language, the target's stands after the target's column.
    after = [column for column in statuses if column > min(columns.approved, default=0)]
    columns.status = (after or statuses)[:1]
    return columns


def _unnamed_columns(rows: Sequence[Row], name: str, context: ReadContext) -> _Columns:
    """The term, its translation, and then a status, what is forbidden, or a comment."""
    columns = _Columns([0], [1])
    third = [cell for row in rows if (cell := _cell(row, 2))]
    words = (len(text.split()) for cell in third for text in _ALTERNATIVES.split(cell))
    if any(_forbids(cell) or _APPROVED.fullmatch(_label(cell)) for cell in third):
        columns.status = [2]
    elif third and max(words) <= _LONGEST_TERM:
        columns.forbidden = [2]
        context.note(name, "header", "it has no header, so column 3 is taken as forbidden")
    return columns


def _forbids(status: str) -> bool:
    return status_of(status) in FORBIDDEN or _FORBIDDEN.fullmatch(_label(status)) is not None


def _label(cell: str) -> str:
    return cell.strip(" #:*").lower().replace("_", " ")


def _cell(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""
