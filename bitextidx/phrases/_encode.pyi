from bitextidx.arrays import Bytes, Int32s, Int64s, Integers
from bitextidx.phrases.moses import TableLines
from bitextidx.phrases.ranks import RankedTargets

TARGET_CODES: range

def shape_of(spelling: bytes) -> bytes: ...

class ShardEncoder:
    alphabet_sizes: list[int]
    def __init__(
        self,
        lines: TableLines,
        symbols: RankedTargets,
        order: Int64s,
        shapes: list[bytes],
        shape_numbers: Int32s,
    ) -> None: ...
    def count(self, counts: Int64s, offsets: Int64s) -> int: ...
    def write(self, codewords: Integers, lengths: Bytes, out: Bytes, offsets: Int64s) -> None: ...
