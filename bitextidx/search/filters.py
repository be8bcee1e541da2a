"""Narrows a query's hits by their origin, by the other side's text, or by their translation."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from bitextidx.search.query.syntax import parse
from bitextidx.search.scan.hits import PAIR, Hits
from bitextidx.search.spotting.ranking import Ranking


@dataclass(frozen=True)
class Filters:
    with_: str | None = None
    without: str | None = None
    translation: str | None = None
    origin: str | None = None

    def apply(self, found: list[Hits], function_words: Container[str], *, exact: bool) -> None:
        if self.origin is not None:
            for hits in found:
                _keep_origin(hits, self.origin)
        for text, wanted in ((self.with_, True), (self.without, False)):
            if text is not None:
                query = parse(text, exact=exact)
                for hits in filter(len, found):
                    pairs = Hits(hits.part, 1 - hits.side, query).rows()[:, PAIR]
                    hits.keep(np.isin(hits.rows()[:, PAIR], pairs) == wanted)
        if self.translation is not None:
            chosen = Ranking(found, function_words).choose(self.translation)
            for hits, wanted_hits in zip(found, chosen, strict=True):
                hits.keep(wanted_hits)


def origin_matches(origin: str, glob: str) -> bool:
    """By its whole name or by its last part, as the name itself or as a shell pattern."""
    return any(name == glob or fnmatchcase(name, glob) for name in (origin, origin.split("/")[-1]))


def _keep_origin(hits: Hits, glob: str) -> None:
    wanted = np.array([origin_matches(run.origin, glob) for run in hits.part.runs])
    if not wanted.all():
        runs = np.searchsorted(hits.part.run_starts, hits.rows()[:, PAIR], side="right") - 1
        hits.keep(wanted[runs])
