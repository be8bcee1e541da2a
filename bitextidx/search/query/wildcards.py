"""The words that a token with stars stands for."""

from __future__ import annotations

import re
from fnmatch import translate
from itertools import count
from typing import TYPE_CHECKING

from bitextidx.text import characters
from bitextidx.text.folding import finds_parts, plain

if TYPE_CHECKING:
    from bitextidx.search.query.syntax import Query
    from bitextidx.store.words import Words

MOST_MATCHING_WORDS = 5000


def matching_words(token: str, words: Words, query: Query) -> list[int]:
    parts = token.split("*")
    forms = [plain(part) for part in parts]
    pattern = re.compile(translate("*".join(re.sub(r"([?[])", r"[\1]", f) for f in forms)))
    longest = max(forms, key=len)
    candidates = words.starting_with(forms[0]) if forms[0] else zip(words.forms, count())
    found = [word for form, word in candidates if longest in form and pattern.match(form)]
    if not token.isascii():
        found = [word for word in found if finds_parts(parts, words.spellings[word])]
    if len(found) > MOST_MATCHING_WORDS:
        raise query.refusal(
            f"is too broad: '{token}' matches {len(found):,} words, and the most is "
            f"{MOST_MATCHING_WORDS:,}. Give more letters."
        )
    return found


def join_stars(tokens: list[str]) -> list[str]:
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
