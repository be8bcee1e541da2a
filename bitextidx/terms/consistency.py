"""How the terms of a user's list are translated, and where."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from rapidfuzz.distance import Prefix

from bitextidx.errors import BitextError
from bitextidx.formats import decoding
from bitextidx.formats.gathering import Gatherer
from bitextidx.formats.job import Job
from bitextidx.search.records import Hit
from bitextidx.search.searcher import Search, Searcher
from bitextidx.store.snapshot import Snapshot
from bitextidx.terms.glossary import Term, excerpt, ranked, strength
from bitextidx.terms.word_classes import CONTENT, WordClasses
from bitextidx.text.folding import fold, plain
from bitextidx.text.tokens import split

_GAP = "…"
_STEM = 0.6
"""Two words are forms of one if they begin alike for this share of the longer."""


@dataclass(frozen=True)
class Rendering:
    """One translation of a term."""

    text: str
    hits: list[Hit]


@dataclass(frozen=True)
class Usage:
    """One term of the list."""

    term: str
    total: int
    renderings: list[Rendering]
    """Most frequent first. Hits that have no content word for a translation are in none."""

    @property
    def is_inconsistent(self) -> bool:
        """Whether its translations differ by more than their endings."""
        return not all(_inflects(self.renderings[0].text, r.text) for r in self.renderings[1:])

    def to_json(self) -> dict[str, Any]:
        return {
            "term": self.term,
            "total": self.total,
            "inconsistent": self.is_inconsistent,
            "translations": [
                {"text": r.text, "count": len(r.hits), "positions": [h.position for h in r.hits]}
                for r in self.renderings
            ],
        }


class TermChecker:
    """Looks terms up as `spot` does, so its positions and counts can be followed up there."""

    def __init__(self, snapshot: Snapshot, side: int) -> None:
        self._snapshot, self._side = snapshot, side
        self._searcher, self._classes = Searcher(snapshot), WordClasses(snapshot)
        self._tokenized = any(part.segment.shape.tokenized for part in snapshot.parts)

    def usage(self, term: str) -> Usage:
        search = self._search(term, self._side)
        by_spot: dict[str, list[Hit]] = defaultdict(list)
        for hit in search.walk(order="corpus"):
            by_spot[hit.translation].append(hit)
        # Commonest first, so that each rendering takes the name of its commonest spelling.
        renderings: dict[tuple[str, ...], Rendering] = {}
        for spot, hits in sorted(by_spot.items(), key=lambda item: -len(item[1])):
            if text := self._trimmed(spot):
                key = tuple(map(fold, split(text)))
                renderings.setdefault(key, Rendering(text, [])).hits.extend(hits)
        for rendering in renderings.values():
            rendering.hits.sort(key=lambda hit: hit.pair)
        return Usage(term, search.total, sorted(renderings.values(), key=lambda r: -len(r.hits)))

    def glossary(
        self, usages: Iterable[Usage], *, min_count: int, min_confidence: float
    ) -> list[Term]:
        """The renderings that are good enough, as entries."""
        entries = (entry for usage in usages for entry in self._entries(usage, min_count))
        return ranked([entry for entry in entries if entry.confidence >= min_confidence])

    def _entries(self, usage: Usage, min_count: int) -> Iterator[Term]:
        for rendering in usage.renderings:
            count = len(rendering.hits)
            if count >= min_count and _GAP not in rendering.text:
                targets = self._search(rendering.text, 1 - self._side).total
                counts = np.array([[count], [usage.total], [targets]])
                (confidence,), (association,) = strength(*counts, snapshot=self._snapshot)
                example = min(rendering.hits, key=lambda hit: abs(len(hit.source) - 80))
                yield Term(
                    source=usage.term,
                    target=rendering.text,
                    count=count,
                    confidence=float(confidence),
                    association=float(association),
                    pair=example.pair,
                    source_example=excerpt(example.source, example.source_spans),
                    target_example=excerpt(example.target, example.target_spans),
                )

    def _search(self, term: str, side: int) -> Search:
        has_syntax = any(sign in term for sign in ("*", "|", "...", _GAP))
        return self._searcher.search(term, lang=self._snapshot.languages[side], exact=has_syntax)

    def _trimmed(self, spot: str) -> str:
        """The spot from its first content word to its last."""
        tokens = split(spot, tokenized=self._tokenized)
        content = np.flatnonzero(self._classes.of(1 - self._side, tokens) == CONTENT)
        if not len(content):
            return ""
        for token in tokens[: content[0]]:
            spot = spot.partition(token)[2]
        for token in tokens[: content[-1] : -1]:
            spot = spot.rpartition(token)[0]
        return " ".join(spot.split())


def read_terms(path: Path, job: Job) -> list[str]:
    """One term a line, up to any tab. Empty lines and those that start with `#` are skipped."""
    with Gatherer() as gatherer:
        lines = list(decoding.lines(gatherer.file(os.fspath(path)), job))
    terms = (" ".join(line.partition("\t")[0].split()) for line in lines)
    distinct = {fold(term): term for term in terms if split(term) and not term.startswith("#")}
    if not distinct:
        raise BitextError(f"{path}: the list has no terms. Write one a line.")
    return list(distinct.values())


def _inflects(first: str, second: str) -> bool:
    """Whether two translations have the same words but for their endings."""
    words, others = ([plain(word) for word in split(text)] for text in (first, second))
    return len(words) == len(others) and all(
        Prefix.normalized_similarity(word, other) >= _STEM
        for word, other in zip(words, others, strict=True)
    )
