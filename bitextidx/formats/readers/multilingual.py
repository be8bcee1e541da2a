"""Choosing two languages from units whose every text carries a language tag."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.batch import Batch
from bitextidx.formats.languages import COMPATIBLE, UNRELATED, Langs, base, closeness, normalize
from bitextidx.formats.readers.base import Reader, Unit, listed

MultilingualUnit = tuple[int, tuple[str, ...], Sequence[str]]
"""A unit's place, and the tag and the text of each of its variants."""


class MultilingualReader(Reader):
    """A reader of units that may hold any number of languages, in any order."""

    @abstractmethod
    def find_tags(self) -> list[str]:
        """Every tag in the file, as it is spelled there. The source language comes first."""

    @abstractmethod
    def units(self) -> Iterable[MultilingualUnit]:
        """Every unit of the file."""

    @cached_property
    def _tags(self) -> list[str]:
        tags = self.find_tags()
        if len(tags) < 2:
            # A file that is cut short should be refused for that, and not for its languages.
            deque(self.units(), maxlen=0)
        return tags

    def languages(self) -> Sequence[str]:
        regions = defaultdict(list)
        for tag in self._distinct_tags():
            regions[base(tag)].append(tag)
        if len(regions) != 2:
            return self._distinct_tags()
        return [tags[0] if len(tags) == 1 else language for language, tags in regions.items()]

    def _distinct_tags(self) -> list[str]:
        return list(dict.fromkeys(normalize(tag) for tag in self._tags if tag.strip()))

    def batches(self, langs: Langs) -> Iterator[Batch]:
        ranks = self._ranks(langs)
        if self._tags and not all(ranks):
            raise self.lacks(langs, self._distinct_tags())
        return self.batched(self._pairs(langs, ranks))

    def _ranks(self, langs: Langs) -> list[dict[str, int]]:
        """For each side, the tags that may stand for it, and how well."""
        ranks: list[dict[str, int]] = [{}, {}]
        for tag in self._tags:
            fits = [closeness(lang, tag) for lang in langs]
            if max(fits) != UNRELATED:
                ranks[fits.index(max(fits))][tag] = max(fits)
        for lang, side in zip(langs, ranks, strict=True):
            # Another region's text serves only in a file that has nothing closer.
            floor = min(max(side.values(), default=UNRELATED), COMPATIBLE)
            for tag in list(side):
                if side[tag] < floor:
                    del side[tag]
                else:
                    self.note_region(lang, normalize(tag))
        return ranks

    def _pairs(self, langs: Langs, ranks: list[dict[str, int]]) -> Iterator[Unit]:
        layout: tuple[str, ...] | None = None
        choices: list[tuple[int, ...]] = []
        for place, tags, texts in self.units():
            if tags != layout:
                layout = tags
                sides = [self._best(place, tags, *side) for side in zip(langs, ranks, strict=True)]
                if len(sides[0]) * len(sides[1]) > limits.VARIANTS:
                    raise InputError(
                        f"{self.file.name}, {self.place} {place}: one unit makes more pairs than "
                        f"the limit of {limits.VARIANTS:,}. Give each pair a unit of its own"
                    )
                choices = list(product(*sides))
            if not choices:
                self.context.skipped[f"not in both {langs[0]} and {langs[1]}"] += 1
            for source, target in choices:
                yield Unit(place, texts[source], texts[target])

    def _best(self, place: int, tags: Sequence[str], lang: str, ranks: dict[str, int]) -> list[int]:
        """Where in a unit the texts for `lang` stand."""
        best = max((ranks[tag] for tag in tags if tag in ranks), default=None)
        chosen = [i for i, tag in enumerate(tags) if best and ranks.get(tag) == best]
        if len(rivals := sorted({normalize(tags[i]) for i in chosen})) > 1:
            raise InputError(
                f"{self.file.name}, {self.place} {place}: '{lang}' could be "
                f"{' or '.join(rivals)}. The file's languages are "
                f"{listed(self._distinct_tags())}. Choose two with --langs"
            )
        return chosen
