"""Writes an index out again: as text, as tokens, as links or as biwords."""

from __future__ import annotations

import json
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from bitextidx.align import pharaoh
from bitextidx.arrays import starts_of
from bitextidx.atomic import atomic_file
from bitextidx.biwords.sequence import END, NONE
from bitextidx.errors import BitextError
from bitextidx.formats.moses import as_lines
from bitextidx.formats.writing import write_pairs
from bitextidx.progress import Progress, silent
from bitextidx.store.bulk import BulkReader
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.walk import Stretch, stretches
from bitextidx.text.spacing import Speller
from bitextidx.text.tokens import Text

FORMATS = ("moses", "tmx", "tsv", "jsonl", "tokens", "links", "biwords")

Renderer = Callable[[Stretch], list[bytes]]
"""Gives a stretch's lines, for each of a format's files."""


def export(
    snapshot: Snapshot,
    out: str | os.PathLike[str],
    format: str | None = None,
    progress: Progress = silent,
) -> list[Path]:
    """Write the files and return their paths. Without a format, `out`'s suffix decides."""
    suffix = Path(out).suffix[1:].lower()
    format = format or (suffix if suffix in FORMATS else "moses")
    if format not in FORMATS:
        raise BitextError(f"there is no format '{format}'. Choose from: {', '.join(FORMATS)}")
    todo = _reported(snapshot, progress)
    if format not in _RENDERERS:
        batches = (stretch.batch(stretch.read(links=False)) for stretch in todo)
        return write_pairs(batches, out, format, snapshot.languages)
    paths = [Path(out)]
    if format in ("moses", "tokens"):
        paths = [Path(f"{os.fspath(out)}.{language}") for language in snapshot.languages]
    with ExitStack() as stack:
        files = [stack.enter_context(atomic_file(path)) for path in paths]
        for pieces in _ahead(_RENDERERS[format], todo):
            for file, piece in zip(files, pieces, strict=True):
                file.write(piece)
                file.flush()  # a full disk must show before any file takes its name
    return paths


def _reported(snapshot: Snapshot, progress: Progress) -> Iterator[Stretch]:
    done = 0
    for stretch in stretches(snapshot):
        yield stretch
        done += stretch.run.pairs
        progress("exporting", done, len(snapshot))


def _ahead(render: Renderer, todo: Iterable[Stretch]) -> Iterator[list[bytes]]:
    """`map`, with a few stretches rendered ahead by other threads."""
    workers = min(os.cpu_count() or 1, 4)
    with ThreadPoolExecutor(workers) as pool:
        pending: deque[Future[list[bytes]]] = deque()
        for stretch in todo:
            pending.append(pool.submit(render, stretch))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def _moses(stretch: Stretch) -> list[bytes]:
    bitext = stretch.read(links=False)
    texts = (bitext.left, bitext.right)
    if any(b"\n" in gap for text in texts for gap in text.spacings):
        batch = stretch.batch(bitext)
        sides = (batch.sources, batch.targets)
        return [as_lines(side).encode("utf-8", "surrogatepass") for side in sides]
    return [stretch.spell(side, text, b"\n")[0] for side, text in enumerate(texts)]


def _tokens(stretch: Stretch) -> list[bytes]:
    bitext = stretch.read(links=False)
    texts = (bitext.left, bitext.right)
    return [stretch.spell(side, _spaced(text), b"\n")[0] for side, text in enumerate(texts)]


def _spaced(text: Text) -> Text:
    """The text with one space between tokens, and none around them."""
    gaps = np.ones_like(text.gaps)
    firsts = text.starts + np.arange(len(text.starts))
    gaps[firsts[:-1]] = gaps[firsts[1:] - 1] = 0
    return replace(text, gaps=gaps)


def _links(stretch: Stretch) -> list[bytes]:
    return [pharaoh.render(stretch.read().links)]


def _biwords(stretch: Stretch) -> list[bytes]:
    """A line of JSON for each pair: `[["casa",["house"],[1]], ...]`, with null for no left word.

    The line is spelled like a sentence. Its tokens are each biword's head and then its offsets.
    """
    stretch.read()  # refuses damaged biwords, which the arrays below would trust
    biwords = stretch.biwords()
    sequence, shifts = biwords.sequence, biwords.shifts
    heads = starts_of(np.diff(biwords.vocabulary.starts)[sequence] + 1)
    first_offset = len(biwords.vocabulary)
    ids = np.full(heads[-1], first_offset, np.int32)
    nth = np.arange(len(shifts.places)) - np.searchsorted(shifts.places, shifts.places)
    ids[heads[shifts.places] + 1 + nth] += shifts.values.astype(np.int32)
    ids[heads[:-1]] = sequence
    starts = np.concatenate([[0], heads[1:][sequence == END]])

    nothing, comma, opening, between, closing = range(5)
    before = np.full(len(ids), comma, np.int32)
    before[heads[:-1][np.diff(heads) > 1] + 1] = nothing
    before[heads[:-1]] = np.where(sequence == END, closing, between)
    before[starts[:-1]] = opening
    gaps = np.insert(before, starts[1:], nothing)
    return [_biword_speller(stretch.reader).spell(Text([], ids, starts, [], gaps), b"\n")[0]]


@lru_cache(1)
def _biword_speller(reader: BulkReader) -> Speller:
    left, right = (
        [json.dumps(word.decode(errors="replace"), ensure_ascii=False) for word in words.all]
        for words in (reader.segment.words[LEFT], reader.segment.words[RIGHT])
    )
    vocabulary = reader.vocabulary
    rights, starts = vocabulary.right.tolist(), vocabulary.starts.tolist()
    heads = [
        f"[{'null' if word == NONE else left[word]},"
        f"[{','.join(right[n] for n in rights[starts[biword] : starts[biword + 1]])}],["
        for biword, word in enumerate(vocabulary.left.tolist())
    ]
    heads[END] = "]"
    offsets = map(str, range(reader.segment.shape.longest + 1))
    return Speller(
        [piece.encode() for piece in (*heads, *offsets)], [b"", b",", b"[", b"]],", b"]]"]
    )


_RENDERERS: dict[str, Renderer] = {
    "moses": _moses,
    "tokens": _tokens,
    "links": _links,
    "biwords": _biwords,
}
