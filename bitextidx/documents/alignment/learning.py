"""Learns a lexicon from beads, with the word aligner."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bitextidx.align.hmm.aligner import HmmAligner
from bitextidx.align.links import Links
from bitextidx.align.protocol import Aligner
from bitextidx.arrays import starts_of
from bitextidx.documents.alignment.beads import Beads
from bitextidx.documents.alignment.cognates import find_cognates
from bitextidx.documents.alignment.lexicon import Lexicon, TermTable
from bitextidx.documents.alignment.linked_pairs import LinkedPairs
from bitextidx.documents.alignment.side import Collection
from bitextidx.documents.options import AlignmentOptions
from bitextidx.progress import silent
from bitextidx.text.tokens import Text

_MOST_TOKENS = 1_000_000  # of both languages; more would add time, and hardly a word


class Learner:
    """Knows the cognates of two collections, and the examples that an index has for them."""

    def __init__(self, collections: Sequence[Collection], options: AlignmentOptions) -> None:
        self._collections = source, target = collections
        self.cognates = find_cognates(source, target)
        self._jobs = options.threads
        self._word_aligner: Aligner = HmmAligner()
        self._known = LinkedPairs.none()
        if examples := _examples(source.text, target.text, options):
            left, right, links = examples
            terms = source.terms_of(left), target.terms_of(right)
            self._known = LinkedPairs(terms, (left.starts, right.starts), links)

    def lexicon(self, beads: Beads) -> Lexicon:
        """From the cognates, the examples, and the words of some matched beads."""
        source, target = collections = self._collections
        tokens = sum(beads.totals(c, collections[c].text.starts).sum() for c in (0, 1))
        if tokens > _MOST_TOKENS:
            count = int(len(beads) * _MOST_TOKENS / tokens)
            beads = beads[np.linspace(0, len(beads) - 1, count).astype(np.int64)]
        pairs = self._known
        if len(beads):
            left, right = _merged(source.text, beads, 0), _merged(target.text, beads, 1)
            links = self._word_aligner.align(left, right, jobs=self._jobs, progress=silent).links
            terms = source.term_of_word[left.ids], target.term_of_word[right.ids]
            pairs = LinkedPairs(terms, (left.starts, right.starts), links) + pairs
        tables = []
        for column, collection in enumerate(collections):
            pair_of = np.full(len(collection.text), -1)
            pair_of[beads.sentences(column)] = np.repeat(
                np.arange(len(beads)), beads.sizes[:, column]
            )
            tables.append(TermTable(collections, column, self.cognates, pairs, pair_of))
        return Lexicon(*tables)


def _examples(
    source: Text, target: Text, options: AlignmentOptions
) -> tuple[Text, Text, Links] | None:
    if options.examples is None:
        return None
    if options.examples_turned:
        found = options.examples(target, source)
        return None if found is None else (found.right, found.left, found.links.transposed())
    found = options.examples(source, target)
    return None if found is None else (found.left, found.right, found.links)


def _merged(text: Text, beads: Beads, column: int) -> Text:
    """One side of each bead as one sentence."""
    chosen = text.select(beads.sentences(column))
    firsts = starts_of(beads.sizes[:, column])
    inner = np.setdiff1d(np.arange(len(chosen)), firsts)
    gaps = np.delete(chosen.gaps, chosen.starts[inner] + inner)
    return Text(chosen.words, chosen.ids, chosen.starts[firsts], chosen.spacings, gaps)
