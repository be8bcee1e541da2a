"""What a search gives back, and its JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

Spans = tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True)
class Translation:
    """One entry of the ranked list."""

    text: str
    count: int

    def to_json(self) -> dict[str, Any]:
        return {"text": self.text, "count": self.count}


@dataclass(frozen=True, slots=True)
class Hit:
    """One occurrence of a query. Spans are `[start, end)` in the text beside them."""

    pair: int
    position: str
    origin: str
    source: str
    source_spans: Spans
    target: str
    target_spans: Spans
    translation: str
    """The text under `target_spans`. Empty if the hit has no spot."""
    copies: int = 1
    """How many hits in identical pairs this one stands for."""

    def to_json(self) -> dict[str, Any]:
        return {
            "pair": self.pair,
            "position": self.position,
            "origin": self.origin,
            "source": self.source,
            "source_spans": [list(span) for span in self.source_spans],
            "target": self.target,
            "target_spans": [list(span) for span in self.target_spans],
            "translation": self.translation,
            "copies": self.copies,
        }


def marked_pieces(text: str, spans: Spans) -> list[tuple[str, bool]]:
    """The text in pieces, each with whether it lies under a span."""
    cuts = [0, *(cut for span in spans for cut in span), len(text)]
    pieces = [(text[cuts[n] : cuts[n + 1]], n % 2 == 1) for n in range(len(cuts) - 1)]
    return [piece for piece in pieces if piece[0]]


def hit_rows(hits: Iterable[Hit]) -> Iterator[tuple[object, ...]]:
    """A header and a row for each hit, for a spreadsheet."""
    columns = ("pair", "position", "origin", "source", "target", "translation", "copies")
    yield columns
    yield from map(attrgetter(*columns), hits)
