"""Takes off the capital that a term has only because it starts a sentence or a label."""

from __future__ import annotations

from collections import Counter

import numpy as np

from bitextidx.arrays import Booleans
from bitextidx.text.tokens import Text


class Truecaser:
    """Learns how one language's words are written inside sentences."""

    def __init__(self) -> None:
        self._inside: Counter[bytes] = Counter()

    def learn(self, text: Text, is_word: Booleans) -> None:
        """`is_word` tells the vocabulary's words from its punctuation."""
        follows_word = np.append(False, is_word[text.ids])
        follows_word[text.starts] = False
        counts = np.bincount(text.ids[follows_word[:-1]])
        for word in np.flatnonzero(counts).tolist():
            self._inside[text.words[word]] += int(counts[word])

    def truecased(self, term: str) -> str:
        """The term with single spaces. It keeps its capitals if it has one after the first word."""
        first, *rest = term.split()
        if all(word == word.lower() for word in rest):
            written, lower = (word.encode(errors="replace") for word in (first, first.lower()))
            if self._inside[lower] > self._inside[written]:
                first = first.lower()
        return " ".join([first, *rest])
