"""Finds the pairs that an index, or an earlier part of the input, holds already."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from xxhash import xxh3_128_digest

from bitextidx.arrays import Booleans, Int64s
from bitextidx.formats.batch import Batch
from bitextidx.progress import Progress
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.snapshot import Snapshot
from bitextidx.store.walk import selected, stretches
from bitextidx.text.tokens import encode_sentences

_KEY = np.dtype("S16")


@dataclass(frozen=True)
class Duplicates:
    is_new: Booleans
    """For each pair of the batches, whether it is the first with exactly its two texts."""
    originals: dict[str, tuple[str, ...]]
    """For an origin of the batches, the other origins that have the first of some of its pairs."""


def find(
    batches: Iterable[Batch], snapshot: Snapshot, ignored: Container[str], progress: Progress
) -> Duplicates:
    """Read the index through once, but for the `ignored` origins. Memory follows the batches."""
    origins: dict[str, int] = {}
    pieces, numbers = [], []
    for batch in batches:
        pieces.append(_keys(*encode_sentences(batch.sources), *encode_sentences(batch.targets)))
        numbers.append(origins.setdefault(batch.origin, len(origins)))
    if not pieces:
        return Duplicates(np.zeros(0, np.bool_), {})
    owners = np.repeat(numbers, list(map(len, pieces)))
    keys, firsts, key_of = np.unique(np.concatenate(pieces), return_index=True, return_inverse=True)
    original_of = owners[firsts]
    is_new = np.zeros(len(owners), np.bool_)
    is_new[firsts] = True
    done = 0
    for stretch in stretches(snapshot):
        if stretch.run.origin not in ignored:
            bitext = stretch.read(links=False)
            stored = _keys(
                *stretch.detokenize(LEFT, bitext.left), *stretch.detokenize(RIGHT, bitext.right)
            )
            places = np.searchsorted(keys, stored).clip(max=len(keys) - 1)
            places = places[keys[places] == stored]
            is_new[firsts[places]] = False
            original_of[places] = origins.setdefault(stretch.run.origin, len(origins))
        done += stretch.run.pairs
        progress("comparing", done, len(snapshot))
    names = list(origins)
    originals: dict[str, tuple[str, ...]] = {}
    for couple in np.unique(owners * len(names) + original_of[key_of]).tolist():
        owner, original = (names[number] for number in divmod(couple, len(names)))
        if owner != original:
            originals[owner] = (*originals.get(owner, ()), original)
    return Duplicates(is_new, originals)


def keep(batches: Iterable[Batch], wanted: Booleans) -> Iterator[Batch]:
    """The wanted pairs. Batches with links break at each gap, so that line numbers stay true."""
    start = 0
    for batch in batches:
        own = wanted[start : start + len(batch.sources)]
        start += len(own)
        if batch.links is None:
            yield selected(batch, np.flatnonzero(own).tolist())
            continue
        edges = np.flatnonzero(np.diff(own, prepend=False, append=False))
        for first, stop in edges.reshape(-1, 2).tolist():
            yield replace(selected(batch, range(first, stop)), links_line=batch.links_line + first)


def _keys(
    left: bytes, left_starts: Int64s, right: bytes, right_starts: Int64s
) -> np.ndarray[Any, Any]:
    spans = zip(pairwise(left_starts.tolist()), pairwise(right_starts.tolist()), strict=True)
    # No UTF-8 holds the byte FF, so it tells where the source ends.
    digests = [xxh3_128_digest(left[a:b] + b"\xff" + right[c:d]) for (a, b), (c, d) in spans]
    return np.frombuffer(b"".join(digests), _KEY)
