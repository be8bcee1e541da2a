"""Finds whether two subtitle files were timed for different releases of a film."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_FRAME_RATES = (24000 / 1001, 24.0, 25.0)
_RATES = (1.0, *(a / b for a in _FRAME_RATES for b in _FRAME_RATES if a != b))
_FARTHEST = 120.0
"""Seconds by which one release may start later than another."""
_TOLERANCE = 0.3
"""Seconds by which two subtitlers differ on when a line starts."""
_LEAST_CUES = 20
"""Fewer can be made to agree by chance."""
_SAMPLE_CUES = 500
_CONVINCING_SHARE = 0.4
"""Of the cues that must start together. Chance gives a fifth."""
_CONVINCING_GAIN = 2.0
"""How many times as many cues must start together as did without the correction."""


class Clock(NamedTuple):
    """Turns the target's time into the source's."""

    rate: float
    shift: float

    def __call__(self, time: float) -> float:
        return time * self.rate + self.shift


def corrected_clock(sources: Sequence[float], targets: Sequence[float]) -> Clock | None:
    """The clock under which far more cues start together, if there is one. Both are starts."""
    # Rounding bounds how many of the source's lie within reach of one of the target's.
    fixed, moved = np.unique(np.round(sources, 1)), np.unique(targets)
    if min(len(fixed), len(moved)) < _LEAST_CUES:
        return None
    possible = min(len(fixed) / len(moved), 1)
    moved = moved[:: len(moved) // _SAMPLE_CUES + 1]
    as_timed = np.count_nonzero(np.abs(_differences(fixed, moved)) <= _TOLERANCE)
    most, best = 0, None
    for rate in _RATES:
        shifts = _differences(fixed, moved * rate)
        votes = np.searchsorted(shifts, shifts + 2 * _TOLERANCE, "right") - np.arange(len(shifts))
        if len(votes) and votes.max() > most:
            first, most = int(votes.argmax()), int(votes.max())
            best = Clock(rate, float(np.median(shifts[first : first + most])))
    needed = max(_CONVINCING_SHARE * possible * len(moved), _CONVINCING_GAIN * as_timed)
    return best if most >= max(needed, _LEAST_CUES) else None


def _differences(fixed: NDArray[np.float64], moved: NDArray[np.float64]) -> NDArray[np.float64]:
    """In order, each shift that would put one of `moved` on one of `fixed`."""
    firsts, lasts = (np.searchsorted(fixed, moved + reach) for reach in (-_FARTHEST, _FARTHEST))
    near = (
        fixed[first:last] - time for time, first, last in zip(moved, firsts, lasts, strict=True)
    )
    return np.sort(np.concatenate(list(near)))
