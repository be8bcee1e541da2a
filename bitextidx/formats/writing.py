"""The way out: from batches of pairs to Moses, TMX, CSV, TSV and JSON Lines files."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import IO, Any

from bitextidx.atomic import atomic_file, atomic_files
from bitextidx.errors import UsageError
from bitextidx.formats.batch import Batch
from bitextidx.formats.languages import Langs
from bitextidx.formats.safe_cells import csv_line, tsv_line

ONE_FILE_FORMATS = ("tmx", "tsv", "csv", "jsonl")

# JSON allows these raw, but some readers end a line at them.
_UNICODE_BREAKS = re.compile("[\x85\u2028\u2029]")


def write_pairs(
    batches: Iterable[Batch],
    out: str | os.PathLike[str],
    format: str,
    langs: Langs,
    fields: Sequence[str] = (),
) -> list[Path]:
    """Write `out`, or for Moses `out.en` and `out.es`, and return what was written.

    `format` is "moses" or one of `ONE_FILE_FORMATS`, and `fields` are as for `render`.
    """
    if format != "moses":
        pieces = render(batches, format, langs, fields)
        with atomic_file(out) as stream:
            stream.writelines(piece.encode() for piece in pieces)
        return [Path(out)]
    paths = [Path(f"{os.fspath(out)}.{lang}") for lang in langs]
    with atomic_files(paths) as (sources, targets):
        write_moses(batches, sources, targets)
    return paths


def write_moses(batches: Iterable[Batch], sources: IO[Any], targets: IO[Any]) -> None:
    """Write line-aligned text to two streams, of text or of bytes."""
    for batch in batches:
        _write(as_lines(batch.sources), sources)
        _write(as_lines(batch.targets), targets)


def write_stream(
    batches: Iterable[Batch], stream: IO[Any], format: str, langs: Langs, fields: Sequence[str] = ()
) -> None:
    """Write what `render` gives to a stream, of text or of bytes."""
    for piece in render(batches, format, langs, fields):
        _write(piece, stream)


def as_lines(sentences: list[str]) -> str:
    """One line for each sentence. A line break inside a sentence becomes a space."""
    text = "\n".join([*sentences, ""])
    if text.count("\n") == len(sentences):
        return text
    return "".join(f"{_on_one_line(sentence)}\n" for sentence in sentences)


def _on_one_line(sentence: str) -> str:
    return sentence.replace("\r\n", " ").replace("\n", " ")


def _write(text: str, stream: IO[Any]) -> None:
    stream.write(text if isinstance(stream, io.TextIOBase) else text.encode())


def render(
    batches: Iterable[Batch], format: str, langs: Langs, fields: Sequence[str] = ()
) -> Iterator[str]:
    """The text of a file in one of `ONE_FILE_FORMATS`, a batch at a time. Encode it as UTF-8.

    `fields` are the keys of metadata that a table has columns for. TMX and JSON Lines take all.
    """
    if format == "tmx":
        from bitextidx.formats.writers.tmx import render_tmx

        return render_tmx(batches, langs)
    if format == "jsonl":
        return _jsonl(batches, langs)
    if format in ("tsv", "csv"):
        return _table(batches, langs, fields, tabs=format == "tsv")
    raise UsageError(f"cannot write {format!r} to one file. Use {', '.join(ONE_FILE_FORMATS)}")


def _table(
    batches: Iterable[Batch], langs: Langs, fields: Sequence[str], *, tabs: bool
) -> Iterator[str]:
    line = tsv_line if tabs else csv_line
    if fields or not tabs:
        # Indonesian's tag is also a field's key.
        clash = not set(langs).isdisjoint(fields)
        yield line(
            [*([f"source ({langs[0]})", f"target ({langs[1]})"] if clash else langs), *fields]
        )
    for batch in batches:
        columns = (
            [meta.get(key) for meta in batch.meta] if batch.meta else repeat("") for key in fields
        )
        yield "".join(map(line, zip(batch.sources, batch.targets, *columns, strict=False)))


def _jsonl(batches: Iterable[Batch], langs: Langs) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for batch in batches:
        records: list[dict[str, object]] = [
            {"translation": {langs[0]: source, langs[1]: target}}
            for source, target in zip(batch.sources, batch.targets, strict=True)
        ]
        for record, meta in zip(records, batch.meta or (), strict=False):
            if meta:
                record["meta"] = meta
        text = "".join(encode(record) + "\n" for record in records)
        yield _UNICODE_BREAKS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
