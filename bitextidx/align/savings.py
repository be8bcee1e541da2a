"""Judges links without gold data, by how much they compress.

A right word costs -log2 p(word) bits alone. With the links it costs the jump to its left word,
plus -log2 p(word | left word). The difference is what the links save. A true translation saves
a few bits a word; a pair whose sides do not belong together saves none.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.align import _savings
from bitextidx.align.links import Links
from bitextidx.arrays import Booleans, Floats, Int64s
from bitextidx.text.tokens import Text

MISALIGNED = "misaligned"
UNTRANSLATED = "untranslated"

_LEAST_SIGNAL = 0.3  # bits a token: a corpus whose typical pair saves less is too small to judge
_SURE = 2.5  # bits a token: a corpus whose typical pair saves less is small, and is given the rest
_OUTLYING = 3.5  # distances from the median to the upper quartile
_RUN_EVIDENCE = 12.0  # a run needs as much evidence as this many plainly bad pairs
_SHORT = 5  # tokens: too few to judge a pair by


@dataclass(frozen=True)
class Savings:
    """For each pair."""

    bits: Floats
    left_tokens: Int64s
    right_tokens: Int64s
    copied: Booleans
    """Whether both sides have the same words."""

    def rates(self) -> Floats:
        """Bits a token. A short pair's rate is drawn towards 0, as it is less sure."""
        rates: Floats = self.bits / (np.maximum(self.left_tokens, self.right_tokens) + 2)
        return rates

    def suspects(self) -> dict[str, Booleans]:
        """The pairs that look wrong by themselves, by what they look like."""
        longer = np.maximum(self.left_tokens, self.right_tokens)
        one_sided = (np.minimum(self.left_tokens, self.right_tokens) == 0) & (longer > 0)
        untranslated = one_sided | (self.copied & (longer >= _SHORT))
        median, typical = self._quantile(0.5), self._quantile(0.75)
        far_below = min(median - _OUTLYING * (typical - median), -_LEAST_SIGNAL)
        poor = (self.rates() < far_below) & (longer >= _SHORT)
        return {MISALIGNED: poor & ~untranslated & ~self.copied, UNTRANSLATED: untranslated}

    def runs(self) -> list[tuple[int, int, str]]:
        """The stretches that look wrong as a whole: first pair, stop, and what they look like."""
        untranslated = self.suspects()[UNTRANSLATED]
        evidence = {UNTRANSLATED: np.where(untranslated, 1.0, np.where(self.copied, 0.0, -1.0))}
        # The upper quartile stays typical of good pairs even if half of a corpus is shifted.
        if (typical := self._quantile(0.75)) >= _LEAST_SIGNAL:
            against = np.clip(min(typical - _SURE, 0) - self.rates(), -1, 1)
            evidence[MISALIGNED] = np.where(untranslated, -0.2, against)
        return sorted((*run, kind) for kind, each in evidence.items() for run in _heavy_runs(each))

    def _quantile(self, share: float) -> float:
        rates = self.rates()[~self.copied & (self.right_tokens > 0)]
        return float(np.quantile(rates, share)) if len(rates) else 0.0


def measure(left: Text, right: Text, links: Links) -> Savings:
    numbers: dict[bytes, int] = {}
    left_ids, right_ids = (
        np.array([numbers.setdefault(w.lower(), len(numbers)) for w in text.words], np.int32).take(
            text.ids
        )
        for text in (left, right)
    )
    sides = (left_ids, left.starts, right_ids, right.starts)
    bits = _savings.saved_bits(*sides, links.left, links.right, links.starts, len(numbers))
    return Savings(bits, np.diff(left.starts), np.diff(right.starts), _savings.are_equal(*sides))


def _heavy_runs(evidence: Floats) -> list[tuple[int, int]]:
    """The stretches whose evidence adds up to enough, each trimmed to where its sum is greatest."""
    sums = np.concatenate([[0], np.cumsum(evidence)])
    runs = []
    pending = [(0, len(sums))]
    while pending:
        start, end = pending.pop()
        if end - start > _RUN_EVIDENCE:
            rise = sums[start:end] - np.minimum.accumulate(sums[start:end])
            stop = int(rise.argmax())
            if rise[stop] >= _RUN_EVIDENCE:
                first = int(np.flatnonzero(rise[:stop] == 0)[-1])
                runs.append((start + first, start + stop))
                pending += [(start, start + first + 1), (start + stop, end)]
    return runs
