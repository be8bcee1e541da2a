"""A query in the word numbers of one segment."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fnmatch import translate
from itertools import count, product
from math import prod

from bitextidx.search.query.syntax import Query
from bitextidx.store.words import Words
from bitextidx.text import characters
from bitextidx.text.folding import finds, plain
from bitextidx.text.tokens import split

MOST_MATCHING_WORDS = 5000
MOST_PATTERNS = 64

Term = list[int] | None
"""The words that may stand at one place; None for any."""


@dataclass(slots=True)
class Pattern:
    terms: list[Term]
    skips: list[int]


def patterns_of(query: Query, words: Words, *, tokenized: bool) -> list[Pattern]:
    """The patterns whose hits are the query's. Only choices of several tokens make it several."""
    lookup = _Lookup(query, words, tokenized)
    slots = []
    for slot in query.slots:
        readings = lookup.readings(slot.choices)
        if not readings:
            return []
        slots.append(readings)
    if prod(map(len, slots)) > MOST_PATTERNS:
        raise query.refusal("is too broad: it has too many alternatives. Use fewer.")
    patterns = []
    for choice in product(*slots):
        pattern = Pattern([], [])
        for slot, terms in zip(query.slots, choice, strict=True):
            pattern.terms.extend(terms)
            pattern.skips.extend([slot.skip, *[0] * (len(terms) - 1)][: len(terms)])
        if any(pattern.terms):
            patterns.append(pattern)
    return patterns


@dataclass(slots=True)
class _Lookup:
    query: Query
    words: Words
    tokenized: bool

    def readings(self, choices: tuple[str, ...]) -> list[list[Term]]:
        """The rows of terms that a slot may be, among those whose words all occur."""
        spellings = list(choices)
        if not self.query.exact and ("..." in self.query.text or "…" in self.query.text):
            # An ellipsis is one token, and three dots are three.
            spellings += [choice.replace("...", "…") for choice in choices if "..." in choice]
            spellings += [choice.replace("…", "...") for choice in choices if "…" in choice]
        readings = [terms for terms in map(self._terms, spellings) if [] not in terms]
        if len(readings) < 2:
            return readings
        singles = sorted({w for terms in readings if len(terms) == 1 for w in terms[0] or []})
        others = [terms for terms in readings if len(terms) != 1 or terms[0] is None]
        return [[singles], *others] if singles else others

    def _terms(self, text: str) -> list[Term]:
        if self.tokenized:
            whole = self._term(text)
            return [whole] if whole != [] or self.query.exact else self._pieces(split(text))
        tokens = split(text)
        if "*" in text and not self.query.exact:
            tokens = _join_stars(tokens)
        return [self._term(token) for token in tokens]

    def _pieces(self, tokens: list[str]) -> list[Term]:
        """Text as people type it, in a corpus that someone else tokenized: longest words first."""
        terms: list[Term] = []
        while tokens:
            for size in range(min(len(tokens), 8), 0, -1):
                if term := self._spellings("".join(tokens[:size])):
                    break
            terms.append(term)
            tokens = tokens[size:]
        return terms

    def _term(self, token: str) -> Term:
        if "*" not in token or self.query.exact:
            return self._spellings(token)
        return self._matching(token) if token.strip("*") else None

    def _spellings(self, token: str) -> list[int]:
        found = self.words.with_plain(plain(token))
        if self.query.exact:
            return [word for word in found if self.words.spellings[word] == token]
        if token.isascii():
            return found
        return [word for word in found if finds(token, self.words.spellings[word])]

    def _matching(self, token: str) -> list[int]:
        parts = token.split("*")
        forms = [plain(part) for part in parts]
        pattern = re.compile(translate("*".join(re.sub(r"([?[])", r"[\1]", f) for f in forms)))
        longest = max(forms, key=len)
        candidates = (
            self.words.starting_with(forms[0]) if forms[0] else zip(self.words.forms, count())
        )
        found = [word for form, word in candidates if longest in form and pattern.match(form)]
        if not token.isascii():
            found = [word for word in found if _has_marks(parts, self.words.spellings[word])]
        if len(found) > MOST_MATCHING_WORDS:
            raise self.query.refusal(
                f"is too broad: '{token}' matches {len(found):,} words, and the most is "
                f"{MOST_MATCHING_WORDS:,}. Give more letters."
            )
        return found


def _has_marks(parts: list[str], word: str) -> bool:
    """Whether a word has the accents of the parts between a wildcard's stars."""
    first, *middle, last = parts
    tails = [word[start:] for start in range(len(word))]
    return (
        finds(first, word)
        and finds(last, word, suffix=True)
        and all(
            any(plain(tail).startswith(plain(part)) and finds(part, tail) for tail in tails)
            for part in middle
        )
    )


def _join_stars(tokens: list[str]) -> list[str]:
    """A star that touches a word is part of it. Beside anything else it is any one token."""
    joined: list[str] = []
    joinable = False
    for token in tokens:
        fits = token == "*" or characters.kind_of(ord(token[0])) == characters.LETTER
        if fits and joinable and "*" in (token, joined[-1][-1]):
            joined[-1] += token
        else:
            joined.append(token)
        joinable = fits
    return joined
