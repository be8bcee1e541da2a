from typing import Any

from bitextidx.align.links import Links
from bitextidx.arrays import Int32s, Int64s
from bitextidx.text.tokens import Text

class Extractor:
    def __init__(
        self, left: Text, right: Text, links: Links, several: bool, gaps: bool, shifts: bool
    ) -> None: ...
    def run(
        self, rare: Any = None
    ) -> tuple[Int32s, tuple[Int64s, Int64s], tuple[Int64s, Int64s]]: ...
    def entries(self) -> tuple[Int32s, Int64s]: ...
