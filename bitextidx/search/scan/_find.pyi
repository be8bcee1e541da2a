from array import array

from bitextidx.search.query.patterns import Term
from bitextidx.search.scan._bigrams import BigramFilter
from bitextidx.search.scan._query import CompiledQuery

def use_scan(width: int) -> bool: ...
def use_widest_scan() -> bool: ...

class Finder:
    candidates: int
    has_stored_count: bool
    nanoseconds: int
    def __init__(
        self,
        query: CompiledQuery,
        phrase: int,
        number: int,
        terms: list[Term],
        required: list[Term],
        bigrams: BigramFilter | None,
    ) -> None: ...
    def find(self, share: int = 0, shares: int = 1) -> tuple[array[int], int]: ...
    def sample(self, shares: int, limit: int) -> array[int]: ...
    def count_candidates(self) -> int: ...
