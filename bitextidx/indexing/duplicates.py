"""Finds the pairs that an index, or an earlier part of the input, holds already."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import compress, pairwise
from typing import Any

import numpy as np
from xxhash import xxh3_128_digest

from bitextidx.arrays import Booleans, Int64s
from bitextidx.formats.batch import Batch
from bitextidx.progress import Progress
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.walk import stretches
from bitextidx.text.tokens import encode_sentences

_KEY = np.dtype("S16")


def find_new(batches: Iterable[Batch], snapshot: Snapshot, progress: Progress) -> Booleans:
    """For each pair of the batches, whether it is the first with exactly its two texts.

    The index is read through once. Memory follows the batches alone: 128 bits a pair.
    """
    pieces = [_keys(*encode_sentences(b.sources), *encode_sentences(b.targets)) for b in batches]
    if not pieces:
        return np.zeros(0, np.bool_)
    keys, firsts = np.unique(np.concatenate(pieces), return_index=True)
    is_new = np.zeros(sum(map(len, pieces)), np.bool_)
    is_new[firsts] = True
    done = 0
    for stretch in stretches(snapshot):
        bitext = stretch.read(links=False)
        stored = _keys(*stretch.spell(LEFT, bitext.left), *stretch.spell(RIGHT, bitext.right))
        places = np.searchsorted(keys, stored).clip(max=len(keys) - 1)
        is_new[firsts[places[keys[places] == stored]]] = False
        done += len(stored)
        progress("comparing", done, len(snapshot))
    return is_new


def keep(batches: Iterable[Batch], wanted: Booleans) -> Iterator[Batch]:
    """The wanted pairs. Batches with links break at each gap, so that line numbers stay true."""
    start = 0
    for batch in batches:
        own = wanted[start : start + len(batch.sources)]
        start += len(own)
        if batch.links is None:
            sources, targets = (list(compress(s, own)) for s in (batch.sources, batch.targets))
            yield replace(batch, sources=sources, targets=targets)
            continue
        edges = np.flatnonzero(np.diff(own, prepend=False, append=False))
        for first, stop in edges.reshape(-1, 2).tolist():
            yield replace(
                batch,
                sources=batch.sources[first:stop],
                targets=batch.targets[first:stop],
                links=batch.links[first:stop],
                links_line=batch.links_line + first,
            )


def _keys(
    left: bytes, left_starts: Int64s, right: bytes, right_starts: Int64s
) -> np.ndarray[Any, Any]:
    spans = zip(pairwise(left_starts.tolist()), pairwise(right_starts.tolist()), strict=True)
    # No UTF-8 holds the byte FF, so it tells where the source ends.
    digests = [xxh3_128_digest(left[a:b] + b"\xff" + right[c:d]) for (a, b), (c, d) in spans]
    return np.frombuffer(b"".join(digests), _KEY)
