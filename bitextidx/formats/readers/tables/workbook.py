"""Excel and OpenDocument workbooks, a sheet at a time."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.tables.layout import Row, column_number
from bitextidx.formats.readers.tables.table import TableReader

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')


class WorkbookReader(TableReader):
    place = "row"

    def sheets(self) -> Sequence[str]:
        with self._workbook() as workbook:
            sheets = workbook.sheets_metadata
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        if hidden := len(sheets) - len(shown):
            self.context.skipped["hidden sheets"] += hidden
        return shown

    def rows(self, sheet: str) -> Iterator[tuple[int, Row]]:
        with self._workbook() as workbook:
            cells = workbook.get_sheet_by_name(sheet)
            if cells.start is None:
                return
            margin = [""] * cells.start[1]  # rows come without the empty columns on their left
            for number, row in enumerate(cells.iter_rows(), 1):
                yield number, margin + [_text(cell) for cell in row]

    @contextmanager
    def _workbook(self) -> Iterator[CalamineWorkbook]:
        try:
            yield CalamineWorkbook.from_filelike(io.BytesIO(self._checked_bytes()))
        except (CalamineError, zipfile.BadZipFile) as error:
            raise InputError(
                f"{self.file.name}: this workbook cannot be read ({error}). "
                "Save it again as XLSX, without a password"
            ) from error

    def _checked_bytes(self) -> bytes:
        data = b"".join(self.file.blocks())
        if data.startswith(b"PK") and not self._checked:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                for name in archive.namelist():
                    if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                        opener = partial(archive.open, name)
                        self._check_extent(InputFile(self.file.name, name, len(data), opener))
            self._checked = True
        return data

    _checked = False

    def _check_extent(self, sheet: InputFile) -> None:
        """One stray cell far down and to the right would have every cell before it allocated."""
        rows = columns = 0
        rest = b""
        for block in sheet.blocks():
            if cells := _FILLED_CELL.findall(rest + block):
                rows = max(rows, *(int(row) for _, row in cells))
                letters = {column.decode() for column, _ in cells}
                columns = max(columns, *(column_number(column) + 1 for column in letters))
            rest = block[-1000:]
        if rows * columns > limits.CELLS:
            raise InputError(
                f"{self.file.name}: a sheet spans {rows:,} rows and {columns:,} columns, more than "
                f"the limit of {limits.CELLS:,} cells. Delete stray cells, or save it as CSV"
            )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell).upper() if isinstance(cell, bool) else str(cell)
