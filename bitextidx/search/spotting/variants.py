"""Merges the spots that are one translation: `casa`, `Casa`, `casa ,` and `la casa`."""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import lru_cache

from bitextidx.search.scan.hits import Spot
from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.text.folding import fold

_TRIMS = [(1, 0), (0, 1), (1, 1), (2, 0), (0, 2)]  # tokens off the start and the end


def merge(
    spots: Sequence[Spot], counts: Sequence[int], function_words: Container[str]
) -> list[list[int]]:
    """Group the spots, by their places in `spots`. The commonest group comes first, and within
    a group the commonest spelling; ties keep their order. The empty spot is in no group.

    A spot joins a commoner one that it equals but for function words at the edge. Nothing joins
    through a third, or `a fin de` would reach `con el fin de` by way of `fin de`.
    """
    by_form: dict[Spot, list[int]] = {}
    for place, spot in enumerate(spots):
        if spot:
            by_form.setdefault(form_of(spot), []).append(place)

    def count(group: list[int]) -> int:
        return sum(map(counts.__getitem__, group))

    heads: dict[Spot, list[int]] = {}
    trimmed_heads: dict[Spot, list[tuple[Spot, Spot]]] = {}
    for form, places in sorted(by_form.items(), key=lambda item: -count(item[1])):
        places.sort(key=counts.__getitem__, reverse=True)
        trims = _trims(form)
        # Each candidate is a head, what the two have in common, and what only one of them has.
        candidates = [(core, core, edge) for core, edge in trims if core in heads] if trims else []
        if form in trimmed_heads:
            candidates += [(head, form, edge) for head, edge in trimmed_heads[form]]
        for head, core, edge in candidates:
            if _are_empty(edge, function_words) and not _are_empty(core, function_words):
                heads[head] += places
                break
        else:
            heads[form] = places
            for core, edge in trims:
                trimmed_heads.setdefault(core, []).append((form, edge))
    return sorted(heads.values(), key=count, reverse=True)


@lru_cache(4096)
def form_of(spot: Spot) -> Spot:
    """The spot folded, and without punctuation at its edges unless that is all it has."""
    words = [place for place, token in enumerate(spot) if not is_punctuation(token)]
    return tuple(map(fold, spot[words[0] : words[-1] + 1] if words else spot))


@lru_cache(4096)
def _trims(form: Spot) -> list[tuple[Spot, Spot]]:
    """The ways to take a word or two off the edges: what is left, and what was taken."""
    words = [place for place, token in enumerate(form) if not is_punctuation(token)]
    trims = []
    for start, end in _TRIMS:
        if start + end < len(words):
            first, stop = words[start], words[-1 - end] + 1
            trims.append((form[first:stop], form[:first] + form[stop:]))
    return trims


def _are_empty(tokens: Spot, function_words: Container[str]) -> bool:
    return all(is_punctuation(token) or token in function_words for token in tokens)
