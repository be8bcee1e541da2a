"""Guessing the code page of text that is not Unicode."""

from __future__ import annotations

import codecs
import unicodedata
from collections.abc import Sequence

from bitextidx.formats.languages import base

_WESTERN = ("cp1252", "mac_roman", "cp850")
# The code pages in which each language was usually saved, the most common first.
_USUAL = {
    "af ca da de es eu fi fo fr ga gl id is it ms nb nl nn no oc pt sq sv sw": _WESTERN,
    "bs cs hr hu pl sk sl": ("cp1250", "iso8859_2", "cp852"),
    "ro": ("cp1250", "iso8859_16"),
    "sr": ("cp1250", "cp1251"),
    "be bg mk ru uk": ("cp1251", "koi8_u", "cp866", "iso8859_5"),
    "el": ("cp1253", "iso8859_7"),
    "az tr": ("cp1254",),
    "he yi": ("cp1255",),
    "ar fa ur": ("cp1256", "iso8859_6"),
    "et lt lv": ("cp1257",),
    "vi": ("cp1258",),
    "th": ("cp874",),
    "ja": ("cp932", "euc_jp"),
    "zh": ("gb18030", "cp950"),
    "ko": ("cp949",),
}
_BY_LANGUAGE = {code: pages for codes, pages in _USUAL.items() for code in codes.split()}
_ALL = tuple(dict.fromkeys(page for pages in _USUAL.values() for page in pages))
_COMMON_SIGNS = set("‘’“”„«»‹›–—…•·¡¿€£¥°©®™§№×±\xa0\xad")


def decodes(sample: bytes, encoding: str) -> bool:
    """Whether `sample`, which may end inside a character, is valid in `encoding`."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return False
    return True


def guess(sample: bytes, langs: Sequence[str]) -> str | None:
    """The likeliest code page for lines in `langs`, if any fits.

    A few lines are too little for statistics, so the languages' usual code pages come first.
    """
    usual = [page for lang in langs for page in _BY_LANGUAGE.get(base(lang), ())]
    # A Western language survives in any code page, so the other language decides.
    usual.sort(key=_WESTERN.__contains__)
    fitting = {p: _oddness(sample, p) for p in usual or _WESTERN[:1] if decodes(sample, p)}
    best = min(fitting, key=fitting.__getitem__, default=None)
    if best and fitting[best] < (0.3 if usual else 0.05):
        if best in _USUAL["zh"] + _USUAL["ja"]:
            return _by_statistics(sample, [p for p in fitting if p not in _WESTERN]) or best
        return best
    return _by_statistics(sample, _ALL) or best


def _by_statistics(sample: bytes, pages: Sequence[str]) -> str | None:
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=list(pages), preemptive_behaviour=False).best()
    return match.encoding if match else None


def _oddness(sample: bytes, page: str) -> float:
    """The share of characters past ASCII that look out of place when read in `page`."""
    text = f"  {sample.decode(page, 'ignore')} "
    places = [place for place, character in enumerate(text) if not character.isascii()]
    return sum(_is_odd(text[place - 2 : place + 2]) for place in places) / max(len(places), 1)


def _is_odd(window: str) -> bool:
    """Whether the third of four characters is unlikely among the others."""
    before, character, after = window[1], window[2], window[3]
    if unicodedata.east_asian_width(character) in "WF" or unicodedata.combining(character):
        return False
    if not character.isalpha():
        inside_word = before.isalpha() and after.isalpha() and character not in "’–—·\xa0\xad"
        return inside_word or (character not in _COMMON_SIGNS and not _is_mark(character))
    if character.isupper() and before.islower():
        return True
    if unicodedata.name(character, "").startswith("LATIN"):
        # Another script, read as Latin, gives runs of accented letters.
        return all(other.isalpha() and not other.isascii() for other in window)
    return any(other.isascii() and other.isalpha() for other in (before, after))


def _is_mark(character: str) -> bool:
    return unicodedata.category(character) == "Mn" or character in "،؛؟"
