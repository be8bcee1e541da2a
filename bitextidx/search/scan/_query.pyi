from bitextidx.search.query.patterns import Pattern
from bitextidx.store._segment import Structures

class CompiledQuery:
    def __init__(
        self, structures: Structures, side: int, phrases: list[list[Pattern]], is_any_order: bool
    ) -> None: ...
