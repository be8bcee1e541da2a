from bitextidx.arrays import Bytes, Int32s, Int64s
from bitextidx.store._segment import Structures

def overlaps(
    structures: Structures,
    side: int,
    pairs: Int64s,
    terms: Int32s,
    wanted: Int32s,
    fixed: Bytes,
    opens: Bytes,
) -> Int64s: ...
