from bitextidx.arrays import Int32s
from bitextidx.phrases.extraction import Reach

def find_spans(
    left: Reach, right: Reach, token: int, pair: int, longest: int, out: Int32s
) -> tuple[int, int]: ...
