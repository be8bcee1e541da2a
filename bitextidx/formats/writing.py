"""The way out: from batches of pairs to Moses, TMX, TSV and JSON Lines files."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.formats.languages import Langs
from bitextidx.formats.output import atomic_file
from bitextidx.formats.spreadsheet import tsv_line

_XML_SPECIAL = re.compile("[&<>\0-\x08\x0b-\x1f\ufffe\uffff]")
_XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
# JSON allows these raw, but some readers end a line at them.
_UNICODE_BREAKS = re.compile("[\x85\u2028\u2029]")


def write_pairs(
    batches: Iterable[Batch], out: str | os.PathLike[str], format: str, langs: Langs
) -> list[Path]:
    """Write `out`, or for Moses `out.en` and `out.es`, and return what was written."""
    if format != "moses":
        pieces = render(batches, format, langs)
        with atomic_file(out) as stream:
            stream.writelines(piece.encode() for piece in pieces)
        return [Path(out)]
    paths = [Path(f"{os.fspath(out)}.{lang}") for lang in langs]
    with atomic_file(paths[0]) as sources, atomic_file(paths[1]) as targets:
        write_moses(batches, sources, targets)
        sources.flush()  # A full disk must show before either file takes its name.
    return paths


def write_moses(batches: Iterable[Batch], sources: IO[Any], targets: IO[Any]) -> None:
    """Write line-aligned text to two streams, of text or of bytes."""
    for batch in batches:
        _write(as_lines(batch.sources), sources)
        _write(as_lines(batch.targets), targets)


def write_stream(batches: Iterable[Batch], stream: IO[Any], format: str, langs: Langs) -> None:
    """Write TMX, TSV or JSON Lines to a stream, of text or of bytes."""
    for piece in render(batches, format, langs):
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


def render(batches: Iterable[Batch], format: str, langs: Langs) -> Iterator[str]:
    """The text of a TMX, TSV or JSON Lines file, a batch at a time. Encode it as UTF-8."""
    if format not in _RENDERERS:
        raise BitextError(f"cannot write {format!r} to one file. Use {', '.join(_RENDERERS)}")
    return _RENDERERS[format](batches, langs)


def _tsv(batches: Iterable[Batch], langs: Langs) -> Iterator[str]:
    for batch in batches:
        yield "".join(map(tsv_line, zip(batch.sources, batch.targets, strict=True)))


def _jsonl(batches: Iterable[Batch], langs: Langs) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for batch in batches:
        text = "".join(
            encode({"translation": {langs[0]: source, langs[1]: target}}) + "\n"
            for source, target in zip(batch.sources, batch.targets, strict=True)
        )
        yield _UNICODE_BREAKS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _tmx(batches: Iterable[Batch], langs: Langs) -> Iterator[str]:
    source_lang, target_lang = (_xml_text(lang).replace('"', "&quot;") for lang in langs)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        '  <header creationtool="bitextidx" creationtoolversion="1"'
        f' segtype="sentence" o-tmf="bitextidx" adminlang="en" srclang="{source_lang}"'
        ' datatype="plaintext"/>\n  <body>\n'
    )
    for batch in batches:
        yield "".join(
            f'    <tu>\n      <tuv xml:lang="{source_lang}"><seg>{_xml_text(source)}</seg></tuv>\n'
            f'      <tuv xml:lang="{target_lang}"><seg>{_xml_text(target)}</seg></tuv>\n    </tu>\n'
            for source, target in zip(batch.sources, batch.targets, strict=True)
        )
    yield "  </body>\n</tmx>\n"


def _xml_text(text: str) -> str:
    """Escape a segment. A character that XML forbids becomes a placeholder that names it."""
    return _XML_SPECIAL.sub(
        lambda found: _XML_ESCAPES.get(found[0]) or f'<ph type="x-char-{ord(found[0]):04X}"/>', text
    )


_RENDERERS: dict[str, Callable[[Iterable[Batch], Langs], Iterator[str]]] = {
    "tmx": _tmx,
    "tsv": _tsv,
    "jsonl": _jsonl,
}
