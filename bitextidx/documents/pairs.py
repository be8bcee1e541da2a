"""From beads to the pairs that can be trusted, with a count of what was left out."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from bitextidx.documents.alignment.aligner import Alignment
from bitextidx.documents.splitting import LETTER, joined
from bitextidx.formats.readers.base import NoPairsError

LEAST_CONFIDENCE = 0.5
"""A pair is kept if it is more likely right than wrong."""
FIELDS = ("confidence", "source.place", "target.place")

DOUBTFUL = "doubtful pairs"
COPIED = "pairs with the same text on both sides"
OMITTED = "sentences without a translation"


@dataclass(frozen=True)
class AlignedPair:
    """A sentence, or a few, with its translation."""

    source: str
    target: str
    meta: dict[str, str]
    """`confidence`, from 0.50 to 1.00, and each side's place: `source.place`, `target.place`."""


def trusted_pairs(alignment: Alignment, skipped: Counter[str]) -> list[AlignedPair]:
    """The pairs of two documents, in order. What is not among them is counted in `skipped`."""
    beads, source, target = alignment.beads, alignment.source, alignment.target
    translated = beads.matched & ~alignment.copied
    trusted = translated & (beads.probabilities >= LEAST_CONFIDENCE)
    for column, document in enumerate((source, target)):
        has_words = [0, *(bool(LETTER.search(sentence)) for sentence in document.sentences)]
        trusted &= beads.totals(column, np.cumsum(has_words)) > 0
    left_out = {DOUBTFUL: translated & ~trusted, COPIED: alignment.copied, OMITTED: ~beads.matched}
    skipped += Counter({reason: int(np.sum(which)) for reason, which in left_out.items()})
    kept = beads[trusted]
    return [
        AlignedPair(
            joined(source.sentences[i:i_end]),
            joined(target.sentences[j:j_end]),
            dict(
                zip(FIELDS, (f"{probability:.2f}", source.places[i], target.places[j]), strict=True)
            ),
        )
        for (i, j), (i_end, j_end), probability in zip(
            kept.starts.tolist(), kept.ends.tolist(), kept.probabilities.tolist(), strict=True
        )
    ]


def check_translation(source: str, target: str, alignment: Alignment) -> None:
    """Refuse two documents, given by name, unless one translates at least part of the other."""
    if not (alignment.beads.matched & ~alignment.copied).any() and alignment.copied.any():
        raise NoPairsError(f"{source}: {target} has the same text. Give its translation")
    if not alignment.is_translation:
        raise NoPairsError(
            f"{source}: {target} does not seem to be its translation: hardly a sentence of one "
            "matches the other's. Check that they are the same document, in the same order"
        )
