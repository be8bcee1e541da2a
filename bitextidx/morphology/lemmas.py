"""Each word's lemma: the dictionary's, checked against what the word translates.

A dictionary gives one lemma to a form that has two readings, so "means" is not a form of "mean",
and it lacks many words and languages. A stemmer joins too much, such as "plazo" and "plaza". So a
form goes to another lemma of its stem only if the two are translated alike.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from bitextidx.arrays import Int32s
from bitextidx.morphology.ending_edits import Edit, edit_between
from bitextidx.morphology.forms import WordForms, is_word

_SHORTEST_STEM = 3  # letters
_LONGEST_ENDING = 6  # letters, where there is no stemmer to say what an ending is
_MOST_TRANSLATIONS, _LEAST_SHARE = 3, 0.1  # of a form: any others are likely to be noise
_DICTIONARY_ODDS = 5  # how much better another lemma must fit than the dictionary's
_SURE_LINKS = 3  # with fewer, a form's translations are no evidence against its stem
_COMMONNESS_PENALTY = 0.25  # the power of a word's count that discounts links to it


def lemmatize(own: WordForms, other: WordForms, linked: tuple[Int32s, Int32s]) -> list[str]:
    """The folded lemma of each of a text's words.

    `own` has the text's forms, and `other` those of its translation. `linked` has the two words of
    every link, the text's own first.
    """
    if not own.folded:
        return [""] * len(own.of_word)
    usages = _usages(own, other, linked)
    # With no dictionary, the corpus must also join what a stemmer leaves apart.
    by_stem = usages[0].stem is not None and any(own.lemmas)
    families = defaultdict(list)
    for usage in usages:
        if len(usage.form) >= _SHORTEST_STEM and is_word(usage.form):
            families[usage.stem if by_stem else usage.form[:_SHORTEST_STEM]].append(usage)
    inflections = {edit_between(each.form, each.lemma) for each in usages if each.is_known}
    judge = _Judge(inflections | {("", "")}, by_stem)
    for family in families.values():
        if any(usage.lemma != family[0].lemma for usage in family):
            judge.regroup(family)
    return [usages[form].lemma for form in own.of_word.tolist()]


@dataclass(slots=True)
class _Usage:
    form: str
    stem: str | None
    lemma: str
    is_known: bool
    """Whether the dictionary has the form."""
    translations: dict[int, int]
    """The lemmas that the form is most often linked to, by number, and how often."""


def _usages(own: WordForms, other: WordForms, linked: tuple[Int32s, Int32s]) -> list[_Usage]:
    numbers: dict[str, int] = {}
    lemmas = np.array([numbers.setdefault(x, len(numbers)) for x in other.rough_lemmas()], np.int64)
    keys, counts = np.unique(
        own.of_word[linked[0]].astype(np.int64) << 32 | lemmas[other.of_word[linked[1]]],
        return_counts=True,
    )
    forms, partners = keys >> 32, keys & 0xFFFFFFFF
    scores = counts / np.bincount(lemmas, other.counts)[partners] ** _COMMONNESS_PENALTY
    order = np.lexsort((-scores, forms))
    order = order[np.arange(len(order)) - np.searchsorted(forms, forms) < _MOST_TRANSLATIONS]
    rows = zip(own.folded, own.stems() or repeat(None), own.lemmas, strict=False)
    usages = [_Usage(form, stem, lemma or form, bool(lemma), {}) for form, stem, lemma in rows]
    order = order[counts[order] >= _LEAST_SHARE * own.counts[forms[order]]]
    for form, partner, count in np.stack([forms, partners, counts], axis=1)[order].tolist():
        usages[form].translations[partner] = count
    return usages


@dataclass(frozen=True)
class _Judge:
    inflections: set[Edit]
    """The edits by which the dictionary lemmatizes any word of this text."""
    by_stem: bool
    """Whether a family's forms share their stem, and not just their first letters."""

    def regroup(self, family: list[_Usage]) -> None:
        """Move each form of a family to the lemma whose other forms translate most as it does."""
        support: defaultdict[int, Counter[str]] = defaultdict(Counter)  # by translation and lemma
        commonest: dict[str | None, str] = {}  # the lemma of each stem's commonest form

        def count(usage: _Usage, sign: int) -> None:
            for translation, links in usage.translations.items():
                support[translation][usage.lemma] += sign * links

        for usage in family:
            count(usage, usage.is_known)
        for usage in family:
            count(usage, -usage.is_known)
            agreement: Counter[str] = Counter()
            for translation, links in usage.translations.items():
                for lemma, theirs in support[translation].items():
                    agreement[lemma] += links * theirs
            rivals = [
                lemma
                for lemma, score in agreement.items()
                if score > _DICTIONARY_ODDS * agreement[usage.lemma]
                and self._may_inflect(lemma, usage)
            ]
            is_sure = usage.is_known or sum(usage.translations.values()) >= _SURE_LINKS
            if rivals:
                usage.lemma = max(rivals, key=agreement.__getitem__)
            elif usage.stem and not is_sure:
                usage.lemma = commonest.get(usage.stem, usage.lemma)
            commonest.setdefault(usage.stem, usage.lemma)
            count(usage, 1)

    def _may_inflect(self, lemma: str, usage: _Usage) -> bool:
        off, on = edit = edit_between(usage.form, lemma)
        if usage.is_known:
            # Two headwords that differ in their last letter are two words: "puerto", "puerta".
            is_look_alike = usage.lemma == usage.form and len(off) == len(on) == 1
            return edit in self.inflections and not is_look_alike
        if self.by_stem:
            return True
        return max(len(off), len(on)) <= min(len(usage.form) - len(off), _LONGEST_ENDING)
