"""The markers that stand in a table's cell for a translation that is missing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

_ALWAYS = {"__NULL__", "_ _ NULL _ _", "\\N", "<NULL>", "<null>", "(null)", "[NULL]", "<NA>"}
_ALWAYS |= {"#N/A", "#VALUE!", "#REF!", "#NAME?", "#ERROR!"}
# These may be a term's true translation, so the other side decides.
_SOMETIMES = {"NULL", "null", "None", "nil", "NaN", "nan", "undefined", "N/A", "n/a", "NA"}
_SOMETIMES |= {"TODO", "TBD", "XXX", "MISSING", "-", "--", "---", "–", "—", "?", "??", "???"}
MARKERS = _ALWAYS | _SOMETIMES

_SENTENCE_WORDS = 4
_RECURRENCES = 3
"""A marker that translates this many different texts translates none."""


class MissingText:
    """Tells the markers of one table, from a sample of its pairs."""

    def __init__(self, sample: Iterable[tuple[str, str]]) -> None:
        partners = defaultdict(set)
        for source, target in sample:
            partners[source].add(target)
            partners[target].add(source)
        self._recurring = {
            text for text in _SOMETIMES if len(partners[text] - MARKERS) >= _RECURRENCES
        }

    def is_missing(self, source: str, target: str) -> bool:
        """Whether one side only marks that the other has no translation."""
        return self._marks(source, target) or self._marks(target, source)

    def _marks(self, text: str, other: str) -> bool:
        if text in self._recurring:
            return text != other
        if text in _ALWAYS:
            return text[0] != other[:1]  # a spreadsheet's manual translates #VALUE! as #¡VALOR!
        if text not in _SOMETIMES or other in MARKERS:
            return False
        words = len(other.split())
        if words >= _SENTENCE_WORDS or (words > 1 and other.endswith((".", "!", "?", "。"))):
            return True
        return text in ("NULL", "NaN") and other.islower() and not other.startswith("n")
