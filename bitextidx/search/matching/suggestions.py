"""Matches as a CAT tool wants them: ready to insert.

A tool may mask a sentence's placeholders and tags, as in `Delete [X7X]?`, and put the true ones
back into the answer. So a match gets the same masks, and then fits whatever they hide.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import replace

from bitextidx.search.matching.matches import match
from bitextidx.search.matching.placeables import MASK, Kind, Placeable, placeables
from bitextidx.search.matching.records import Match
from bitextidx.search.matching.similarity import SLIGHT, Sentence, compare
from bitextidx.search.searcher import Searcher

_MASK = re.compile(MASK)
_COMPARED = 40  # matches, which is more than any tool shows


def suggestions(
    searcher: Searcher, text: str, lang: str, least: int, *, truncated: bool
) -> list[Match]:
    """The matches that are at least `least` percent alike. Their spans mean nothing.

    With `truncated`, the text is only the start of the sentence, and ends anywhere.
    """
    found = _matches(searcher, text, lang, least, truncated=False)
    # The last word, or mask, may have been cut in two.
    if truncated and (start := re.sub(r"\[X\d*X?$|(?<=\s)\w{1,30}$", "", text).strip()):
        found += _matches(searcher, start, lang, least, truncated=True)
    return found


def _matches(searcher: Searcher, text: str, lang: str, least: int, truncated: bool) -> list[Match]:
    has_masks = _MASK.search(text) is not None
    before_masking = max(least - round(100 * SLIGHT), 0) if has_masks else least
    found = match(
        searcher,
        text,
        lang=lang,
        limit=_COMPARED,
        min_similarity=before_masking,
        truncated=truncated,
    ).matches
    if has_masks:
        asked = Sentence(text, lang)
        found = [_masked(each, asked, truncated) for each in found]
    return [each for each in found if each.similarity >= least and each.target.strip()]


def _masked(found: Match, asked: Sentence, truncated: bool) -> Match:
    """The match with the asked sentence's masks, and the similarity that it then has."""
    stored = Sentence(found.source, asked.language)
    masks = {
        stored.spans[theirs][0]: asked.tokens[ours]
        for ours, theirs in compare(asked, stored, truncated=truncated).exchanged
        if _MASK.fullmatch(asked.tokens[ours])
    }
    # What takes the place of each occurrence of each of the source's placeholders and tags
    stand_ins: defaultdict[str, list[str]] = defaultdict(list)
    for start, end, _ in _codes(found.source):
        code = found.source[start:end]
        stand_ins[code].append(masks.get(start, code))
    source, target = (_replaced(text, stand_ins) for text in (found.source, found.target))
    similarity = compare(asked, Sentence(source, asked.language), truncated=truncated).similarity
    if any(found.target[start:end] not in stand_ins for start, end, _ in _codes(found.target)):
        similarity = min(similarity, 99)  # `%2$s` for `%s` may not suit what the mask hides
    return replace(found, source=source, target=target, similarity=similarity)


def _codes(text: str) -> list[Placeable]:
    return [each for each in placeables(text) if each.kind in (Kind.PLACEHOLDER, Kind.TAG)]


def _replaced(text: str, stand_ins: dict[str, list[str]]) -> str:
    """The n-th occurrence of a code gets its n-th stand-in, or the last."""
    seen: Counter[str] = Counter()
    pieces, done = [], 0
    for start, end, _ in _codes(text):
        code = text[start:end]
        choices = stand_ins.get(code, [code])
        pieces += [text[done:start], choices[min(seen[code], len(choices) - 1)]]
        seen[code] += 1
        done = end
    return "".join([*pieces, text[done:]])
