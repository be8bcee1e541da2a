"""eflomal's links for a gold set. It is slow, so they are kept beside the corpora."""

from __future__ import annotations

import json
import os
import tempfile
from itertools import product
from pathlib import Path

from benchmarks.gold import GoldSet, Link, read_links


def run(gold: GoldSet, prefix: int) -> tuple[list[set[Link]], list[set[Link]], float]:
    """The links of each direction, and the CPU seconds. Words are cut to `prefix` unless 0."""
    kept = Path(os.environ["BITEXTIDX_CORPORA"], "eflomal", f"{gold.name}-{prefix}.json")
    if not kept.exists():
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(json.dumps(_align(gold, prefix)))
    forward, backward, seconds = json.loads(kept.read_text())
    return list(map(read_links, forward)), list(map(read_links, backward)), seconds


def _align(gold: GoldSet, prefix: int) -> tuple[list[str], list[str], float]:
    import eflomal

    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "forward"), Path(folder, "backward")
        before = sum(os.times()[:4])
        aligner = eflomal.Aligner(source_prefix_len=prefix, target_prefix_len=prefix)
        aligner.align(gold.left, gold.right, *map(str, paths))
        seconds = sum(os.times()[:4]) - before
        forward, backward = (path.read_text().splitlines() for path in paths)
    return forward, backward, seconds


def grow_diag_final_and(forward: set[Link], backward: set[Link]) -> set[Link]:
    """The usual way to join two directions (Koehn, Och and Marcu 2003)."""
    links = forward & backward

    def free_ends(link: Link) -> int:
        return sum(all(link[side] != other[side] for other in links) for side in (0, 1))

    size = -1
    while size < len(links):
        size = len(links)
        for i, j in sorted((forward | backward) - links):
            neighbours = product((i - 1, i, i + 1), (j - 1, j, j + 1))
            if free_ends((i, j)) and not links.isdisjoint(neighbours):
                links.add((i, j))
    for link in sorted(forward) + sorted(backward):
        if free_ends(link) == 2:
            links.add(link)
    return links
