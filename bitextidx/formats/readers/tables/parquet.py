"""Parquet, with a column for each language or as Hugging Face stores translations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from bitextidx.errors import MissingExtraError, import_extra
from bitextidx.formats.readers.tables.records import RecordReader

_BATCH_ROWS = 1024
_BUFFER_BYTES = 1 << 20
"""Without a buffer, a whole group of rows is loaded, and one may fill a gigabyte."""


class ParquetReader(RecordReader):
    place = "row"

    def objects(self) -> Iterator[tuple[int, Mapping[str, object]]]:
        try:
            arrow, parquet = (import_extra(m, "parquet") for m in ("pyarrow", "pyarrow.parquet"))
        except MissingExtraError as error:
            raise MissingExtraError(f"{self.file.name}: it is Parquet, and {error}") from error
        with self.file.on_disk() as path, open(path, "rb") as stream:
            try:
                table = parquet.ParquetFile(stream, buffer_size=_BUFFER_BYTES, pre_buffer=False)
                yield from self._records(table)
            except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
                raise self.file.damaged(str(error).rstrip(".\n")) from error

    def _records(self, table: Any) -> Iterator[tuple[int, Mapping[str, object]]]:
        about = table.metadata
        groups = (about.row_group(number) for number in range(about.num_row_groups))
        self.file.check_expansion(sum(group.total_byte_size for group in groups), self.file.size)
        # Sound and pictures are no metadata, and pandas' row numbers are none of the user's.
        columns = [
            field.name
            for field in table.schema_arrow
            if not _holds_bytes(field.type) and not field.name.startswith("__index_level_")
        ]
        number = 0
        for batch in table.iter_batches(_BATCH_ROWS, columns=columns, use_threads=False):
            for record in batch.to_pylist():
                number += 1
                if "translation" in record:
                    record["translation"] = _by_language(record["translation"])
                yield number, record
            self.file.position = self.file.size * number // max(about.num_rows, number, 1)


def _holds_bytes(kind: Any) -> bool:
    parts = (kind.field(number).type for number in range(kind.num_fields))
    return "binary" in str(kind).partition("<")[0] or any(map(_holds_bytes, parts))


def _by_language(translation: object) -> object:
    """A struct with a field for each language, from a map or from two lists side by side."""
    if isinstance(translation, list) and all(isinstance(item, tuple) for item in translation):
        return {str(lang): text for lang, text in translation}
    if isinstance(translation, dict) and translation.keys() == {"language", "translation"}:
        langs, texts = translation["language"], translation["translation"]
        if isinstance(langs, list) and isinstance(texts, list):
            return dict(zip(map(str, langs), texts, strict=False))
    return translation
