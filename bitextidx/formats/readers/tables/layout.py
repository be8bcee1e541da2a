"""Finding a table's header, and the columns that hold its text.

A heading is only a claim, so each is checked against the cells under it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from bitextidx.formats.files.names import SOURCE, TARGET
from bitextidx.formats.language_id import Agreement, agreement, is_function_word, samples_of
from bitextidx.formats.languages import closeness, is_code, recognize
from bitextidx.formats.readers.tables.headings import (
    DIRECTION,
    Heading,
    direction_in,
    headings,
    is_remarks,
    language_label,
    title_of,
)

Row = Sequence[str]

_TITLE_ROWS = 6
"""How many rows of several cells may stand above a header."""
_LENGTH_RATIO = 2.5
"""A column's text is never this many times as long as its translation, in UTF-8."""
_NUMBER_OR_KEY = re.compile(r"[\W\d]*|\S*[\d_]\S*|\w+(?:[./]\w+)+|\w+://\S+", re.ASCII)
_LOOKED_AT = 200
"""The characters of a cell that show whether it is text."""


@dataclass(frozen=True)
class TableLayout:
    header: int | None
    """Which of the rows that were looked at is the header."""
    columns: list[Heading]
    """The columns that may hold text, the source first."""
    titles: int = 0
    """How many rows stand above the pairs, in a table without a header."""
    labels: dict[str, int] = field(default_factory=dict)
    """The columns in which each row states a language, by what `language_label` calls them."""

    @property
    def start(self) -> int:
        """The first row of pairs."""
        return self.titles if self.header is None else self.header + 1


def find_layout(rows: Sequence[Row], expected: Sequence[str]) -> TableLayout:
    """The layout that the first rows of a table suggest, given the languages `expected` of it."""
    wide = [place for place, row in enumerate(rows) if _filled(row) > 1]
    titles = _language_titles(rows, wide)
    titled = {title.role: title.tag for title in titles.values()}
    wide = [place for place in wide if place > max(titles, default=-1)]
    layout = _headed(rows, wide, expected) or _headless(rows, wide, max(titles, default=-1) + 1)
    if len(layout.columns) == 2 and titled:
        sides = zip(layout.columns, (SOURCE, TARGET), strict=True)
        columns = [replace(h, tag=h.tag or titled.get(h.role or role, "")) for h, role in sides]
        layout = replace(layout, columns=columns)
    return with_labels(layout, rows)


def chosen_layout(
    rows: Sequence[Row], names: Sequence[str], usual: TableLayout
) -> TableLayout | None:
    """The layout with the columns that `names` give by heading, letter or number, if all exist."""
    header, columns = usual.header, []
    for name in (str(name).strip() for name in names):
        places = (
            (place, column)
            for place, row in enumerate(rows[: 3 * _TITLE_ROWS])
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
    known = {heading.column: heading for heading in usual.columns}
    chosen = [known.get(column, Heading(column)) for column in columns]
    return with_labels(TableLayout(header, chosen, usual.titles), rows)


def text_columns(found: list[Heading], header: Row, body: Sequence[Row]) -> list[Heading]:
    """Those of a header's headings that stand over text, the source first."""
    return _source_first(_borne_out(found, header, body))


def with_labels(layout: TableLayout, rows: Sequence[Row]) -> TableLayout:
    """The layout with the columns in which each row states its languages."""
    body = rows[layout.start :]
    if not body or (len(layout.columns) > 1 and all(heading.tag for heading in layout.columns)):
        return layout
    if layout.header is None:
        coded = [c for c in range(len(body[0])) if all(is_code(cell(row, c)) for row in body)]
        pure = len(coded) == 2 and len(body[0]) > 3
        labels = dict(zip((SOURCE, TARGET), coded, strict=True)) if pure else {}
    else:
        labels = {
            label: column
            for column, heading in enumerate(rows[layout.header])
            if (label := language_label(heading)) and _holds_languages(body, column, label)
        }
    columns = [heading for heading in layout.columns if heading.column not in labels.values()]
    return replace(layout, columns=columns, labels=labels)


def described(rows: Sequence[Row], header: int | None) -> str:
    """The columns of a table, for a user to choose from: `1 "ID", 2 "Text"`."""
    row = max(rows, key=_filled, default=()) if header is None else rows[header]
    cells = [f'{column} "{text[:30]}"' for column, text in enumerate(row[:30], 1) if text.strip()]
    return ", ".join(cells) or "empty"


@lru_cache(maxsize=1024)
def column_number(name: str) -> int:
    """From 0: `C` and `3` are both 2."""
    if re.fullmatch("[0-9]{1,5}", name):
        return int(name) - 1
    number = 0
    for letter in name.upper() if re.fullmatch("[A-Za-z]{1,3}", name) else "":
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def cell(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def cells_of(rows: Sequence[Row], column: int) -> list[str]:
    return [cell(row, column) for row in rows]


def _language_titles(rows: Sequence[Row], wide: Sequence[int]) -> dict[int, Heading]:
    """The rows such as `Source:, English`. One alone needs its colon, or it may be a header."""
    found = {p: title for p in wide[:_TITLE_ROWS] if (title := title_of(rows[p]))}
    if {title.role for title in found.values()} == {SOURCE, TARGET} and len(found) == 2:
        return found
    return {place: title for place, title in found.items() if ":" in "".join(rows[place])}


def _headed(
    rows: Sequence[Row], wide: Sequence[int], expected: Sequence[str]
) -> TableLayout | None:
    header, found = None, list[Heading]()
    for number, place in enumerate(wide[: _TITLE_ROWS + 1]):
        here = headings(rows[place], expected)
        if header is not None:
            # A second row of headings is the real header, if it says what the first did not.
            roles = {heading.role for heading in here} >= {SOURCE, TARGET}
            news = roles or sum(bool(heading.tag) for heading in found) < 2
            if not here or not news or _is_entry(rows, [], place, here, expected):
                break
            if rows[place] == rows[header]:
                break
            above = {heading.column: heading.tag for heading in found}
            if above.keys() == {heading.column for heading in here}:
                here = [replace(h, tag=h.tag or above[h.column]) for h in here]
            header, found = place, here
        elif here and not _is_entry(rows, wide[:number], place, here, expected):
            header, found = place, here
    if header is None:
        return None
    return TableLayout(header, text_columns(found, rows[header], rows[header + 1 :]))


def _is_entry(
    rows: Sequence[Row],
    above: Sequence[int],
    place: int,
    found: list[Heading],
    expected: Sequence[str],
) -> bool:
    """Whether a row such as `he, el` or `Italian, francés` is a pair, though it names languages."""
    if all(_labels_its_row(rows, place, heading.column) for heading in found):
        return True
    if len(found) > 2 or any(heading.role for heading in found):
        return False
    first, second = found
    tags = first.tag, second.tag

    def text(some: Sequence[Row], langs: Sequence[str]) -> Agreement:
        sides = cells_of(some, first.column), cells_of(some, second.column)
        return agreement(samples_of(*sides), (langs[0], langs[1]))

    earlier, below = [rows[each] for each in above], rows[place + 1 :]
    words = [cell(rows[place], heading.column) for heading in found]
    strays = [
        w for w, t in zip(words, tags, strict=True) if not any(closeness(e, t) for e in expected)
    ]
    like_pairs = bool(earlier) and all(_is_like(row, rows[place]) for row in earlier)
    if like_pairs and text(earlier, expected or tags) in (Agreement.CONFIRMED, Agreement.TURNED):
        return True
    if not expected:
        return like_pairs and text(below, tags) in (Agreement.DOUBTFUL, Agreement.CONTRADICTED)
    if not strays or text(below, tags) is Agreement.CONFIRMED:
        return False
    if like_pairs or (earlier and all(len(word) <= 3 for word in words)):
        return True
    if all(w.islower() and any(is_function_word(w, lang) for lang in expected) for w in strays):
        return True
    return len(strays) == 2 and text(below, expected) is Agreement.CONFIRMED


def _is_like(row: Row, other: Row) -> bool:
    """Whether a row fills the same cells as another, and is no `Label:, value`."""
    columns = range(max(len(row), len(other)))
    same = all(bool(cell(row, column)) == bool(cell(other, column)) for column in columns)
    return same and sum(text.strip().endswith(":") for text in row) != 1


def _borne_out(found: list[Heading], header: Row, body: Sequence[Row]) -> list[Heading]:
    """The headings but those over counters. A role over labels, such as `news`, moves to text."""
    if len(body) > 2:
        found = [h for h in found if not all(text.isdigit() for text in cells_of(body, h.column))]
    if not body or sum(bool(heading.tag) for heading in found) > 1:
        return found
    lengths = {column: _mean_length(cells_of(body, column)) for column in range(len(header))}
    result = []
    for heading in found:
        partners = [h for h in found if h.role != heading.role]
        if not heading.tag and partners:
            length = max(lengths[partner.column] for partner in partners)
            cells = cells_of(body, heading.column)
            if (
                not _is_text(cells)
                or _is_labels(cells)
                or lengths[heading.column] * _LENGTH_RATIO < length
            ):
                rivals = [
                    column
                    for column in lengths.keys() - {h.column for h in (heading, *partners)}
                    if _is_text(cells_of(body, column))
                    and not _is_labels(cells_of(body, column))
                    and length / _LENGTH_RATIO <= lengths[column] <= length * _LENGTH_RATIO
                    and not is_remarks(header[column])
                ]
                result += [replace(heading, column=column) for column in rivals] or [heading]
                continue
        result.append(heading)
    return list(dict.fromkeys(result))


def _headless(rows: Sequence[Row], wide: Sequence[int], titles: int) -> TableLayout:
    body = [rows[place] for place in wide]
    table = [cells_of(body, column) for column in range(max(map(len, body), default=0))]
    used = [c for c, cells in enumerate(table) if _filled(cells) * 3 > len(cells)]
    text = used if len(used) <= 2 else [c for c in used if _is_text(table[c])]
    # A word on top of a column of numbers or codes is a heading, whatever it says.
    headed = (len(body) > 2 and any(_is_headed_numbers(table[c]) for c in used)) or any(
        (label := language_label(table[c][0])) and _holds_languages(body[1:], c, label)
        for c in used
    )
    headed |= len(text) > 2 and all(_is_headed_sentences(table[column]) for column in text)
    return TableLayout(wide[0] if headed else None, [Heading(column) for column in text], titles)


def _source_first(found: list[Heading]) -> list[Heading]:
    """The columns with languages, and those with only a role where the languages are too few."""
    tagged = [heading for heading in found if heading.tag]
    roles = {heading.role for heading in found}
    if len(tagged) > 1:
        found = tagged
    elif len(found) > 2 and roles >= {SOURCE, TARGET}:
        found = [heading for heading in found if heading.role]
    return sorted(found, key=lambda heading: (SOURCE, "", TARGET).index(heading.role))


def _holds_languages(body: Sequence[Row], column: int, label: str) -> bool:
    values = set(cells_of(body, column)) - {""}
    if label == DIRECTION:
        return bool(values) and all(direction_in(value) for value in values)
    return bool(values) and sum(bool(recognize(value)) for value in values) * 2 > len(values)


def _labels_its_row(rows: Sequence[Row], place: int, column: int) -> bool:
    """Whether a cell heads nothing, as the one beside it is the same, or a code like itself."""
    own = cell(rows[place], column)
    around = cells_of([*rows[max(place - 1, 0) : place], *rows[place + 1 : place + 2]], column)
    return own in around or (
        _filled(rows[place]) > 3 and is_code(own) and any(map(is_code, around))
    )


def _filled(cells: Row) -> int:
    return sum(bool(text.strip()) for text in cells)


def _mean_length(cells: Row) -> float:
    return sum(len(text.encode(errors="replace")) for text in cells) / max(_filled(cells), 1)


def _is_text(cells: Row) -> bool:
    """Whether a column is neither numbers, nor keys, nor the same label or credit throughout."""
    cells = [text for text in cells if text]
    keys = sum(
        text.isascii() and bool(_NUMBER_OR_KEY.fullmatch(text[:_LOOKED_AT])) for text in cells
    )
    if keys * 2 > len(cells):
        return False
    if len(cells) > 2 and len(set(cells[1:])) == 1:
        return False
    return len(cells) < 2 or len({text[:20] for text in cells}) > 1


def _is_labels(cells: Row) -> bool:
    """Whether a column has a few values over and over."""
    return len(set(cells)) * 4 <= len(cells)


def _is_headed_sentences(cells: Row) -> bool:
    """Whether a word or two stand on top of a column of sentences."""
    sentences = sum(len(text.split()) > 3 for text in cells[1:])
    return len(cells[0].split()) <= 2 and cells[0][-1:].isalnum() and sentences * 2 > len(cells)


def _is_headed_numbers(cells: Row) -> bool:
    named = bool(cells[0]) and not any(map(str.isdigit, cells[0]))
    return named and all(text.isdigit() for text in cells[1:])
