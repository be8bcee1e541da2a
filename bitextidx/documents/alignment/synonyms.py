"""The terms that a pretrained encoder takes for translations: a dictionary for a short text."""

from __future__ import annotations

import numpy as np

from bitextidx.arrays import Floats, Int64s
from bitextidx.documents.alignment.cognates import CognateKind, Cognates
from bitextidx.documents.alignment.side import Collection
from bitextidx.documents.options import AlignmentOptions
from bitextidx.encoder.model import Encoder, unit_length

_MOST_WORDS = 4000  # of each language: a text with more teaches its own lexicon
_NEIGHBOURS = 10  # whose mean cosine tells how much a word is like any other
_UNLIKE, _ALIKE = 0.0, 0.25  # cosines above that mean, for a likeness of 0 and of 1


def find_synonyms(
    encoder: Encoder, source: Collection, target: Collection, options: AlignmentOptions
) -> Cognates:
    """Compare the two languages' words, each read by itself."""
    (ours, our_terms), (theirs, their_terms) = (
        _vectors(encoder, collection, options) for collection in (source, target)
    )
    cosines = ours @ theirs.T
    margins = cosines - (_hubness(cosines)[:, None] + _hubness(cosines.T)) / 2
    rows, columns = np.nonzero(margins > _UNLIKE)
    order = np.argsort(-margins[rows, columns], kind="stable")
    rows, columns = rows[order], columns[order]
    terms = np.column_stack([our_terms[rows], their_terms[columns]])
    terms, best = np.unique(terms, axis=0, return_index=True)
    likeness = np.interp(margins[rows[best], columns[best]], (_UNLIKE, _ALIKE), (0, 1))
    return Cognates(terms, np.full(len(terms), CognateKind.MEANING), likeness)


def _vectors(
    encoder: Encoder, collection: Collection, options: AlignmentOptions
) -> tuple[Floats, Int64s]:
    """Of the commonest words, less their mean, and each one's term."""
    counts = np.bincount(collection.text.ids, minlength=len(collection.words))
    order = np.argsort(-counts, kind="stable").tolist()
    chosen = [word for word in order if collection.words[word].isalpha()][:_MOST_WORDS]
    vectors = encoder.sentence_vectors(
        [collection.words[word] for word in chosen], jobs=options.threads, progress=options.progress
    )
    centre = vectors.sum(axis=0) / max(len(vectors), 1)
    return unit_length(vectors - centre), collection.term_of_word[chosen].astype(np.int64)


def _hubness(cosines: Floats) -> Floats:
    """Each row's mean over its nearest neighbours, as in CSLS (Conneau and others 2018)."""
    nearest = np.sort(cosines, axis=1)[:, -_NEIGHBOURS:]
    return np.asarray(nearest.sum(axis=1) / _NEIGHBOURS)
