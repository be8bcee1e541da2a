"""How a token may have been stored by a Python whose Unicode tables were older than ours.

Unicode never changes how an assigned character is folded or decomposed. But to an older table a
newer character is unassigned: it was not folded, and it may have been a token by itself. An index
does not say which table built it, so a query tries each possibility.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import combinations

from bitextidx.text.folding import plain

_MOST_CHARACTERS = 4  # beyond so many in a token, they are taken to be all of one age
_FIRST_RECENT = "\u0221"  # the lowest code point that Unicode 3.2 lacked


def older_plain_forms(token: str) -> Iterator[str]:
    """The token's plain forms with any of its recent characters left as they are."""
    recent = [letter for letter in _recent(token) if plain(letter) != letter]
    sizes = range(1, len(recent) + 1) if len(recent) <= _MOST_CHARACTERS else [len(recent)]
    for size in sizes:
        for unknown in combinations(recent, size):
            pieces = _cut(token, unknown)
            yield "".join(piece if piece in unknown else plain(piece) for piece in pieces)


def older_tokens(token: str, is_stored: Callable[[str], object]) -> list[str]:
    """The token cut around each recent character that `is_stored` as a token by itself."""
    return _cut(token, tuple(filter(is_stored, _recent(token))))


def _recent(token: str) -> list[str]:
    """Python has one old table, that of Unicode 3.2. Whatever it lacks may be new to an index."""
    if max(token, default="") < _FIRST_RECENT:
        return []
    return [c for c in dict.fromkeys(token) if unicodedata.ucd_3_2_0.category(c) == "Cn"]


def _cut(token: str, characters: tuple[str, ...]) -> list[str]:
    if not characters:
        return [token]
    return list(filter(None, re.split(f"([{''.join(characters)}])", token)))
