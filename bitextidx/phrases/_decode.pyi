from bitextidx.arrays import Bytes, Int64s, Integers
from bitextidx.phrases.shard import Entry
from bitextidx.succinct.huffman import Code
from bitextidx.succinct.simple9 import Offsets

class Collections:
    def __init__(
        self,
        data: Bytes,
        offsets: Offsets,
        lexicon: tuple[Integers, Integers, Integers],
        codes: list[Code],
        words: tuple[bytes, Int64s],
        shapes: list[bytes],
        layouts: list[bytes],
        entry: type[Entry],
    ) -> None: ...
    def entries(self, source: bytes, collection: int, found: list[Entry]) -> None: ...
    def format_lines(self, sources: list[tuple[bytes, int]]) -> list[bytes]: ...
