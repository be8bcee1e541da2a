"""The term pairs of an index, ranked by association."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from bitextidx.arrays import Floats, Integers
from bitextidx.phrases.sorting import group_starts, sort_on_disk
from bitextidx.progress import Progress, silent
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.segment import Span, StoredPair
from bitextidx.store.snapshot import Snapshot
from bitextidx.terms import candidates
from bitextidx.terms.word_classes import WordClasses, is_unspaced
from bitextidx.text.folding import fold

Records = np.ndarray[Any, np.dtype[np.void]]
_Words = tuple[str, ...]

_REACH = 400  # characters
_FRAGMENT = 0.8
"""A multiword term is a fragment if one longer term accounts for this share of its uses."""
_CHARACTERS = 0.55
"""The same for characters, where links often miss the rest of the word."""
_IDIOM = 0.85
"""A pair that lost a function word in this share of its uses needs it: `however`, `sin embargo`."""


@dataclass(frozen=True)
class Term:
    """An entry of a glossary."""

    source: str
    target: str
    count: int
    confidence: float
    """Dice's coefficient: 1 if neither side ever occurs without the other."""
    association: float
    """Dunning's log-likelihood ratio, which grows with the evidence too."""
    pair: int
    source_example: str
    target_example: str


def find_terms(
    snapshot: Snapshot,
    *,
    side: int = LEFT,
    min_count: int,
    min_confidence: float,
    scratch: Path | None = None,
    progress: Progress = silent,
) -> list[Term]:
    """The glossary from the language of `side` to the other, strongest first."""
    classes = WordClasses(snapshot)
    examples, counts = _candidates(snapshot, classes, min_count, scratch, progress)
    totals = _totals(snapshot, classes, examples["terms"], progress)
    confidences, associations = strength(counts, *totals.T, snapshot=snapshot)
    found = []
    read_pair = lru_cache(1)(partial(_read_pair, snapshot))
    rows = np.flatnonzero(confidences >= min_confidence)
    for row in rows[np.argsort(examples["pair"][rows])].tolist():
        texts, terms, words = _spell(read_pair(int(examples["pair"][row])), examples[row])
        term = Term(
            source=terms[side],
            target=terms[1 - side],
            count=int(counts[row]),
            confidence=float(confidences[row]),
            association=float(associations[row]),
            pair=int(examples["pair"][row]),
            source_example=texts[side],
            target_example=texts[1 - side],
        )
        found.append((term, words[LEFT], words[RIGHT]))
    return ranked(list(_without_fragments(found)))


def excerpt(text: str, spans: Sequence[Span]) -> str:
    """The text as an example: whole, unless it reaches very far from the `spans`."""
    start, end = max(spans[0][0] - _REACH, 0), spans[-1][1] + _REACH
    return "…" * (start > 0) + text[start:end] + "…" * (end < len(text))


def ranked(terms: list[Term]) -> list[Term]:
    return sorted(terms, key=lambda term: (-term.association, term.source, term.target))


def strength(
    together: Integers, sources: Integers, targets: Integers, *, snapshot: Snapshot
) -> tuple[Floats, Floats]:
    """The confidence and the association of terms, from their counts together and in all."""
    tokens = sum(max(map(part.segment.tokens, (LEFT, RIGHT))) for part in snapshot.parts)
    sources, targets = np.maximum(sources, together), np.maximum(targets, together)

    def entropy(*cells: Integers | int) -> Floats:
        counts = np.maximum(np.broadcast_arrays(*cells), 1)
        total: Floats = (counts * np.log(counts)).sum(axis=0)
        return total

    neither = tokens - sources - targets + together
    cells = entropy(together, sources - together, targets - together, neither, tokens)
    margins = entropy(sources, tokens - sources, targets, tokens - targets)
    return 2 * together / (sources + targets), np.maximum(2 * (cells - margins), 0)


def _candidates(
    snapshot: Snapshot,
    classes: WordClasses,
    min_count: int,
    scratch: Path | None,
    progress: Progress,
) -> tuple[Records, Integers]:
    """For each term pair that is frequent enough, its best occurrence and its count."""
    word_pairs: Counter[tuple[int, ...]] = Counter()

    def rows() -> Iterator[Integers]:
        done = 0
        for source in candidates.readers(snapshot, classes):
            terms, counts = candidates.word_pairs(source)
            for key, count in zip(map(tuple, terms.tolist()), counts.tolist(), strict=True):
                word_pairs[key] += count
            for first, bitext in source.stretches(links=True):
                yield from candidates.occurrences(source, first, bitext)
                done += len(bitext.left)
                progress("finding terms", done, len(snapshot))

    all_examples = [np.empty(0, candidates.OCCURRENCE)]
    all_counts: list[Integers] = [np.empty(0, np.int64)]
    for block, _ in sort_on_disk(rows(), columns=5, group=4, folder=scratch):
        examples, counts = _best_of_each(block)
        single = np.flatnonzero((examples["sizes"] == 1).all(axis=1))
        linked = np.array([word_pairs[tuple(key)] for key in examples["terms"][single].tolist()])
        # Two words that are mostly linked as pieces of something longer are no entry.
        counts[single] = linked * (2 * counts[single] >= linked)
        frequent = counts >= max(min_count, 1)
        all_examples.append(examples[frequent])
        all_counts.append(counts[frequent])
    return np.concatenate(all_examples), np.concatenate(all_counts)


def _best_of_each(block: Integers) -> tuple[Records, Integers]:
    """Of each term pair, the best example in the commonest spelling, and the count."""
    found = block.view(candidates.OCCURRENCE).ravel()
    terms, spellings = group_starts(block, 4), group_starts(block, 5)
    # The first word of a sentence says little about capitals.
    votes = np.add.reduceat(np.where(found["starts"].all(axis=1), 10, 1), spellings[:-1])
    term_numbers = np.repeat(np.arange(len(terms) - 1), np.diff(terms))
    order = np.lexsort(
        (found["pair"], found["penalty"], -np.repeat(votes, np.diff(spellings)), term_numbers)
    )
    counts = np.diff(terms)
    idiom = np.add.reduceat(found["cut"], terms[:-1], dtype=np.int64) >= _IDIOM * (counts + 1)
    return found[order[terms[:-1]]][~idiom], counts[~idiom]


def _totals(
    snapshot: Snapshot, classes: WordClasses, terms: Integers, progress: Progress
) -> Integers:
    """How often each side of each term pair occurs in all."""
    distinct = [np.unique(terms[:, side], return_inverse=True) for side in (LEFT, RIGHT)]
    totals = np.zeros(terms.shape, np.int64)
    done = 0
    for source in candidates.readers(snapshot, classes):
        for _, bitext in source.stretches(links=False):
            for side, text in enumerate((bitext.left, bitext.right)):
                hashes, places = distinct[side]
                totals[:, side] += candidates.count_terms(text, source.words[side], hashes)[places]
            done += len(bitext.left)
            progress("counting terms", done, len(snapshot))
    return totals


def _read_pair(snapshot: Snapshot, number: int) -> StoredPair:
    located = snapshot.locate(number)
    assert located is not None
    part, place = located
    return part.segment.pair(place)


def _spell(pair: StoredPair, example: np.void) -> tuple[list[str], list[str], list[_Words]]:
    """By side: the sentences, the terms as they are written there, and their folded words."""
    texts, terms, words = [], [], []
    for text, tokens, start, size in zip(
        pair.texts, pair.tokens, example["starts"].tolist(), example["sizes"].tolist(), strict=True
    ):
        spans = tokens[start : start + size]
        texts.append(excerpt(text, spans))
        terms.append(" ".join(text[spans[0][0] : spans[-1][1]].split()))
        words.append(tuple(fold(text[low:high]) for low, high in spans))
    return texts, terms, words


def _without_fragments(found: list[tuple[Term, _Words, _Words]]) -> Iterator[Term]:
    """Drops `Committee on Economic`, which is nearly always part of one longer name.

    A whole word is a fragment only of a term with the same translation.
    """
    by_left = defaultdict(list)
    for term, left, right in found:
        by_left[left].append((term, right))
    fragments = set()
    for whole, left, right in found:
        for piece in _pieces(left) & by_left.keys():
            for term, translation in by_left[piece]:
                of_word = is_unspaced(translation[0] if piece == left else piece[0])
                if (
                    term is not whole
                    and whole.count >= (_CHARACTERS if of_word else _FRAGMENT) * term.count
                    and translation in _pieces(right)
                    and (piece == left or translation == right or _are_open(piece, translation))
                ):
                    fragments.add(term)
    return (term for term, _, _ in found if term not in fragments)


def _are_open(*sides: _Words) -> bool:
    return all(len(words) > 1 or is_unspaced(words[0]) for words in sides)


def _pieces(words: _Words) -> set[_Words]:
    return {words[start:stop] for start, stop in combinations(range(len(words) + 1), 2)}
