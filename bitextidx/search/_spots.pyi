from bitextidx.arrays import Int64s
from bitextidx.store._segment import Structures
from bitextidx.store._words import Spellings

_Spans = tuple[tuple[int, int], ...]

class Spotter:
    def __init__(
        self, structures: Structures, side: int, source: Spellings, target: Spellings
    ) -> None: ...
    def describe(self, hits: Int64s, judge: bool) -> tuple[list[tuple[str, ...]], Int64s]: ...
    def show(
        self, pair: int, first: int, length: int, skipped: int
    ) -> tuple[str, _Spans, str, _Spans, str]: ...

def join_spans(text: str, spans: _Spans) -> str: ...
