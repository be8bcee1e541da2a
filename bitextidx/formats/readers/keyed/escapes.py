"""Backslash escapes, as Java, Android and Apple share them."""

from __future__ import annotations

import re

_LETTERS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f"}
_ESCAPE = re.compile(r"\\(?:[uU]([\da-fA-F]{4})|(.)|\Z)", re.DOTALL)


def unescaped(text: str) -> str:
    """Before a character that has no meaning as an escape, the backslash is dropped."""
    return _ESCAPE.sub(_character, text) if "\\" in text else text


def _character(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    return _LETTERS.get(escape[2], escape[2] or "")
