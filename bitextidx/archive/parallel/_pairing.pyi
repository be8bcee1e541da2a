import numpy as np
from numpy.typing import NDArray

def pair(
    target: bytes,
    target_bounds: NDArray[np.int32],
    source: bytes,
    source_bounds: NDArray[np.int32],
    band_starts: NDArray[np.int32],
    band: int,
) -> NDArray[np.int32]: ...
