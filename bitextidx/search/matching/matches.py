"""The stored sentences most like a given one: a translation memory's fuzzy matches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

import numpy as np

from bitextidx.errors import BitextError
from bitextidx.search.matching.candidates import candidates
from bitextidx.search.matching.similarity import Comparison, Sentence, compare, estimate
from bitextidx.search.records import Spans
from bitextidx.search.searcher import Searcher
from bitextidx.store.segment import Span, StoredPair
from bitextidx.store.snapshot import Part, Snapshot

_GOOD = 75  # with a match as good as this in the first language, the second is not tried
_SPARE = 20  # distinct candidates that are compared, beyond twice as many as were asked for
_MOST_COPIES = 1000  # candidates that are read, beyond those, in search of distinct ones
_SLACK = 20  # how far, in percent, an estimate from whole tokens may fall short of the similarity


@dataclass(frozen=True, slots=True)
class Match:
    """A stored pair whose source is like the sentence. Spans mark the words that differ."""

    pair: int
    origin: str
    similarity: int
    """In percent. Only the same text has 100."""
    query_spans: Spans
    source: str
    source_spans: Spans
    target: str
    target_spans: Spans
    """The words linked to those that differ: what a translator has to revise."""
    copies: int
    """How many identical pairs this one stands for."""


@dataclass(frozen=True, slots=True)
class Matches:
    """The answer to `match`: a sequence of matches, the best first."""

    query: str
    source_lang: str
    target_lang: str
    matches: list[Match]

    def __len__(self) -> int:
        return len(self.matches)

    def __iter__(self) -> Iterator[Match]:
        return iter(self.matches)

    def __getitem__(self, place: int) -> Match:
        return self.matches[place]

    def to_json(self) -> dict[str, Any]:
        """The object that `match --json` prints."""
        return {
            "query": self.query,
            "from": self.source_lang,
            "to": self.target_lang,
            "matches": [asdict(match) for match in self.matches],
        }


def match(
    searcher: Searcher, text: str, *, lang: str | None, limit: int | None, min_similarity: int
) -> Matches:
    if not isinstance(text, str):
        raise BitextError(f"a sentence is a string, not {type(text).__name__}")
    if not (isinstance(min_similarity, int | float) and 0 <= min_similarity <= 100):
        raise BitextError(f"min_similarity is a percentage, 0 to 100, not {min_similarity!r}")
    sentence = Sentence(text)
    if not sentence.tokens:
        raise BitextError("the sentence is empty. Give one to find the like of.")
    languages = searcher.snapshot.languages
    answers = []
    for side in searcher.sides(lang):
        found = _match_side(searcher.snapshot, side, sentence, limit, min_similarity)
        answers.append(Matches(text, languages[side], languages[1 - side], found))
        if _best(answers[-1]) >= _GOOD:
            break
    return max(answers, key=_best)


def _best(matches: Matches) -> int:
    return matches[0].similarity if matches else -1


def _match_side(
    snapshot: Snapshot, side: int, sentence: Sentence, limit: int | None, least: int
) -> list[Match]:
    enough = None if limit is None else 2 * limit + _SPARE
    roughly = least - max(_SLACK, 200 // len(sentence.tokens))  # two tokens' worth, at the least
    likely = _likeliest(snapshot, side, sentence.text, roughly)
    firsts: dict[tuple[str, str], tuple[Part, int, StoredPair]] = {}
    copies: Counter[tuple[str, str]] = Counter()
    for part, pair in islice(likely, enough and enough + _MOST_COPIES):
        stored = part.segment.pair(pair)
        firsts.setdefault(stored.texts, (part, pair, stored))
        copies[stored.texts] += 1
        if len(firsts) == enough:
            break

    near = [texts for texts in firsts if estimate(sentence, texts[side]) >= roughly]
    sources = {texts[side]: Sentence(texts[side]) for texts in near}
    comparisons = {text: compare(sentence, source) for text, source in sources.items()}
    kept = [texts for texts in near if comparisons[texts[side]].similarity >= least]
    kept.sort(key=lambda texts: (-comparisons[texts[side]].similarity, -copies[texts]))
    return [
        _show(*firsts[t], side, sentence, sources[t[side]], comparisons[t[side]], copies[t])
        for t in kept[:limit]
    ]


def _likeliest(snapshot: Snapshot, side: int, text: str, least: int) -> Iterator[tuple[Part, int]]:
    """The candidates of all segments, by how much they have in common with the text."""
    found = [candidates(part.segment, side, text) for part in snapshot.parts]
    if not found:
        return
    parts = np.repeat(np.arange(len(found)), [len(pairs) for pairs, _ in found])
    pairs, shares = map(np.concatenate, zip(*found, strict=True))
    kept = np.flatnonzero(100 * shares >= least)
    for place in kept[np.argsort(-shares[kept], kind="stable")]:
        yield snapshot.parts[parts[place]], int(pairs[place])


def _show(
    part: Part,
    pair: int,
    stored: StoredPair,
    side: int,
    sentence: Sentence,
    source: Sentence,
    comparison: Comparison,
    copies: int,
) -> Match:
    differing = _runs(source.spans, comparison.stored)
    # By their spans, as a corpus that someone else tokenized has other tokens than ours.
    changed = {
        token
        for token, (start, end) in enumerate(stored.tokens[side])
        if any(start < stop and first < end for first, stop in differing)
    }
    linked = sorted({link[1 - side] for link in stored.links if link[side] in changed})
    return Match(
        *part.identify(pair),
        similarity=comparison.similarity,
        query_spans=_runs(sentence.spans, comparison.asked),
        source=source.text,
        source_spans=differing,
        target=stored.texts[1 - side],
        target_spans=_runs(stored.tokens[1 - side], linked),
        copies=copies,
    )


def _runs(spans: list[Span], tokens: Iterable[int]) -> Spans:
    """One span for each run of consecutive tokens."""
    runs: list[Span] = []
    last = None
    for token in tokens:
        start = runs.pop()[0] if last == token - 1 else spans[token][0]
        runs.append((start, spans[token][1]))
        last = token
    return tuple(runs)
