from collections.abc import Sequence

from bitextidx.arrays import Bytes, Int32s, Int64s

def encode_shares(
    entries: Int32s, starts: Int64s, widths: Int64s, totals: Int64s, out: Bytes
) -> int: ...

class Decoder:
    def __init__(
        self,
        huffman: bool,
        table_starts: Int64s,
        keys: Int64s,
        starts: Int64s,
        symbols: Int32s,
        grades: Bytes,
        bounds: Int64s,
    ) -> None: ...
    def open(self, data: Bytes) -> None: ...
    def fill(self, out: Int32s, features: Sequence[Int32s]) -> int: ...
