"""Which language tags the server lists, and which indexes answer for each.

Weblate drops a tag's subtags until what is left is listed. So every script of a language is
listed, whether an index has it or not: `zh_Hant` then gets nothing rather than the answer to `zh`.
Scripts and regions come from the Unicode CLDR.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

import regex
from babel import localedata
from babel.core import get_global

from bitextidx.formats.languages import base, normalize

# Codes that tools use for one language. The first of each is the one that we compare.
_SYNONYMS = (("nb", "no"), ("fil", "tl"))
_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl"}  # gettext's, as in sr@latin
_ROMANIZED = ("be", "kk", "tt")  # software is translated into these in Latin letters too
_EXPERIMENTAL_SCRIPTS = ("Dsrt", "Shaw")  # of English
# The older national character sets hold one kind of Chinese characters each.
_HAN_CODECS = {"Hans": "gb2312", "Hant": "big5"}


class Fit(IntEnum):
    """How well an index's language answers the one that was asked for."""

    NONE = 0
    OTHER_SCRIPT = 1
    OTHER_REGION = 2
    SOME_REGION = 3
    """`pt-BR` for `pt`."""
    ANY_REGION = 4
    """`pt` for `pt_BR`."""
    EXACT = 5


class Tag(NamedTuple):
    language: str
    script: str | None
    """None unless the tag names it, or has a region that settles it."""
    region: str | None
    """With any other subtags."""


@lru_cache(1024)
def parsed(text: str) -> Tag:
    language = next((same[0] for same in _SYNONYMS if base(text) in same), base(text))
    subtags = [_MODIFIERS.get(subtag, subtag) for subtag in normalize(text).split("-")[1:]]
    script = next((s for s in subtags if len(s) == 4 and s.isalpha()), None)
    region = "-".join(subtag for subtag in subtags if subtag != script) or None
    if region and not script:
        usual = _likely(language).script if language == "zh" else None
        script = _likely(f"{language}_{region}").script or usual
    return Tag(language, script, region)


def listed(tags: Iterable[str]) -> list[str]:
    """The codes under which indexes of these tags are offered, spelled as Weblate spells them."""
    codes = set()
    for text in tags:
        language, script, region = parsed(text)
        scripts = {None, script, *_scripts()[language]}
        # A region is listed with the script that the index has, or with any if that is not known.
        subtags: list[tuple[str | None, str | None]] = [(each, None) for each in scripts]
        subtags += [(each, region) for each in ({None, script} if script else scripts)]
        names = next((same for same in _SYNONYMS if language in same), (language,))
        codes |= {"_".join(filter(None, (name, *rest))) for name in names for rest in subtags}
        codes.add(text)
    return sorted({code.replace("-", "_").lower() for code in codes})


def fit(asked_tag: str, index_tag: str) -> Fit:
    asked, held = parsed(asked_tag), parsed(index_tag)
    if asked.language != held.language:
        return Fit.NONE
    # Without a script, `sr` is Cyrillic to every tool, while `zh` is either kind of Chinese.
    if held.script and held.script != (asked.script or _likely(asked.language).script):
        if asked.script or asked.language != "zh":
            return Fit.OTHER_SCRIPT
        return Fit.OTHER_REGION
    if asked.region == held.region:
        return Fit.EXACT
    if asked.region:
        return Fit.OTHER_REGION if held.region else Fit.ANY_REGION
    # `zh_Hant` is how Weblate says Taiwan.
    home = _likely(f"{asked.language}_{asked.script}").region or _likely(asked.language).region
    return Fit.EXACT if asked.script and held.region == home else Fit.SOME_REGION


def is_in_script(asked_tag: str, index_tag: str, source: str, target: str) -> bool:
    """Where only the asked tag has a script, whether a translation is written in it."""
    script = parsed(asked_tag).script
    if script is None or parsed(index_tag).script:
        return True
    # Names and placeholders that were copied from the source tell nothing.
    copied = set(regex.findall(r"\p{L}+", source))
    letters = "".join(word for word in regex.findall(r"\p{L}+", target) if word not in copied)
    if script in _HAN_CODECS:
        held = {name: len(letters.encode(codec, "ignore")) for name, codec in _HAN_CODECS.items()}
        return held[script] == max(held.values())
    try:
        return 2 * len(regex.findall(rf"\p{{Script={script}}}", letters)) >= len(letters)
    except regex.error:  # a mixture, such as Jpan, which is no script to Unicode
        return True


def _likely(code: str) -> Tag:
    """What the CLDR completes a code such as `zh_TW` to, if it has an entry for just that."""
    completed = get_global("likely_subtags").get(code)
    return Tag(*completed.split("_")[:3]) if completed else Tag(code, None, None)


@cache
def _scripts() -> defaultdict[str, set[str]]:
    """Those of each language that is written in several."""
    scripts: defaultdict[str, set[str]] = defaultdict(set)
    for code in (*localedata.locale_identifiers(), *(f"{code}_Latn" for code in _ROMANIZED)):
        language, script, *_ = *code.split("_"), ""
        if len(script) == 4 and script not in _EXPERIMENTAL_SCRIPTS:
            scripts[language] |= {script, _likely(language).script or script}
    return scripts
