"""What the readers of all formats have in common."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bitextidx.formats import limits
from bitextidx.formats.batch import Batch
from bitextidx.formats.decoding import too_long
from bitextidx.formats.filenames import language_pair_of
from bitextidx.formats.inputs import Input
from bitextidx.formats.job import Job
from bitextidx.formats.languages import OTHER_REGION, UNRELATED, LanguageError, closeness

Langs = tuple[str, str]
Unit = tuple[int, str, str]
"""The place of a pair in its file, its source and its target."""

UNTRANSLATED = "untranslated"
_BATCH_PAIRS = 4096
_BATCH_CHARACTERS = 1 << 20


class Reader(ABC):
    """Reads the pairs of one origin."""

    place = "line"
    """What the places of its units count."""
    by_order = True
    """Whether `--langs` says which side is which, in a file that does not say so itself."""

    def __init__(self, file: Input, job: Job) -> None:
        self.file = file
        self.job = job

    def languages(self) -> Sequence[str]:
        """The languages that the file has or seems to, its source first. Unknown ones are empty."""
        return language_pair_of(self.file.name) or ("", "")

    def stated_languages(self) -> Sequence[str]:
        """The source and target languages that the file's own content states."""
        return "", ""

    @abstractmethod
    def batches(self, langs: Langs) -> Iterator[Batch]:
        """The pairs in `langs`. A LanguageError is raised by the call, not by iterating."""

    def is_reversed(self, sides: Sequence[str], langs: Langs) -> bool:
        """Whether text whose two `sides` are in the given languages must be turned round."""

        def fit(asked: Sequence[str]) -> int:
            scores = [closeness(a, side) for a, side in zip(asked, sides, strict=True) if side]
            return -1 if UNRELATED in scores else sum(scores)

        forward, backward = fit(langs), fit(langs[::-1])
        if forward < 0 and backward < 0:
            raise self.lacks(langs, sides)
        for asked, side in zip(langs[::-1] if backward > forward else langs, sides, strict=True):
            self.note_region(asked, side)
        return backward > forward

    def is_turned(self, langs: Langs) -> bool:
        """`is_reversed` for the file as a whole. The user's word overrules what was guessed."""
        stated, guessed = self.stated_languages(), self.languages()
        if self.may_relabel and not any(stated) and tuple(guessed) == langs[::-1] and self.by_order:
            text = f"its first side is indexed as {langs[0]}, though its name says {langs[1]}"
            self.job.note(self.file.name, "languages", text)
            return False
        try:
            return self.is_reversed(guessed, langs)
        except LanguageError:
            fits = all(closeness(a, s) for a, s in zip(langs, stated, strict=True) if s)
            if not (fits and (stated[1] or self.may_relabel)):
                raise
            return False

    @property
    def may_relabel(self) -> bool:
        return self.file.named and self.job.relabel

    def note_region(self, asked: str, tag: str) -> None:
        if tag and closeness(asked, tag) == OTHER_REGION:
            self.job.note(self.file.name, asked, f"its {tag} text is indexed as {asked}")

    def lacks(self, langs: Langs, present: Iterable[str]) -> LanguageError:
        return LanguageError(
            f"{self.file.name}: it has no pairs in {langs[0]} and {langs[1]}. "
            f"Its languages are {listed(present)}. Choose two with --langs"
        )

    def batched(self, units: Iterable[Unit]) -> Iterator[Batch]:
        """Gather the units that have text on both sides, and count the others."""
        sources: list[str] = []
        targets: list[str] = []
        size = 0
        for place, source, target in units:
            if not source.strip() or not target.strip():
                self.job.skipped[UNTRANSLATED] += 1
                continue
            if len(source) > limits.SEGMENT or len(target) > limits.SEGMENT:
                raise too_long(self.file.name, place, self.place)
            sources.append(source)
            targets.append(target)
            size += len(source) + len(target)
            if len(sources) == _BATCH_PAIRS or size > _BATCH_CHARACTERS:
                yield Batch(self.file.origin, sources, targets)
                sources, targets, size = [], [], 0
        if sources:
            yield Batch(self.file.origin, sources, targets)


def listed(tags: Iterable[str]) -> str:
    return ", ".join(tag for tag in tags if tag) or "not stated"


def check_lengths(name: str, lines: list[str], first_line: int) -> None:
    if lines and len(longest := max(lines, key=len)) > limits.SEGMENT:
        raise too_long(name, first_line + lines.index(longest))


def turned(batches: Iterable[Batch], reverse: bool) -> Iterator[Batch]:
    """The batches with sources and targets exchanged, if `reverse`."""
    for batch in batches:
        if reverse:
            links = batch.links and [
                re.sub(r"(\d+)([-?p])(\d+)", r"\3\2\1", line) for line in batch.links
            ]
            yield replace(batch, sources=batch.targets, targets=batch.sources, links=links)
        else:
            yield batch
