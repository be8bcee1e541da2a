"""Rows for spreadsheets, as CSV or TSV, in which text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TextIO

# An apostrophe in front makes a cell text. Those that the text has itself get one more.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")
# In TSV, what would end a cell or a row is written as its Unicode control picture.
# A picture that the text has itself follows the picture of ESC.
_PICTURES = {"\t": "␉", "\n": "␊", "\r": "␍"} | {picture: f"␛{picture}" for picture in "␉␊␍␛"}
_CONTROLS = {picture: control for control, picture in _PICTURES.items()}
_NEEDS_PICTURE = re.compile("|".join(_PICTURES))
_PICTURE = re.compile("|".join(_CONTROLS))


def write_rows(rows: Iterable[Iterable[object]], stream: TextIO, *, tabs: bool = False) -> None:
    """Write CSV, or with `tabs` TSV of one line a row. Numbers stay numbers."""
    stream.writelines(map(tsv_line if tabs else csv_line, rows))


def csv_line(row: Iterable[object]) -> str:
    return ",".join(map(_csv_cell, row)) + "\n"


def tsv_line(row: Iterable[object]) -> str:
    return "\t".join(map(_tsv_cell, row)) + "\n"


def _guarded(cell: object) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    return "" if cell is None else str(cell)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _csv_cell(cell: object) -> str:
    # Semicolons and tabs too: a spreadsheet may take them for separators, and so start a cell.
    text = _guarded(cell)
    return _quoted(text) if re.search('^ |[",;\t\r\n]', text) else text


def _tsv_cell(cell: object) -> str:
    text = _NEEDS_PICTURE.sub(lambda found: _PICTURES[found[0]], _guarded(cell))
    return _quoted(text) if text.startswith('"') else text


def is_quoted(cell: str) -> bool:
    """Whether a cell stands between quotation marks, with those inside it doubled."""
    return len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', "")


def restored_row(cells: Sequence[str], *, tabs: bool) -> Sequence[str]:
    """`restored` for each cell. Most rows need nothing, which one look shows."""
    text = "\n" + "\n".join(cells)
    if "\n'" in text or "␉" in text or "␊" in text or "␍" in text or "␛" in text:
        return [restored(cell, tabs=tabs) for cell in cells]
    return cells


def restored(cell: str, *, tabs: bool) -> str:
    """The text that an unquoted cell was written from."""
    if tabs and not cell.isascii():
        cell = _PICTURE.sub(lambda found: _CONTROLS[found[0]], cell)
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
