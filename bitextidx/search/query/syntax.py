"""What a query's text asks for. docs/queries.md gives the syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from bitextidx.errors import QueryError
from bitextidx.text.tokens import split

LONGEST_GAP = 4
"""How many words `...` may stand for."""
MOST_WORDS = 500
MOST_GAPS = 4
MOST_WORDS_WITH_GAPS = 64 - MOST_GAPS * LONGEST_GAP  # a hit has 64 bits to mark what it skips
MOST_PHRASES = 16
"""In a query whose words may come in any order."""

_ELLIPSES = ("...", "…")
SIGNS = ("*", "|", *_ELLIPSES)
"""All that is syntax in a query."""

_QUOTES = '"“”„«»「」'
_SYNTAX = re.compile("|".join(map(re.escape, SIGNS)))
_BARS = re.compile(r" ?\| ?")
_QUOTED_OR_WORD = re.compile(rf"[{_QUOTES}]([^{_QUOTES}]+)[{_QUOTES}]|([^\s{_QUOTES}]+)")
_LONGEST_SHOWN = 60  # characters of a query that an error repeats


class Slot(NamedTuple):
    """What stands between two spaces."""

    choices: tuple[str, ...]
    skip: int = 0
    """How many words may come between the slot before and this one."""


class Query(NamedTuple):
    text: str
    exact: bool
    slots: tuple[Slot, ...]
    phrases: tuple[Query, ...] = ()
    """If there are any, a hit is a pair that has them all, in any order."""
    forms_of: Callable[[str], Sequence[str]] | None = None
    """The other forms that each word stands for too."""

    def inflected(self, forms_of: Callable[[str], Sequence[str]]) -> Query:
        phrases = tuple(phrase.inflected(forms_of) for phrase in self.phrases)
        return self._replace(phrases=phrases, forms_of=forms_of)

    def refusal(self, cause: str) -> QueryError:
        return _refusal(self.text, cause)


def has_syntax(text: str) -> bool:
    return _SYNTAX.search(text) is not None


def without_quotes(text: str) -> str | None:
    """What a person means who types quotes as a search engine wants them. None if it has none."""
    bare = "".join(" " if letter in _QUOTES else letter for letter in text)
    return " ".join(bare.split()) if bare != text and split(bare) else None


def parse(text: str, *, exact: bool = False, any_order: bool = False) -> Query:
    """With `exact` no sign is syntax. With `any_order`, quotes hold a phrase together."""
    if not isinstance(text, str):
        raise QueryError(f"a query is a string, not {type(text).__name__}")
    tokens = split(text)
    if not tokens:
        raise QueryError("the query is empty. Give a word or a phrase to look for.")
    if len(tokens) > MOST_WORDS:
        raise _refusal(text, f"has {len(tokens)} words, and the most is {MOST_WORDS}. Shorten it.")
    if any_order:
        return _unordered(text, exact)
    chunks = split(text, tokenized=True)
    if exact or not has_syntax(text):
        return Query(text, exact, tuple([Slot((chunk,)) for chunk in chunks]))

    chunks = _BARS.sub("|", " ".join(chunks)).split(" ")
    if chunks[0] in _ELLIPSES or chunks[-1] in _ELLIPSES:
        raise _misused_sign(text, "is malformed: '...' needs a word on each side.")
    slots = []
    skip = 0
    for chunk in chunks:
        if chunk in _ELLIPSES:
            skip = LONGEST_GAP
            continue
        choices = chunk.split("|")
        if not all(map(split, choices)) and len(choices) > 1:
            raise _misused_sign(text, "is malformed: '|' needs a word on each side.")
        slots.append(Slot(tuple(choices), skip))
        skip = 0
    if all(any(set(split(choice)) <= {"*"} for choice in slot.choices) for slot in slots):
        raise _misused_sign(text, "is too broad: it matches any word. Add one.")
    gaps = sum(slot.skip > 0 for slot in slots)
    if gaps > MOST_GAPS or (gaps and len(tokens) > MOST_WORDS_WITH_GAPS):
        raise _refusal(
            text, f"is too broad: it may have {MOST_GAPS} gaps among {MOST_WORDS_WITH_GAPS} words."
        )
    return Query(text, exact, tuple(slots))


def _unordered(text: str, exact: bool) -> Query:
    pieces = _QUOTED_OR_WORD.findall(text if exact else _BARS.sub("|", text))
    # Any gap is allowed anyway, so "findet ... statt" means what it seems to.
    texts = [quoted or word for quoted, word in pieces if exact or word not in _ELLIPSES]
    phrases = [parse(each, exact=exact) for each in texts if split(each)]
    if len(phrases) > MOST_PHRASES:
        raise _refusal(text, f"has {len(phrases)} parts, and the most is {MOST_PHRASES}.")
    if len(phrases) < 2:
        return phrases[0]._replace(text=text) if phrases else parse(text, exact=exact)
    slots = tuple(slot for phrase in phrases for slot in phrase.slots)
    return Query(text, exact, slots, tuple(phrases))


def _misused_sign(text: str, cause: str) -> QueryError:
    return _refusal(text, cause, advice="To find the sign itself, use --exact.", option="exact")


def _refusal(text: str, cause: str, **cure: str) -> QueryError:
    shown = text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 1] + "…"
    return QueryError(f"the query '{shown}' {cause}", **cure)
