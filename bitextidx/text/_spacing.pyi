from bitextidx.arrays import Bytes, Int32s, Int64s, Integers

def contexts(ids: Int32s, starts: Int64s, classes: Bytes) -> Integers: ...
def spell(
    ids: Int32s,
    starts: Int64s,
    gaps: Int32s,
    words: bytes,
    word_starts: Int64s,
    spacings: bytes,
    spacing_starts: Int64s,
    ending: bytes,
) -> tuple[bytes, Int64s]: ...
