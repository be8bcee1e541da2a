"""Hits by the dates of their pairs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from bitextidx.arrays import Int64s, starts_of
from bitextidx.store.metadata.dates import NO_DATE

if TYPE_CHECKING:
    from bitextidx.search.scan.hits import Hits, Key


def newest_first(found: list[Hits], skip: int) -> Iterator[tuple[Hits, Key]]:
    """Every hit from the `skip`-th on. Among equal dates, or none, the last stored is first."""
    if not found:
        return
    dates = list(map(_dates, found))
    starts = starts_of(np.array(list(map(len, dates))))
    for place in np.argsort(np.concatenate(dates), kind="stable")[::-1][skip:]:
        which = int(np.searchsorted(starts, place, "right")) - 1
        yield found[which], found[which].keys()[place - starts[which]]


def _dates(hits: Hits) -> Int64s:
    if not hits.part.has_meta:
        return np.full(len(hits), NO_DATE)
    dates: Int64s = np.asarray(hits.part.metadata.dates)[hits.pairs()]
    return dates
