"""What a query's text asks for. docs/queries.md gives the syntax."""

from __future__ import annotations

import re
from typing import NamedTuple

from bitextidx.errors import BitextError
from bitextidx.text.tokens import split

LONGEST_GAP = 4
"""How many words `...` may stand for."""
MOST_WORDS = 500
MOST_GAPS = 4
MOST_WORDS_WITH_GAPS = 64 - MOST_GAPS * LONGEST_GAP  # a hit has 64 bits to mark what it skips

_ELLIPSES = ("...", "…")
_SYNTAX = re.compile(r"[*|…]|\.\.\.")
_BARS = re.compile(r" ?\| ?")


class Slot(NamedTuple):
    """What stands between two spaces."""

    choices: tuple[str, ...]
    skip: int = 0
    """How many words may come between the slot before and this one."""


class Query(NamedTuple):
    text: str
    exact: bool
    slots: tuple[Slot, ...]

    def refusal(self, cause: str) -> BitextError:
        return _refusal(self.text, cause)


def parse(text: str, *, exact: bool = False) -> Query:
    if not isinstance(text, str):
        raise BitextError(f"a query is a string, not {type(text).__name__}")
    tokens = split(text)
    if not tokens:
        raise BitextError("the query is empty. Give a word or a phrase to look for.")
    if len(tokens) > MOST_WORDS:
        raise _refusal(text, f"has {len(tokens)} words, and the most is {MOST_WORDS}. Shorten it.")
    chunks = split(text, tokenized=True)
    if exact or not _SYNTAX.search(text):
        return Query(text, exact, tuple([Slot((chunk,)) for chunk in chunks]))

    literally = "To find the sign itself, use --exact."
    chunks = _BARS.sub("|", " ".join(chunks)).split(" ")
    if chunks[0] in _ELLIPSES or chunks[-1] in _ELLIPSES:
        raise _refusal(text, f"is malformed: '...' needs a word on each side. {literally}")
    slots = []
    skip = 0
    for chunk in chunks:
        if chunk in _ELLIPSES:
            skip = LONGEST_GAP
            continue
        choices = chunk.split("|")
        if not all(map(split, choices)) and len(choices) > 1:
            raise _refusal(text, f"is malformed: '|' needs a word on each side. {literally}")
        slots.append(Slot(tuple(choices), skip))
        skip = 0
    if all(any(set(split(choice)) <= {"*"} for choice in slot.choices) for slot in slots):
        raise _refusal(text, f"is too broad: it matches any word. Add one. {literally}")
    gaps = sum(slot.skip > 0 for slot in slots)
    if gaps > MOST_GAPS or (gaps and len(tokens) > MOST_WORDS_WITH_GAPS):
        raise _refusal(
            text, f"is too broad: it may have {MOST_GAPS} gaps among {MOST_WORDS_WITH_GAPS} words."
        )
    return Query(text, exact, tuple(slots))


def _refusal(text: str, cause: str) -> BitextError:
    shown = text if len(text) <= 60 else text[:59] + "…"
    return BitextError(f"the query '{shown}' {cause}")
