"""How alike two sentences are, by an edit distance over their tokens.

A word that is added, dropped or replaced costs 1, and a punctuation mark a quarter. A word that
is only spelled otherwise (`file`, `files`, `File`) costs the share of its letters that differ.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from rapidfuzz.distance import Levenshtein

from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.store.segment import Span
from bitextidx.text.folding import fold
from bitextidx.text.tokens import split

_PUNCTUATION = 0.25
_STYLE = 0.1  # the same word but for its case or typography
_RESPELLED = 0.34  # words that differ in more of their letters than this are different words


class Sentence:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = split(text)
        self.forms = list(map(fold, self.tokens))
        self.weights = [_PUNCTUATION if is_punctuation(token) else 1 for token in self.tokens]

    @cached_property
    def folded(self) -> list[str]:
        """The tokens of the folded text. Folding can move their bounds, as in Thai."""
        return split(fold(self.text))

    @cached_property
    def spans(self) -> list[Span]:
        spans, end = [], 0
        for token in self.tokens:
            start = self.text.index(token, end)
            end = start + len(token)
            spans.append((start, end))
        return spans


@dataclass(frozen=True)
class Comparison:
    similarity: int
    """In percent, rounded down. Only the same text has 100."""
    asked: list[int]
    """The tokens of the one sentence that differ."""
    stored: list[int]


def estimate(asked: Sentence, text: str) -> float:
    """The similarity if every token that differs cost 1, which is much quicker to tell."""
    return 100 * Levenshtein.normalized_similarity(asked.folded, split(fold(text)))


def compare(asked: Sentence, stored: Sentence) -> Comparison:
    cost = 0.0
    ours: list[int] = []
    theirs: list[int] = []
    for edit, first, stop, other_first, other_stop in Levenshtein.opcodes(
        asked.forms, stored.forms
    ).as_list():
        own, other = range(first, stop), range(other_first, other_stop)
        if edit in ("insert", "delete"):
            cost += sum(asked.weights[first:stop]) + sum(stored.weights[other_first:other_stop])
            ours += own
            theirs += other
        elif asked.tokens[first:stop] != stored.tokens[other_first:other_stop]:
            for a, b in zip(own, other, strict=True):
                if asked.tokens[a] != stored.tokens[b]:
                    weight = max(asked.weights[a], stored.weights[b])
                    cost += weight * _difference(asked.forms[a], stored.forms[b])
                    ours.append(a)
                    theirs.append(b)
    if asked.text.strip() == stored.text.strip():
        return Comparison(100, ours, theirs)
    share = 1 - cost / max(sum(asked.weights), sum(stored.weights))
    return Comparison(min(max(int(round(100 * share, 6)), 0), 99), ours, theirs)


def _difference(one: str, other: str) -> float:
    """Another number is another word, however few of its digits differ."""
    if one == other:
        return _STYLE
    if one.isdigit() or other.isdigit():
        return 1
    return Levenshtein.normalized_distance(one, other, score_cutoff=_RESPELLED)
