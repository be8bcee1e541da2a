"""From soft links to links."""

from __future__ import annotations

import numpy as np

from bitextidx.align.links import Links
from bitextidx.align.soft import BACKWARD, CERTAIN, FORWARD, LEFT, RIGHT
from bitextidx.align.training import Chunk

_LIKELY = 0.47  # the mean of the two directions


def decode(chunk: Chunk) -> Links:
    """The likely links."""
    rows = chunk.links.rows
    kept = np.flatnonzero(rows[:, FORWARD].astype(int) + rows[:, BACKWARD] > 2 * _LIKELY * CERTAIN)
    left, right = (rows[kept, side].astype(np.int32) for side in (LEFT, RIGHT))
    return Links(left, right, np.searchsorted(kept, chunk.links.starts))
