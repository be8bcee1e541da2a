from bitextidx.arrays import Int32s
from bitextidx.phrases.extraction import LinkBounds

def find_spans(
    left: LinkBounds, right: LinkBounds, token: int, pair: int, longest: int, out: Int32s
) -> tuple[int, int]: ...
