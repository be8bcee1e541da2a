"""What a termbase holds, whatever its format, and one name for each status of a term."""

from __future__ import annotations

import re
from dataclasses import dataclass

FORBIDDEN = frozenset({"deprecated", "superseded", "forbidden"})
"""The statuses that rule a term out."""

_LABELS = {
    "preferred": "preferred approved recommended standardized legal regulated",
    "admitted": "admitted allowed accepted",
    "deprecated": "deprecated notrecommended obsolete",
    "superseded": "superseded",
    "forbidden": "forbidden prohibited banned blacklisted rejected donotuse",
}
_STATUSES = {label: status for status, labels in _LABELS.items() for label in labels.split()}


@dataclass(frozen=True)
class ConceptTerm:
    lang: str
    """Its tag, as the file spells it."""
    text: str
    status: str
    fields: dict[str, str]
    """What is said of the term, and of its language's section."""

    @property
    def is_forbidden(self) -> bool:
        return self.status in FORBIDDEN


@dataclass(frozen=True)
class Concept:
    line: int
    terms: list[ConceptTerm]
    fields: dict[str, str]
    """What holds for all its terms: `id`, `subjectField`, `definition` and the like."""


def status_of(label: str) -> str:
    """`deprecated` for `deprecatedTerm-admn-sts` or `Not recommended`. Unknown labels stay."""
    letters = re.sub("[^a-z]", "", label.lower())
    return _STATUSES.get(letters.removesuffix("admnsts").removesuffix("term"), label.strip())
