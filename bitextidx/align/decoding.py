"""From soft links to links."""

from __future__ import annotations

import numpy as np

from bitextidx.align.links import Links
from bitextidx.align.soft import BACKWARD, CERTAIN, FORWARD, LEFT, RIGHT
from bitextidx.align.training import Chunk


def decode(chunk: Chunk) -> Links:
    """The links that the two directions, on average, find more likely than not."""
    rows = chunk.links.rows
    kept = np.flatnonzero(rows[:, FORWARD].astype(int) + rows[:, BACKWARD] > CERTAIN)
    left, right = (rows[kept, side].astype(np.int32) for side in (LEFT, RIGHT))
    return Links(left, right, np.searchsorted(kept, chunk.links.starts))
