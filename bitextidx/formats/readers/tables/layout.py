"""Finding a table's header, and the columns that hold its text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bitextidx.formats.files.names import SOURCE, TARGET
from bitextidx.formats.languages import closeness
from bitextidx.formats.readers.tables.headings import Heading, headings

Row = Sequence[str]

_TITLE_ROWS = 4
"""How many rows of several cells may stand above a header."""
_NUMBER_OR_KEY = re.compile(r"[\W\d]*|\S*[\d_]\S*|\w+(?:[./]\w+)+|\w+://\S+", re.ASCII)


@dataclass(frozen=True)
class Layout:
    header: int | None
    """Which of the rows that were looked at is the header."""
    columns: list[Heading]
    """The columns that may hold text, the source first."""


def find_layout(rows: Sequence[Row], asked: Sequence[str]) -> Layout:
    """The layout that the first rows of a table suggest."""
    wide = [place for place, row in enumerate(rows) if _filled(row) > 1]
    for place in wide[: _TITLE_ROWS + 1]:
        found = headings(rows[place], asked)
        # Codes that repeat down their columns label each row, and head nothing.
        labels = all(_repeats(rows, place, heading.column) for heading in found)
        if not labels and (place == wide[0] or not _may_be_words(rows[place], found, asked)):
            below = rows[place + 1 :]
            counters = [h for h in found if all(_cell(row, h.column).isdigit() for row in below)]
            kept = [h for h in found if h not in counters] if len(below) > 2 else found
            return Layout(place, _source_first(kept))
    body = [rows[place] for place in wide]
    table = [[_cell(row, c) for row in body] for c in range(max(map(len, body), default=0))]
    used = [c for c, cells in enumerate(table) if _filled(cells) * 3 > len(cells)]
    text = used if len(used) <= 2 else [c for c in used if _is_text(table[c])]
    # A word on top of a column of numbers is a heading, whatever it says.
    headed = len(body) > 2 and any(_is_headed_numbers(table[c]) for c in used if c not in text)
    return Layout(wide[0] if headed else None, [Heading(column) for column in text])


def chosen_layout(rows: Sequence[Row], names: Sequence[str], asked: Sequence[str]) -> Layout | None:
    """The layout with the columns that `names` give by heading, letter or number, if all exist."""
    usual = find_layout(rows, asked)
    header, columns = usual.header, []
    for name in (str(name).strip() for name in names):
        places = (
            (place, column)
            for place, row in enumerate(rows[:20])
            for column, cell in enumerate(row)
            if cell.strip().casefold() == name.casefold() and usual.header in (None, place)
        )
        if len(name) > 1 and not name.isdecimal() and (found := next(places, None)):
            header, column = found
        else:
            column = column_number(name)
        if not 0 <= column < max(map(len, rows), default=0) or column in columns:
            return None
        columns.append(column)
    tags = {heading.column: heading.tag for heading in usual.columns}
    return Layout(header, [Heading(column, tags.get(column, "")) for column in columns])


def described(rows: Sequence[Row], header: int | None) -> str:
    """The columns of a table, for a user to choose from: `1 "ID", 2 "Text"`."""
    row = max(rows, key=_filled, default=()) if header is None else rows[header]
    cells = [f'{column} "{cell[:30]}"' for column, cell in enumerate(row[:30], 1) if cell.strip()]
    return ", ".join(cells) or "empty"


def column_number(name: str) -> int:
    """From 0: `C` and `3` are both 2."""
    if re.fullmatch("[0-9]{1,5}", name):
        return int(name) - 1
    number = 0
    for letter in name.upper() if re.fullmatch("[A-Za-z]{1,3}", name) else "":
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _source_first(found: list[Heading]) -> list[Heading]:
    """The columns with languages, and those with only a role where the languages are too few."""
    tagged = [heading for heading in found if heading.tag]
    roles = {heading.role for heading in found}
    if len(tagged) > 1:
        found = tagged
    elif len(found) > 2 and roles >= {SOURCE, TARGET}:
        found = [heading for heading in found if heading.role]
    return sorted(found, key=lambda heading: (SOURCE, "", TARGET).index(heading.role))


def _may_be_words(row: Row, found: list[Heading], asked: Sequence[str]) -> bool:
    """Whether a row such as `he, el` is likelier a glossary's entry than a header."""
    short = all(len(row[heading.column].strip()) <= 3 for heading in found)
    matches = sum(any(closeness(lang, heading.tag) for heading in found) for lang in asked)
    return short and bool(asked) and matches < 2


def _repeats(rows: Sequence[Row], place: int, column: int) -> bool:
    around = [_cell(row, column) for row in rows[max(place - 1, 0) : place + 2]]
    return around.count(_cell(rows[place], column)) > 1


def _cell(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def _filled(cells: Row) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _is_text(cells: Row) -> bool:
    """Whether a column is neither numbers, nor keys, nor the same label or credit throughout."""
    cells = [cell for cell in cells if cell]
    if sum(bool(_NUMBER_OR_KEY.fullmatch(c[:200])) and c.isascii() for c in cells) * 2 > len(cells):
        return False
    if len(cells) > 2 and len(set(cells[1:])) == 1:
        return False
    return len(cells) < 2 or len({cell[:20] for cell in cells}) > 1


def _is_headed_numbers(cells: Row) -> bool:
    return not any(map(str.isdigit, cells[0])) and all(cell.isdigit() for cell in cells[1:])
