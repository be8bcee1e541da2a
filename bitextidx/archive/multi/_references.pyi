from collections.abc import Sequence

from bitextidx.archive.multi.annotation import AlignedSequences
from bitextidx.archive.multi.families import Families
from bitextidx.archive.semistatic._stream import Decoder
from bitextidx.arrays import Bytes, Int32s, Int64s

END: int
LITERAL: int
REFERENCE: int
STEPS: int

class Walk:
    def __init__(self, sequences: AlignedSequences) -> None: ...
    def plan(
        self, tokens: Int32s, referred: Int32s, lengths: Bytes, steps: Int32s, expected: Int32s
    ) -> None: ...
    def rebuild(
        self,
        streams: Sequence[Decoder],
        translations: tuple[Int32s, Int64s],
        families: Families,
        tokens: Int32s,
    ) -> bool: ...
