"""Pairs whose links are known, as a model for aligning others: no training is needed."""

from __future__ import annotations

import numpy as np

from bitextidx.align.aligner import Model
from bitextidx.align.grouping import Grouper
from bitextidx.align.links import Links
from bitextidx.align.pieces import LONGEST
from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import CERTAIN, LEFT, RIGHT, SoftLinks
from bitextidx.arrays import Int32s, Int64s
from bitextidx.text.tokens import Text


def model_of(left: Text, right: Text, links: Links) -> Model | None:
    """None if no pair is of use: one that has a link, and is short enough to be one piece."""
    longer = np.maximum(np.diff(left.starts), np.diff(right.starts))
    kept = np.flatnonzero((longer <= LONGEST) & (np.diff(links.starts) > 0))
    if not len(kept):
        return None
    links = links.select(kept)
    left_words, left_grouper, left_places = _grouped(left.select(kept), links.left, links.starts)
    right_words, right_grouper, right_places = _grouped(
        right.select(kept), links.right, links.starts
    )
    links = Links.sorted(left_places, right_places, links.starts)
    rows = np.full((len(links.left), 5), CERTAIN, np.uint8)
    rows[:, LEFT], rows[:, RIGHT] = links.left, links.right
    groupers = (left_grouper, right_grouper)
    return Model(left_words, right_words, SoftLinks(rows, links.starts), groupers)


def _grouped(
    text: Text, places: Int32s, link_starts: Int64s
) -> tuple[Sentences, Grouper | None, Int32s]:
    """The text in the aligner's words, their grouper, and the links' places among those words."""
    sentences = Sentences.folded(text)
    grouper = Grouper.learn(text, sentences)
    groups = grouper.group(text, sentences) if grouper else None
    if groups is None:
        return sentences, grouper, places
    pairs = np.repeat(np.arange(len(text)), np.diff(link_starts))
    group_of = np.repeat(np.arange(len(groups.sizes)), groups.sizes)
    grouped = group_of[text.starts[pairs] + places] - groups.starts[pairs]
    return groups.merge(sentences), grouper, grouped.astype(np.int32)
