"""Groups the sentences of two languages that are shown at the same time."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from bitextidx.formats.readers.subtitles.sentences import Passage

_LEAST_SHARE = 0.4
"""Of a sentence's time, that its counterpart must share. Less is a neighbour's spill."""
_NEIGHBOURS = 8
"""How many sentences on either side of its start are looked at for a counterpart."""


def groups(
    sources: Sequence[Passage], targets: Sequence[Passage]
) -> Iterator[tuple[list[Passage], list[Passage]]]:
    """Every sentence once, in order. A group lacks one side if a sentence has no counterpart.

    Each sentence is linked to the one of the other language that it overlaps most, and a group is
    what the links connect.
    """
    parents = list(range(len(sources) + len(targets)))

    def root(node: int) -> int:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    links = [*_links(sources, targets), *((s, t) for t, s in _links(targets, sources))]
    for source, target in links:
        parents[root(len(sources) + target)] = root(source)
    found: dict[int, tuple[list[Passage], list[Passage]]] = {}
    for node, passage in enumerate([*sources, *targets]):
        found.setdefault(root(node), ([], []))[node >= len(sources)].append(passage)
    return iter(found.values())


def _links(own: Sequence[Passage], others: Sequence[Passage]) -> Iterator[tuple[int, int]]:
    starts = [other.start for other in others]
    for number, passage in enumerate(own):
        middle = bisect_left(starts, passage.start)
        near = range(max(middle - _NEIGHBOURS, 0), min(middle + _NEIGHBOURS, len(others)))
        shared = {
            each: min(passage.end, others[each].end) - max(passage.start, others[each].start)
            for each in near
            if others[each].is_sound == passage.is_sound
        }
        best = max(shared, key=shared.__getitem__, default=None)
        if best is not None and shared[best] >= _LEAST_SHARE * (passage.end - passage.start):
            yield number, best
