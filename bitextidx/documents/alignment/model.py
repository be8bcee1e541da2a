"""The score of a bead from all but its words: its shape, its lengths and its breaks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.arrays import Floats
from bitextidx.documents.alignment.band import Band
from bitextidx.documents.alignment.beads import LONGEST, Beads
from bitextidx.documents.alignment.breaks import BreakModel
from bitextidx.documents.alignment.lattice import Posterior
from bitextidx.documents.alignment.lengths import LengthModel
from bitextidx.documents.alignment.side import DocumentSide

_SHAPES = np.array(
    [
        [0.76, 0.085, 0.014, 0.003],
        [0.085, 0.018, 0.004, 0.001],
        [0.014, 0.004, 0.001, 0.0003],
        [0.003, 0.001, 0.0003, 0.0001],
    ]
)
"""How often a match has 1 to 4 source and 1 to 4 target sentences, in books and articles."""
_TRANSITIONS = np.array([[0.98, 0.01, 0.01], [0.45, 0.5, 0.05], [0.45, 0.05, 0.5]])
"""Between the states of lattice.py."""
_SHAPE_PRIOR = 30  # beads that those figures are worth
_TRANSITION_PRIOR = np.array([[100], [10], [10]])


@dataclass(frozen=True)
class BeadModel:
    """The parameters of one couple of documents."""

    lengths: LengthModel
    breaks: BreakModel
    shapes: Floats
    transitions: Floats
    """These two are logarithms."""

    @classmethod
    def initial(cls, source: DocumentSide, target: DocumentSide, ratio: float) -> BeadModel:
        """What is assumed before any alignment. `ratio` is that of the lengths."""
        return cls(
            LengthModel((source.offsets, target.offsets), ratio),
            BreakModel.estimate((source.breaks, target.breaks), Beads.none()),
            np.log(_SHAPES),
            np.log(_TRANSITIONS),
        )

    def refitted(self, matches: Beads, posterior: Posterior) -> BeadModel:
        """One step of EM. `matches` are those of the plausible beads that are translations."""
        shapes = _SHAPE_PRIOR * _SHAPES
        np.add.at(shapes, tuple(matches.sizes.T - 1), matches.probabilities)
        transitions = posterior.transition_counts + _TRANSITION_PRIOR * _TRANSITIONS
        return BeadModel(
            self.lengths.refitted(matches),
            BreakModel.estimate(self.breaks.classes, matches),
            np.log(shapes / shapes.sum()),
            np.log(transitions / transitions.sum(axis=1, keepdims=True)),
        )

    def scores(self, band: Band) -> Floats:
        """The score of each bead that ends in `band`, as `lattice.infer` takes it."""
        rows, columns = band.points
        source, target = (self._runs(column, band) for column in (0, 1))
        scores = np.empty((len(band), LONGEST, LONGEST), np.float32)
        ending = self.breaks.agreement(rows, columns, at_end=True)
        for a, (source_lengths, source_scores) in enumerate(source):
            for b, (target_lengths, target_scores) in enumerate(target):
                starts = np.maximum(rows - a - 1, 0), np.maximum(columns - b - 1, 0)
                scores[:, a, b] = (
                    self.lengths.log_density(source_lengths, target_lengths)
                    + (source_scores + target_scores + ending)
                    + self.breaks.agreement(*starts, at_end=False)
                    + float(self.shapes[a, b])
                )
        return scores

    def _runs(self, column: int, band: Band) -> list[tuple[Floats, Floats]]:
        """For 1 to 4 sentences of one side that end at each cell: their length, and own score."""
        points = band.points[column]
        ends = np.arange(points[0], points[-1] + 1)
        running = self.lengths.running(column)
        runs = []
        for size in range(1, LONGEST + 1):
            starts = np.maximum(ends - size, 0)
            lengths = running[ends] - running[starts]
            chance = self.lengths.log_chance(column, lengths, size)
            scores = self.breaks.inside(column, starts, ends) - chance / 2
            own = points - points[0]
            runs.append((lengths.astype(np.float32)[own], scores.astype(np.float32)[own]))
        return runs
