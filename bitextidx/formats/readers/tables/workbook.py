"""Excel and OpenDocument workbooks, a sheet at a time."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.tables.cell_styles import Displays, displays, filled_cells, member
from bitextidx.formats.readers.tables.layout import Row
from bitextidx.formats.readers.tables.number_formats import general
from bitextidx.formats.readers.tables.table import TableReader


class WorkbookReader(TableReader):
    place = "row"
    _checked = False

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
            left = cells.start[1]  # rows come without the empty columns on their left
            special = self._displays(sheet)
            for top, row in enumerate(cells.iter_rows()):
                texts = [
                    _text(value, special.get((top, column), general))
                    for column, value in enumerate(row, left)
                ]
                yield top + 1, [""] * left + texts

    def _displays(self, sheet: str) -> Displays:
        if not self.file.members:
            return {}
        with self._archive() as archive:
            return displays(archive, sheet, self.file)

    def _archive(self) -> zipfile.ZipFile:
        return zipfile.ZipFile(io.BytesIO(b"".join(self.file.blocks())))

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
        if self.file.members and not self._checked:
            with self._archive() as archive:
                for name in archive.namelist():
                    if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                        self._check_extent(member(archive, name, self.file))
            self._checked = True
        return data

    def _check_extent(self, sheet: InputFile) -> None:
        """One stray cell far down and to the right would have every cell before it allocated."""
        rows = columns = 0
        for row, column, _ in filled_cells(sheet):
            rows, columns = max(rows, row + 1), max(columns, column + 1)
        if rows * columns > limits.CELLS:
            raise InputError(
                f"{self.file.name}: a sheet spans {rows:,} rows and {columns:,} columns, more than "
                f"the limit of {limits.CELLS:,} cells. Delete stray cells, or save it as CSV"
            )


def _text(cell: object, write_number: Callable[[float], str]) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return write_number(cell)
    return str(cell).upper() if isinstance(cell, bool) else str(cell)
