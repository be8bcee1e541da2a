"""Pairs from rows and columns: what CSV, TSV, workbooks and JSON Lines share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.batch import Batch
from bitextidx.formats.files.names import language_pair_of
from bitextidx.formats.languages import Langs, LanguageError, closest
from bitextidx.formats.readers.base import Reader, Unit, listed
from bitextidx.formats.readers.tables.layout import (
    Layout,
    Row,
    chosen_layout,
    described,
    find_layout,
)

_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class _Table:
    sheet: str
    sample: list[Row]
    layout: Layout

    @property
    def tags(self) -> list[str]:
        return [heading.tag for heading in self.layout.columns]


class TableReader(Reader):
    def sheets(self) -> Sequence[str]:
        """The names of the file's tables."""
        return [""]

    @abstractmethod
    def rows(self, sheet: str) -> Iterable[tuple[int, Row]]:
        """Each row of a table, after its number."""

    def layout(self, sample: Sequence[Row]) -> Layout:
        return find_layout(sample, self.context.langs or ())

    def overflow(self, number: int, row: Row, width: int) -> None:
        """Called for a row with more cells than the `width` of its table."""

    def _filled_rows(self, sheet: str) -> Iterator[tuple[int, Row]]:
        return ((number, row) for number, row in self.rows(sheet) if any(map(str.strip, row)))

    def _table(self, sheet: str) -> _Table:
        sample: list[Row] = []
        size = 0
        for _, row in islice(self._filled_rows(sheet), _SAMPLE_ROWS):
            sample.append(row[: limits.LANGUAGES])
            if (size := size + sum(map(len, row))) > limits.SENTENCE:
                break
        if not self.context.columns:
            return _Table(sheet, sample, self.layout(sample))
        layout = chosen_layout(sample, self.context.columns, self.context.langs or ())
        return _Table(sheet, sample, layout or Layout(self.layout(sample).header, []))

    @cached_property
    def _tables(self) -> list[_Table]:
        """The tables that hold pairs. Where some have a header, those without are notes."""
        tables = [table for table in map(self._table, self.sheets()) if table.sample]
        usable = [table for table in tables if len(table.tags) > 1]
        headed = [table for table in usable if table.layout.header is not None]
        chosen = headed or usable
        if tables and not chosen and self.file.named:
            raise self._ask_for_columns(tables[0], "found no two columns of text")
        for table in (table for table in tables if table not in chosen):
            self._pass_over(table, "found no columns of pairs")
        return chosen

    def stated_languages(self) -> Sequence[str]:
        tags = self._tables[0].tags if self._tables else []
        return tags if len(tags) == 2 else ("", "")

    def languages(self) -> Sequence[str]:
        tags = list(dict.fromkeys(tag for table in self._tables for tag in table.tags if tag))
        if len(tags) > 1:
            return tags
        return self.stated_languages() if tags else language_pair_of(self.file.name) or ("", "")

    def batches(self, langs: Langs) -> Iterator[Batch]:
        chosen, refusals = [], []
        for table in self._tables:
            try:
                chosen.append(self._units(table, *self._columns(table, langs)))
            except LanguageError as error:
                refusals.append(error)
                self._pass_over(table, f"its languages are {listed(table.tags)}")
        if refusals and not chosen:
            raise refusals[0]
        return self.batched(chain.from_iterable(chosen))

    def _columns(self, table: _Table, langs: Langs) -> list[int]:
        """The source's column and the target's."""
        columns = [heading.column for heading in table.layout.columns]
        tags = table.tags
        if len(columns) == 2:
            reverse = self.is_reversed(tags, langs) if any(tags) else self.is_turned(langs)
            return columns[::-1] if reverse else columns
        if not all(tags):
            raise self._ask_for_columns(table, "more than two columns hold text")
        chosen = []
        for lang in langs:
            best = closest(lang, tags)
            if not best:
                raise self.lacks(langs, tags)
            if len(best) > 1 or tags.count(best[0]) > 1:
                raise self._ask_for_columns(table, f"several columns are in {lang}")
            self.note_region(lang, best[0])
            chosen.append(columns[tags.index(best[0])])
        if chosen[0] == chosen[1]:
            raise self.lacks(langs, tags)
        return chosen

    def _units(self, table: _Table, source: int, target: int) -> Iterator[Unit]:
        rows = self._filled_rows(table.sheet)
        header = None
        if table.layout.header is not None:
            *titles, (_, header) = islice(rows, table.layout.header + 1)
            if titles:
                self.context.skipped["rows above the header"] += len(titles)
        widths = sorted(len(row) for row in table.sample)
        width = len(header) if header else widths[len(widths) // 2]
        for number, row in rows:
            if len(row) > width and any(map(str.strip, row[width:])):
                self.overflow(number, row, width)
            if row == header:
                self.context.skipped["repeated headers"] += 1
            elif len(row) > max(source, target):
                yield Unit(number, row[source], row[target])
            else:
                yield Unit(number, "", "")

    def _name(self, table: _Table) -> str:
        return f"{self.file.name}, sheet '{table.sheet}'" if table.sheet else self.file.name

    def _pass_over(self, table: _Table, cause: str) -> None:
        self.context.note(self._name(table), "skipped", f"not indexed: {cause}")

    def _ask_for_columns(self, table: _Table, cause: str) -> InputError:
        if self.context.columns:
            cause = (
                f"--columns {','.join(map(str, self.context.columns))} does not name two columns"
            )
        return InputError(
            f"{self._name(table)}: {cause}. Its columns are "
            f"{described(table.sample, table.layout.header)}. "
            "Choose the source and the target by heading or number, as in --columns 1,2"
        )
