"""Fresh query time: distinct phrases, each asked once, of us and of tantivy in turns.

So no cache of answers helps either, and both meet the same machine.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import bitextidx
from benchmarks.engines import PAGE, Tantivy
from benchmarks.workload import Corpus

PHRASES = 1000
WARMING_PHRASES = 300  # others, which both engines are asked first


@dataclass
class FreshTimes:
    """Milliseconds, for each phrase."""

    phrases: list[str]
    tantivy: list[float] = field(default_factory=list)
    hits: list[float] = field(default_factory=list)
    """The number of hits, and a page of them with both sides' text."""
    whole: list[float] = field(default_factory=list)
    """That, and the leading entries of the ranked list."""


def fresh_times(
    corpus: Corpus, side: int, clock: Callable[[], float] = time.perf_counter
) -> FreshTimes:
    phrases = corpus.distinct_queries(side, PHRASES + WARMING_PHRASES)
    peer = Tantivy(corpus)
    with bitextidx.open(corpus.index) as index:
        lang = index.languages[side]
        for times in (FreshTimes(phrases[PHRASES:]), FreshTimes(phrases[:PHRASES])):
            for phrase in times.phrases:
                start = clock()
                peer.search(phrase, side)
                theirs = clock()
                result = index.spot(phrase, lang=lang, limit=PAGE)
                page = [(hit.source, hit.target) for hit in result.hits]
                hits = clock()
                leading = result.translations[:PAGE]
                if not page or len(leading) + result.unspotted == 0:
                    raise RuntimeError(f"'{phrase}' is in {corpus.name}, and was not found")
                del result, page, leading  # freeing the answer is part of its time
                whole = clock()
                times.tantivy.append(1000 * (theirs - start))
                times.hits.append(1000 * (hits - theirs))
                times.whole.append(1000 * (whole - theirs))
    return times
