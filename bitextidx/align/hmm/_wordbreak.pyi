from bitextidx.arrays import Bytes, Int32s

def best_cuts(scores: Int32s, begins: Bytes) -> None:
    """Set `begins` where groups begin. `scores[n - 1, t]` rates the `n` tokens from `t` on."""
