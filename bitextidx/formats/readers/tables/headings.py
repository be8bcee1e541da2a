"""What the heading of a column, or the key of a field, says of the text under it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bitextidx.formats.files.names import SOURCE, TARGET
from bitextidx.formats.languages import base, is_code, normalize, recognize

_ROLE_WORDS = {
    SOURCE: "source src original msgid input origen fuente quelle quelltext ausgangstext 原文",
    TARGET: "target tgt trg translation translated msgstr output destino traducción traduction "
    "cible ziel zieltext übersetzung traduzione tradução перевод 译文 訳文",
}
_ROLES = {word: role for role, words in _ROLE_WORDS.items() for word in words.split()}
# Words that may stand beside a language or a role without changing what the column holds.
_NEUTRAL = {"text", "term", "terms", "segment", "sentence", "string", "phrase", "texto", "texte"}
# Codes of languages that far more often head a column of numbers, keys or remarks.
_DOUBTFUL = {"id", "no", "nr", "mt", "tm", "ref", "cat", "new", "sum", "sms", "pos", "doc", "tag"}


@dataclass(frozen=True)
class Heading:
    column: int
    tag: str = ""
    role: str = ""


def headings(cells: Sequence[str], asked: Sequence[str]) -> list[Heading]:
    """The cells that name a language or a role, if they are enough to make the row a header."""
    found = [h for column, cell in enumerate(cells) if (h := _heading(column, cell, asked))]
    wanted = {base(lang) for lang in asked}

    def is_sure(heading: Heading) -> bool:
        text = cells[heading.column].strip().lower()
        if text not in _DOUBTFUL:
            return True
        # With `ID, English, Indonesian`, the name outranks the code.
        alone = sum(base(other.tag) == base(text) for other in found) == 1
        return alone and (base(text) in wanted or len([c for c in cells if c.strip()]) == 2)

    found = [heading for heading in found if is_sure(heading)]
    return found if len({(heading.tag, heading.role) for heading in found}) > 1 else []


def _heading(column: int, cell: str, asked: Sequence[str]) -> Heading | None:
    """Understand `es`, `Spanish`, `Target`, `Target (es-ES)`, `text_es` and the like."""
    text = cell.strip().strip("#:*").strip()
    if not 1 < len(text) < 50 or text.endswith((".", "?", "!")):
        return None
    if normalize(text) in asked:
        return Heading(column, normalize(text))
    words = re.findall(r"[^\W_]+", text.lower())
    role = next((_ROLES[word] for word in words if word in _ROLES), "")
    rest = re.sub(r"[^\W_]+", lambda w: "" if _is_filler(w[0].lower()) else w[0], text)
    rest = rest.strip(" _-.:/[]")
    if rest.startswith("(") and rest.endswith(")"):
        rest = rest[1:-1]
    if not rest:
        return Heading(column, role=role) if role else None
    if rest != text and rest.lower() in _DOUBTFUL:  # as in source_id
        return None
    if len(rest.split()) > 4:
        return None
    tag = recognize(rest, asked) or _code_after_name(rest)
    return Heading(column, tag, role) if tag else None


def _is_filler(word: str) -> bool:
    return word in _ROLES or word in _NEUTRAL


def _code_after_name(text: str) -> str | None:
    """The tag in `Spanish [es-MX]` or `Spanish - es`."""
    name, code = [*re.split(r"\s+-\s+|\s*\[", text, maxsplit=1), ""][:2]
    tag = recognize(name) if is_code(code) else None
    return normalize(code) if tag and base(tag) == base(code) else None
