"""Guessing the code page of text that is not Unicode."""

from __future__ import annotations

import codecs
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache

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

# Oddness is the share of the characters past ASCII that look out of place. The right code page
# gives next to none, and a wrong one mostly over half.
_ODD_IF_DECLARED = 0.4
_ODD_IF_USUAL = 0.3
_ODD_IF_UNKNOWN = 0.05
"""How much a code page may have: one that the file declares, that its language suggests, or that
nothing speaks for."""
_TELLING_BYTES = 20
"""With fewer bytes past ASCII, a few signs would be enough to overrule a declaration."""
_FOREIGN_WEIGHT = 0.25
_RARE_PAGE_COST = 0.3
"""More than foreign letters alone can cost, which names and loan words bring."""


def decodes(sample: bytes, encoding: str) -> bool:
    """Whether `sample`, which may end inside a character, is valid in `encoding`."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return False
    return True


def suits(sample: bytes, page: str) -> bool:
    """Whether `sample` reads as text in `page`, or is too short to tell."""
    return (
        sum(byte > 127 for byte in sample) < _TELLING_BYTES
        or _oddness(sample, page) < _ODD_IF_DECLARED
    )


def guess(sample: bytes, langs: Sequence[str]) -> str | None:
    """The likeliest code page for lines in `langs`, if any fits.

    A few lines are too little for statistics, so the languages' usual code pages come first.
    """
    usual = [page for lang in langs for page in _BY_LANGUAGE.get(base(lang), ())]
    # A Western language survives in any code page, so the other language decides.
    usual.sort(key=_WESTERN.__contains__)
    oddness = {p: _oddness(sample, p) for p in usual or _WESTERN[:1] if decodes(sample, p)}
    alphabet = set().union(*(_alphabet(base(lang)) for lang in langs))
    foreign = {page: _share_outside(alphabet, sample.decode(page, "ignore")) for page in oddness}

    def cost(page: str) -> float:
        rarity = _RARE_PAGE_COST if page in _WESTERN[1:] else 0
        return (
            oddness[page] + foreign[page] * _FOREIGN_WEIGHT + rarity * (oddness.get("cp1252") == 0)
        )

    best = min(oddness, key=cost, default=None)
    if best and oddness[best] < (_ODD_IF_USUAL if usual else _ODD_IF_UNKNOWN):
        if best in _USUAL["zh"] + _USUAL["ja"]:
            return _by_statistics(sample, [p for p in oddness if p not in _WESTERN]) or best
        if best in (*usual[:1], _WESTERN[0]) or foreign[best] < 0.5:
            return best
    return _by_statistics(sample, _ALL) or best


@cache
def _alphabet(lang: str) -> set[str]:
    """The letters of a language: those that recur in its names for languages and countries."""
    from babel import Locale, localedata

    if not lang.isalpha() or not localedata.exists(lang):
        return set()
    locale = Locale(lang)
    names = "".join(map(str, [*locale.languages.values(), *locale.territories.values()]))
    return {letter for letter, count in Counter(names.lower()).items() if count > 2}


def _share_outside(alphabet: set[str], text: str) -> float:
    """The share of characters past ASCII that are Latin letters, and not in `alphabet`."""
    characters = [character for character in text.lower() if not character.isascii()]
    foreign = [c for c in characters if c.isalpha() and c < "\u0250" and c not in alphabet]
    return len(foreign) / max(len(characters), 1)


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
