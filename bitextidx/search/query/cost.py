"""How many hits a request may have to go through, told from the stored counts before it runs."""

from __future__ import annotations

from bitextidx.search.query.syntax import parse
from bitextidx.search.searcher import Searcher
from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.text.folding import plain
from bitextidx.text.tokens import split

HEAVY = 3000
"""From this many hits on, a request takes long enough for others to notice."""

_SHORTEST_PREFIX = 3  # with fewer letters before a star, even listing the words is heavy


def query_cost(searcher: Searcher, text: str, *, exact: bool, any_order: bool = False) -> int:
    """The count of the query's rarest word, in the language where that is higher."""
    slots = parse(text, exact=exact, any_order=any_order).slots
    return max(
        min(
            (
                sum(_choice_cost(searcher, side, choice, exact) for choice in slot.choices)
                for slot in slots
                if exact or "*" not in slot.choices
            ),
            default=HEAVY,
        )
        for side in searcher.sides(None)
    )


def sentence_cost(searcher: Searcher, text: str, lang: str | None) -> int:
    """The counts of the rarest third of the words, which `match` always looks up."""
    tokens = set(split(text))
    words = [token for token in tokens if not is_punctuation(token)] or tokens
    return max(
        sum(sorted(word_count(searcher, side, word) for word in words)[: len(words) // 3 + 2])
        for side in searcher.sides(lang)
    )


def word_count(searcher: Searcher, side: int, token: str, *, prefix: bool = False) -> int:
    """How often a word occurs in any spelling, or with `prefix` the words that start so."""
    form = plain(token)
    total = 0
    for part, own, _ in searcher.parts(side):
        segment = part.segment
        words = segment.words[own]
        numbers = [n for _, n in words.starting_with(form)] if prefix else words.with_plain(form)
        if numbers:
            with segment.guard:
                total += sum([segment.structures.count(own, number) for number in numbers])
    return total


def _choice_cost(searcher: Searcher, side: int, choice: str, exact: bool) -> int:
    if exact or "*" not in choice:
        return min((word_count(searcher, side, token) for token in split(choice)), default=0)
    *_, prefix = "", *split(choice.partition("*")[0])
    if len(prefix) < _SHORTEST_PREFIX:
        return HEAVY
    return word_count(searcher, side, prefix, prefix=True)
