"""Pairs whose links are known, as a model for aligning others: no training is needed."""

from __future__ import annotations

import numpy as np

from bitextidx.align.aligner import Model
from bitextidx.align.links import Links
from bitextidx.align.pieces import LONGEST
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import CERTAIN, LEFT, RIGHT, SoftLinks
from bitextidx.text.tokens import Text


def model_of(left: Text, right: Text, links: Links) -> Model | None:
    """None if no pair is of use: one that has a link, and is short enough to be one piece."""
    longer = np.maximum(np.diff(left.starts), np.diff(right.starts))
    kept = np.flatnonzero((longer <= LONGEST) & (np.diff(links.starts) > 0))
    if not len(kept):
        return None
    links = links.select(kept)
    rows = np.full((len(links.left), 5), CERTAIN, np.uint8)
    rows[:, LEFT], rows[:, RIGHT] = links.left, links.right
    left, right = left.select(kept), right.select(kept)
    return Model(Sentences.folded(left), Sentences.folded(right), SoftLinks(rows, links.starts))
