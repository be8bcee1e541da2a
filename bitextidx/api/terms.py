"""Terminology: drawing a glossary from an index, and checking an index against a termbase."""

from __future__ import annotations

import os
from pathlib import Path

from bitextidx import atomic
from bitextidx.errors import UsageError
from bitextidx.phrases.table import scratch_for
from bitextidx.progress import Progress, silent
from bitextidx.search.searcher import Searcher
from bitextidx.store.inputs import protecting_inputs
from bitextidx.store.snapshot import open_snapshot
from bitextidx.terms.checking import TermChecker
from bitextidx.terms.glossary import GlossaryEntry, GlossaryMaker
from bitextidx.terms.report import TermReport
from bitextidx.terms.termbase import read_termbase
from bitextidx.terms.writing import write_glossary, writer_for


def glossary(
    index: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    lang: str | None = None,
    min_count: int = 2,
    min_confidence: float = 0.3,
    terms: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> list[GlossaryEntry]:
    """The term pairs of `index`, strongest first. If there are any, they are written to `out`.

    `out` ends in .csv, .tbx, .tsv or .txt. `lang` is the source language, by default the index's
    first. Entries seen fewer than `min_count` times are dropped, and those whose Dice coefficient
    is below `min_confidence`. With `terms`, a file as for `check` in that `encoding`, only its
    terms are looked up, and the translations that it forbids are left out. `progress` is called
    with a stage's name, the work done and the work in all.
    """
    if min_count < 1 or not 0 <= min_confidence <= 1:
        raise UsageError("min_count must be 1 or more, and min_confidence from 0 to 1")
    scratch = None
    if out is not None:
        if terms is not None and atomic.is_same(out, terms):
            raise UsageError(f"{out} is the list of terms. Give the output another name.")
        writer_for(Path(out))
        scratch = scratch_for(Path(out))
    searcher, side, langs = _opened(index, lang)
    rules = None if terms is None else read_termbase(terms, langs, encoding=encoding)[0]
    maker = GlossaryMaker(searcher, side, min_count, min_confidence, progress)
    entries = maker.of_index(scratch) if rules is None else maker.of_termbase(rules)
    if entries and out is not None:
        with protecting_inputs(searcher.snapshot):
            write_glossary(entries, Path(out), langs)
    return entries


def check(
    index: str | os.PathLike[str],
    terms: str | os.PathLike[str],
    *,
    lang: str | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> TermReport:
    """Find the pairs of `index` that break the termbase `terms`.

    `terms` is a TBX, a table of terms with their approved and forbidden translations, or a list of
    terms. `lang` is the language of its source terms, by default the index's first. `encoding` is
    the file's, if that is in doubt. `progress` is called with a stage's name, the work done and the
    work in all.
    """
    searcher, side, langs = _opened(index, lang)
    rules, notes = read_termbase(terms, langs, encoding=encoding)
    usages = TermChecker(searcher, side).check(rules, progress)
    if not any(usage.total for usage in usages):
        notes.append(
            f"{terms}: none of its terms is in the {langs[0]} text, so nothing was checked. "
            f"If they are in {langs[1]}, use --from {langs[1]}"
        )
    return TermReport(*langs, usages, notes)


def direction(index: str | os.PathLike[str], lang: str | None) -> tuple[str, str]:
    """The source language and the target language, as the index names them."""
    return _opened(index, lang)[2]


def _opened(
    index: str | os.PathLike[str], lang: str | None
) -> tuple[Searcher, int, tuple[str, str]]:
    """A searcher, the side of the source language, and the two languages with that one first."""
    snapshot = open_snapshot(Path(index))
    side = snapshot.side_of(lang or snapshot.languages[0])
    return Searcher(snapshot), side, (snapshot.languages[side], snapshot.languages[1 - side])
