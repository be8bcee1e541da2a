"""The way in: from the paths that a user names to batches of pairs."""

from __future__ import annotations

import os
import weakref
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch, turned
from bitextidx.formats.context import UNREADABLE, ReadContext
from bitextidx.formats.files.decoding import codec_name
from bitextidx.formats.files.finding import Container, FileFinder, tell_origins_apart
from bitextidx.formats.languages import (
    COMPATIBLE,
    OTHER_REGION,
    Langs,
    LanguageError,
    base,
    checked,
    closeness,
)
from bitextidx.formats.readers.base import Reader, listed
from bitextidx.formats.readers.format import Format
from bitextidx.formats.readers.lines.moses import with_links
from bitextidx.formats.readers.paired import PairedReader
from bitextidx.formats.selection.choosing import look_at, readers_for
from bitextidx.progress import Progress, silent


def read(
    paths: Sequence[str | os.PathLike[str]],
    *,
    langs: tuple[str, str] | None = None,
    tokenized: bool = False,
    links: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
    progress: Progress = silent,
    containers: Sequence[Container] = (),
    formats: Sequence[Format] = (),
    relabel: bool = True,
) -> Reading:
    """Open files, folders and archives, or "-" for standard input, and settle their languages.

    `langs` overrule the languages in the names of files, unless `relabel` is false: then such
    files are refused, as they should be when they join an index that exists.
    """
    if not paths:
        raise BitextError("no files to read. Name at least one")
    codec = codec_name(encoding) if encoding else None
    if encoding and not codec:
        raise BitextError(f"unknown encoding {encoding!r}. Use a name such as utf-8 or cp1252")
    if columns is not None and (isinstance(columns, str) or len(columns) != 2):
        raise BitextError(f"two columns are needed, as in --columns B,C; got {columns!r}")
    context = ReadContext(
        None if langs is None else checked(langs), codec, columns, relabel=relabel
    )
    finder = FileFinder(containers)
    try:
        return Reading(finder, paths, formats, context, tokenized, links, progress)
    except BaseException:
        finder.close()
        raise


class Reading:
    """The pairs of some files. Iterate once; then `notes` and `skipped` say how it went."""

    langs: Langs

    def __init__(
        self,
        finder: FileFinder,
        paths: Sequence[str | os.PathLike[str]],
        formats: Sequence[Format],
        context: ReadContext,
        tokenized: bool,
        links: str | os.PathLike[str] | None,
        progress: Progress,
    ) -> None:
        self._context = context
        self._tokenized = tokenized
        self._progress = progress
        self._names = ", ".join("standard input" if p == "-" else os.fspath(p) for p in paths)
        candidates = [look_at(file, context, formats) for file in finder.find(paths, context)]
        self._files = [candidate.file for candidate in candidates]
        tell_origins_apart(self._files)
        self._links = None if links is None else finder.file(os.fspath(links))
        context.several_files = len(self._files) > 1
        self._readers = readers_for(candidates, context)
        if not self._readers:
            raise self._nothing_read()
        self.langs = context.langs = context.langs or _shared_languages(self._readers)
        self._release = weakref.finalize(self, finder.close)

    def close(self) -> None:
        """Remove what was unpacked. Iterating to the end, or dropping the reading, does so too."""
        self._release()

    @property
    def notes(self) -> list[str]:
        """What was guessed, repaired or left out, each with the name of its file."""
        return self._context.report()

    @property
    def skipped(self) -> Counter[str]:
        """How many units, lines or files gave no pair, by reason."""
        return self._context.skipped

    @property
    def paths(self) -> dict[str, list[Path]]:
        """For each origin, the real paths of the files, or of the archive, that it is read from."""
        return {
            reader.file.origin: list(dict.fromkeys(f.path for f in reader.files if f.path))
            for reader in self._readers
        }

    @property
    def all_paths(self) -> list[Path]:
        """The real path of every file that was looked at, whether or not it gave pairs."""
        files = [*self._files, *([self._links] if self._links else [])]
        return list(dict.fromkeys(file.path for file in files if file.path))

    def __iter__(self) -> Iterator[Batch]:
        total = sum(file.size for file in self._files)
        done = 0
        try:
            for batch in self._linked_batches():
                done = max(done, sum(file.position for file in self._files))
                self._progress("reading", min(done, total), total)
                yield replace(batch, tokenized=True) if self._tokenized else batch
            self._progress("reading", total, total)
        finally:
            self.close()

    def _linked_batches(self) -> Iterator[Batch]:
        for file in self._files:
            file.position = 0
        if self._links is None:
            return self._batches()
        # Links count from the first file to the second, whichever way `langs` turn the pairs.
        first = self._readers[0]
        reverse = isinstance(first, PairedReader) and first.is_turned(self.langs)
        linked = with_links(turned(self._batches(), reverse), self._links, self._context)
        return turned(linked, reverse)

    def _batches(self) -> Iterator[Batch]:
        refusal = None
        empty = True
        rivals = self._of_other_regions()
        for reader in self._readers:
            try:
                if reader in rivals:
                    raise reader.lacks(self.langs, reader.languages())
                batches = reader.batches(self.langs)
            except LanguageError as error:
                if reader.file.named:
                    raise
                refusal = refusal or error
                text = f"not indexed: its languages are {listed(reader.languages())}"
                self._context.note(reader.file.name, "skipped", text)
                self.skipped["files in other languages"] += 1
                continue
            for batch in batches:
                empty = False
                yield batch
        if empty:
            raise refusal or self._nothing_read()

    def _of_other_regions(self) -> set[Reader]:
        """The files of a folder that are in `pt-PT`, say, when others have the `pt-BR` wanted."""
        found = [reader for reader in self._readers if not reader.file.named]
        rivals = set()
        for lang in (lang for lang in self.langs if "-" in lang):
            fits = {r: max((closeness(lang, t) for t in r.languages()), default=0) for r in found}
            if max(fits.values(), default=0) >= COMPATIBLE:
                rivals |= {reader for reader, fit in fits.items() if fit == OTHER_REGION}
        return rivals

    def _nothing_read(self) -> BitextError:
        if refusal := self._context.refusals.get(UNREADABLE):
            return refusal
        skipped = ", ".join(f"{reason}: {count}" for reason, count in self.skipped.items())
        return BitextError(
            f"{self._names}: found no pairs{f' ({skipped})' if skipped else ''}. "
            "Give files that hold text with its translation"
        )


def _shared_languages(readers: Sequence[Reader]) -> Langs:
    """The two languages of the files, where they leave no choice."""
    stated = {reader: reader.languages() for reader in readers}
    complete = {r: tags for r, tags in stated.items() if len(tags) == 2 and all(tags)}
    if not complete:
        reader, tags = max(stated.items(), key=lambda item: len(item[1]))
        if len(tags) > 2:
            raise LanguageError(
                f"{reader.file.name}: its languages are {listed(tags)}. "
                f"Choose two, as in --langs {tags[0]},{tags[1]}"
            )
        known = (
            f"it names only one language, {listed(tags)}" if any(tags) else "it names no languages"
        )
        raise LanguageError(f"{reader.file.name}: {known}. Give both, as in --langs en,es")
    (first, (source, target)), *others = complete.items()
    for other, tags in others:
        if {base(tag) for tag in tags} != {base(source), base(target)}:
            raise LanguageError(
                f"{first.file.name} is in {source} and {target}, but {other.file.name} is in "
                f"{tags[0]} and {tags[1]}. Choose two languages with --langs"
            )
    if base(source) != base(target):
        # Files from several regions make an index of the language as a whole.
        everywhere = {tag for tags in complete.values() for tag in tags}
        source, target = (
            tag if sum(base(t) == base(tag) for t in everywhere) == 1 else base(tag)
            for tag in (source, target)
        )
    try:
        return checked((source, target))
    except BitextError as error:
        raise LanguageError(f"{first.file.name}: {error}") from None
