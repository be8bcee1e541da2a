"""How likely each bead of the best path is to be right.

The lattice says how sure its boundaries are. That is not all: a sentence that was replaced in a
later edition sits just where its translation would, and so do the cells of a rebuilt table.
"""

from __future__ import annotations

import numpy as np

from bitextidx.arrays import Booleans, Floats, Int64s
from bitextidx.documents.alignment.beads import Beads
from bitextidx.documents.document import BlockLayout, Document

_REPLACED = 0.02  # the share of matches that are no translations, until it has been estimated
_PRIOR = 50  # matches that this figure is worth
_ITERATIONS = 5
_IN_REBUILT_ROW = 0.3  # the chance that two cells match, where their rows do not
_SHARPNESS = 2.0  # fitted on planted replacements: the lattice's weights are cautious for this


def confidences(source: Document, target: Document, beads: Beads, meanings: Floats) -> Floats:
    """`meanings` are the log-likelihood ratios of the beads from their words alone."""
    matched = beads.matched
    result = beads.probabilities.astype(float)
    result[matched] *= _translated(meanings[matched])
    result[matched] *= np.where(
        _in_rebuilt_rows(source, target, beads[matched]), _IN_REBUILT_ROW, 1
    )
    return result


def _translated(meanings: Floats) -> Floats:
    """The probability of each match, in a mixture of translations and replacements fitted by EM."""
    ratios = np.exp(np.clip(meanings * _SHARPNESS, -30, 30))
    share = _REPLACED
    for _ in range(_ITERATIONS):
        replaced = share / (share + (1 - share) * ratios)
        share = (replaced.sum() + _PRIOR * _REPLACED) / (len(ratios) + _PRIOR)
    return np.asarray(1 - replaced)


def _in_rebuilt_rows(source: Document, target: Document, matches: Beads) -> Booleans:
    """Which matches lie in a table's row that begins in the middle of the other side's row."""
    layouts = [np.array(document.layouts) for document in (source, target)]
    if not all((own == BlockLayout.ROW).any() for own in layouts):
        return np.zeros(len(matches), bool)
    opening = [own[matches.starts[:, column]] for column, own in enumerate(layouts)]
    rebuilt = np.zeros(len(matches), bool)
    for column in (0, 1):
        astray = (opening[column] == BlockLayout.CELL) & (opening[1 - column] == BlockLayout.ROW)
        rows = _rows(layouts[column])[matches.starts[:, column]]
        rebuilt |= np.isin(rows, rows[astray])
    return rebuilt


def _rows(layouts: Int64s) -> Int64s:
    """Numbers the sentences by row, from its first cell to its last. Others have their own."""
    sentences = np.arange(len(layouts))
    marks = np.flatnonzero((layouts == BlockLayout.ROW) | (layouts == BlockLayout.CELL))
    next_mark = np.append(layouts[marks], BlockLayout.ROW)[np.searchsorted(marks, sentences)]
    return np.asarray(np.cumsum((next_mark != BlockLayout.CELL) & (layouts != BlockLayout.NOTHING)))
