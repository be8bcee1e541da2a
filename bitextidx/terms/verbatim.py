"""Tells the hits that a translator was right to copy: those in code, in markup or in a name."""

from __future__ import annotations

import re

_QUOTES = "\"'‘’‚“”„«»‹›「」"
_SENTENCE_MARKS = ".,;:!?¿¡()…" + _QUOTES
_PROSE = re.compile(rf"(?:[^\W_]|[\s{re.escape(_SENTENCE_MARKS)}-])*")
_WORD_BEFORE = re.compile(r"[^\W\d_]+\W{1,3}$")
_WORD_AFTER = re.compile(r"\W{1,3}[^\W\d_]+")
_REACH = 80  # characters looked at on either side, so that a very long sentence costs no more


def is_verbatim(sentence: str, span: tuple[int, int], other: str) -> bool:
    """Whether the `other` sentence has the term at `span` together with something that touches it.

    That is a sign, as in `--file` and `file.txt`; quotation marks; or another word, as in a
    product's name. A plain sentence that is copied whole is untranslated, and is not excused.
    """
    start, end = span
    text = sentence[start:end]
    if text not in other or (sentence == other and _PROSE.fullmatch(other)):
        return False
    before, after = sentence[max(start - _REACH, 0) : start], sentence[end : end + _REACH]
    if before[-1:] and after[:1] and before[-1] in _QUOTES and after[0] in _QUOTES:
        return True
    prefix, suffix = re.split(r"\s", before)[-1], re.split(r"\s", after)[0]
    if not suffix.startswith("()"):
        suffix = suffix.rstrip(_SENTENCE_MARKS)
    copies = [prefix.lstrip(_SENTENCE_MARKS.replace(":", "").replace(".", "")) + text + suffix]
    if word := _WORD_BEFORE.search(before):
        copies.append(word[0] + text)
    if word := _WORD_AFTER.match(after):
        copies.append(text + word[0])
    return any(copy != text and copy in other for copy in copies)
