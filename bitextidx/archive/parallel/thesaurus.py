"""Reads a thesaurus: on each line, words that are related to one another."""

from __future__ import annotations

import re

_HEADWORDS = 8
_RELATIVES = 15  # as many as the model keeps for a word


def relatives(thesaurus: bytes) -> bytes:
    """Lines for the model to read, each a word and then its relatives.

    Commas, semicolons, colons, bars or tabs part a line's entries, or failing those, spaces. A word
    is related to the first few on its line, and they to it. Phrases are left out. The decoder
    reads the thesaurus too, so these rules are part of the archive format.
    """
    related: dict[bytes, dict[bytes, None]] = {}
    for line in thesaurus.removeprefix(b"\xef\xbb\xbf").splitlines():
        entries = re.split(rb"[,;:|\t]", line)
        entries = line.split() if len(entries) == 1 else [entry.strip() for entry in entries]
        words = [entry for entry in entries if re.fullmatch(rb"[0-9A-Za-z\x80-\xff]+", entry)]
        for number, word in enumerate(words):
            known = related.setdefault(word.lower(), {})
            for other in words[: _RELATIVES + 1 if number < _HEADWORDS else _HEADWORDS]:
                if other != word and len(known) < _RELATIVES:
                    known[other] = None
    return b"".join(b" ".join([word, *others]) + b"\n" for word, others in related.items())
