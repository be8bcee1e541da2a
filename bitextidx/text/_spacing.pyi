from collections.abc import Sequence

from bitextidx.arrays import Bytes, Int32s, Int64s, Integers

CLASS_COUNT: int
CONTEXT_COUNT: int
FIRST_NOTABLE_CLASS: int

def classes(
    words: Sequence[bytes], notable: dict[bytes, int], of_first_byte: bytearray
) -> Bytes: ...
def contexts(ids: Int32s, starts: Int64s, classes: Bytes) -> Integers: ...
def end_to_end(pieces: list[bytes]) -> tuple[Bytes, Int64s]: ...
def predict(ids: Int32s, starts: Int64s, classes: Bytes, table: bytes) -> Int32s: ...
def detokenize(
    ids: Int32s,
    starts: Int64s,
    gaps: Int32s,
    words: Bytes,
    word_starts: Int64s,
    spacings: Bytes,
    spacing_starts: Int64s,
    ending: bytes,
) -> tuple[bytes, Int64s]: ...
