"""How many hits a request may have to go through, told from the stored counts before it runs."""

from __future__ import annotations

from bitextidx.search.query.syntax import parse
from bitextidx.search.searcher import Searcher
from bitextidx.search.spotting.function_words import is_punctuation
from bitextidx.store.snapshot import Snapshot
from bitextidx.text.folding import plain
from bitextidx.text.tokens import split

HEAVY = 3000
"""From this many hits on, a request takes long enough for others to notice."""

_SHORTEST_PREFIX = 3  # with fewer letters before a star, even listing the words is heavy


def of_query(searcher: Searcher, text: str, *, exact: bool = False) -> int:
    """The count of the query's rarest word, in the language where that is higher."""
    slots = parse(text, exact=exact).slots
    return max(
        min(
            (
                sum(_of_choice(searcher.snapshot, side, choice, exact) for choice in slot.choices)
                for slot in slots
                if exact or "*" not in slot.choices
            ),
            default=HEAVY,
        )
        for side in searcher.sides(None)
    )


def of_sentence(searcher: Searcher, text: str, lang: str | None) -> int:
    """The counts of the rarest third of the words, which `match` always looks up."""
    tokens = set(split(text))
    words = [token for token in tokens if not is_punctuation(token)] or tokens
    return max(
        sum(sorted(_count(searcher.snapshot, side, word) for word in words)[: len(words) // 3 + 2])
        for side in searcher.sides(lang)
    )


def _of_choice(snapshot: Snapshot, side: int, choice: str, exact: bool) -> int:
    if exact or "*" not in choice:
        return min((_count(snapshot, side, token) for token in split(choice)), default=0)
    *_, prefix = "", *split(choice.partition("*")[0])
    return _count(snapshot, side, prefix, prefix=True) if len(prefix) >= _SHORTEST_PREFIX else HEAVY


def _count(snapshot: Snapshot, side: int, token: str, *, prefix: bool = False) -> int:
    form = plain(token)
    total = 0
    for segment in (part.segment for part in snapshot.parts):
        words = segment.words[side]
        numbers = [n for _, n in words.starting_with(form)] if prefix else words.with_plain(form)
        with segment.guard:
            total += sum(segment.structures.count(side, number) for number in numbers)
    return total
