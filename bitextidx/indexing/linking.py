"""A chunk's text becomes tokens with links: those supplied, or the aligner's."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from bitextidx.align import aligner, pharaoh
from bitextidx.align.links import Links
from bitextidx.arrays import starts_of
from bitextidx.indexing.chunks import Chunk
from bitextidx.progress import Progress
from bitextidx.store.bulk import Bitext
from bitextidx.text.tokens import Text, tokenize_bytes


def tokenize_chunk(chunk: Chunk, jobs: int) -> tuple[Text, Text]:
    with ThreadPoolExecutor(min(jobs, 2)) as pool:
        left, right = pool.map(
            lambda side: tokenize_bytes(side.data, side.starts, tokenized=chunk.tokenized),
            chunk.sides,
        )
    return left, right


def link(chunk: Chunk, model: aligner.Model | None, jobs: int, progress: Progress) -> Bitext:
    progress("tokenizing", 0, 1)
    left, right = tokenize_chunk(chunk, jobs)
    progress("tokenizing", 1, 1)
    if chunk.links:
        return Bitext(left, right, _parsed(chunk, left, right))
    return Bitext(
        left, right, aligner.align(left, right, model=model, jobs=jobs, progress=progress)
    )


def _parsed(chunk: Chunk, left: Text, right: Text) -> Links:
    pieces, first = [], 0
    for supplied in chunk.links:
        stop = first + len(supplied.lines)
        sides = (left.between(first, stop), right.between(first, stop))
        pieces.append(
            pharaoh.parse(
                supplied.lines, *sides, file=supplied.file, first_line=supplied.first_line
            )
        )
        first = stop
    return Links(
        np.concatenate([piece.left for piece in pieces]),
        np.concatenate([piece.right for piece in pieces]),
        starts_of(np.concatenate([np.diff(piece.starts) for piece in pieces])),
    )
