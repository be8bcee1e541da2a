"""The pairs that a build starts from: in files, or in a Python iterable."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from bitextidx.archive.unpacking import CONTAINER
from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.formats.reader import check_lengths
from bitextidx.formats.reading import Reading, read

StrPath = str | os.PathLike[str]

_BATCH_PAIRS = 1000


def read_files(paths: StrPath | Sequence[StrPath], **options: Any) -> Reading:
    """`formats.reading.read`, for one path or several."""
    return read(
        [paths] if isinstance(paths, str | os.PathLike) else list(paths),
        containers=[CONTAINER],
        **options,
    )


def batches_of(pairs: Iterable[Sequence[str]], origin: str, *, tokenized: bool) -> Iterator[Batch]:
    numbered = enumerate(pairs, 1)
    while some := list(islice(numbered, _BATCH_PAIRS)):
        sources, targets = map(list, zip(*(_checked(origin, *item) for item in some), strict=True))
        for side in (sources, targets):
            check_lengths(origin, side, some[0][0])
        yield Batch(origin, sources, targets, tokenized)


def _checked(origin: str, number: int, pair: Any) -> tuple[str, str]:
    sides = tuple(pair) if isinstance(pair, Iterable) and not isinstance(pair, str | dict) else ()
    if len(sides) != 2 or not all(isinstance(side, str) for side in sides):
        raise BitextError(
            f"{origin}, pair {number}: expected two strings (source, target), found {pair!r:.80}"
        )
    return sides[0], sides[1]
