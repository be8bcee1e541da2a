"""Finds the forms and phrases in which a term is another term: "filed", "package leaflet".

The evidence is the index's own. The term mostly has its approved translation, but in this form or
beside this word it is common and has it far less often.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from bitextidx.search.records import Hit
from bitextidx.terms.judging import is_copied
from bitextidx.terms.report import MISSING
from bitextidx.terms.word_classes import CONTENT, Lemmas, WordClasses
from bitextidx.text.folding import fold

# With fewer hits than these, one translator's habit could pass for another sense.
_FORM_HITS = 10
_PHRASE_HITS = 20
_USUAL_SHARE = 0.5  # of the term's other hits pass, at the least
_SHORTFALL = 0.45  # by which the share of a form's hits that pass is lower, at the least
_SELDOM_SHARE = 0.2  # of a phrase's hits pass, at the most: a term has many phrases to choose from
_TELLING_SHARE = 1 / 3  # of its departures are neither forbidden nor untranslated, at the least
_BOUND_SHARE = 0.8  # of a modifier's uses have the word that they modify right beside them
_REACH = 40  # characters, in which a neighbouring word is looked for


def other_senses(
    term: str, hits: Sequence[Hit], departures: Sequence[tuple[str, Hit]], classes: WordClasses
) -> dict[str, set[int]]:
    """Each such expression, with the pairs that have it among the `departures`."""
    failing = {hit.pair for _, hit in departures}
    # A forbidden or untranslated term shows a translator's habit, and not another sense.
    telling = {hit.pair for problem, hit in departures if problem == MISSING and not is_copied(hit)}
    failed = sum(hit.pair in failing for hit in hits)
    if failed < _FORM_HITS * _SHORTFALL:
        return {}
    pairs: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    for hit in hits:
        for expression in _expressions(term, hit, classes):
            pairs[expression].append(hit.pair)
    senses: dict[str, set[int]] = {}
    for (text, least), own in sorted(pairs.items(), key=lambda item: -len(item[1])):
        failures = [pair for pair in own if pair in failing]
        others = len(hits) - len(own)
        usual = 1 - (failed - len(failures)) / max(others, 1)
        most = usual - _SHORTFALL if least == _FORM_HITS else _SELDOM_SHARE
        if (
            min(len(own), others) >= least
            and usual >= _USUAL_SHARE
            and 1 - len(failures) / len(own) <= most
            and len(telling.intersection(failures)) >= _TELLING_SHARE * len(failures)
            and (new := set(failures).difference(*senses.values()))
        ):
            senses[text] = new
    return senses


def modifier_uses(
    hits: Sequence[Hit],
    departures: Sequence[tuple[str, Hit]],
    source: WordClasses,
    target: WordClasses,
) -> dict[str, set[int]]:
    """The translations that the term gets only where it modifies another word, with their pairs.

    There the grammar asks for another class of word: "computer systems" are "informáticos".
    """
    rivals: defaultdict[Lemmas, list[Hit]] = defaultdict(list)
    for problem, hit in departures:
        if problem == MISSING and not is_copied(hit) and (core := target.core(hit.translation)):
            rivals[core].append(hit)

    @cache
    def usual_share(side: int) -> float:
        return sum(bool(_neighbours(hit, source)[side]) for hit in hits) / len(hits)

    uses = {}
    common = [own for own in rivals.values() if len(own) >= _FORM_HITS]
    for own, side in product(common, range(2)):
        bound = [hit for hit in own if _neighbours(hit, source)[side]]
        if (
            len(bound) >= _BOUND_SHARE * len(own)
            and usual_share(side) <= len(bound) / len(own) - _SHORTFALL
        ):
            name = f"{_form(bound[0])} as {bound[0].translation.lower()}"
            uses[name] = {hit.pair for hit in bound}
    return uses


def _expressions(term: str, hit: Hit, classes: WordClasses) -> Iterator[tuple[str, int]]:
    """The hit's form, and that with each content word beside it; and the hits that each needs."""
    form = _form(hit)
    if fold(form) != fold(term):
        yield form, _FORM_HITS
    before, after = _neighbours(hit, classes)
    if before:
        yield f"{before} {form}", _PHRASE_HITS
    if after:
        yield f"{form} {after}", _PHRASE_HITS


def _form(hit: Hit) -> str:
    return hit.source[hit.source_spans[0][0] : hit.source_spans[-1][1]].lower()


def _neighbours(hit: Hit, classes: WordClasses) -> list[str]:
    """The word before the hit and the word after it, or "" for any but a content word."""
    start, end = hit.source_spans[0][0], hit.source_spans[-1][1]
    before = classes.split(hit.source[max(start - _REACH, 0) : start])[-1:]
    after = classes.split(hit.source[end : end + _REACH])[:1]
    return [
        words[0].lower() if words and classes.class_of(words[0]) == CONTENT else ""
        for words in (before, after)
    ]
