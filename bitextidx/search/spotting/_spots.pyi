from typing import Any

from bitextidx.arrays import Int64s
from bitextidx.search.records import Hit, Spans
from bitextidx.store.snapshot import Part

class Spotter:
    def __init__(self, part: Part, side: int) -> None: ...
    def describe(
        self, hits: Int64s, judge: bool, numbered: bool = False
    ) -> tuple[list[Any], Int64s]: ...
    def show(self, row: list[int], copies: int = 1) -> Hit: ...

def join_spans(text: str, spans: Spans) -> str: ...
