"""Reads a termbase: for each source term, the translations that are approved or forbidden."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from bitextidx.errors import InputError, UsageError
from bitextidx.formats.batch import Batch
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files import decoding
from bitextidx.formats.files.finding import FileFinder
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.languages import Langs
from bitextidx.formats.readers.lines import LINE_ALIGNED
from bitextidx.formats.readers.tables import DELIMITED_TEXT
from bitextidx.formats.readers.tables.table import TableReader
from bitextidx.formats.readers.termbases.concepts import FORBIDDEN
from bitextidx.formats.selection.choosing import Candidate, look_at, readers_for
from bitextidx.terms.tables import HEADER_ROWS, Ruling, is_header, rulings_of
from bitextidx.text.folding import fold
from bitextidx.text.tokens import split

_LONGEST_ACRONYM = 4  # letters: anything longer in capitals is likelier a word typed so


@dataclass(frozen=True)
class TermRule:
    """All that a termbase says of one source term, in any of its entries."""

    term: str
    approved: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()


def read_termbase(
    path: str | os.PathLike[str], langs: Langs, *, encoding: str | None = None
) -> tuple[list[TermRule], list[str]]:
    """The rules from the first language to the second, and notes on how the file was read."""
    codec = decoding.codec_name(encoding) if encoding else None
    if encoding and not codec:
        raise UsageError(f"unknown encoding {encoding!r}. Use a name such as utf-8 or cp1252")
    context = ReadContext(langs, codec)
    with FileFinder() as finder:
        rules = _merged(_rulings(finder.file(os.fspath(path)), langs, context))
    if not rules:
        raise InputError(
            f"{path}: it has no terms in {langs[0]}. Give a TBX, a table of terms with their "
            "approved and forbidden translations, or one term a line."
        )
    skipped = [f"{path}: skipped {reason}: {count:,}" for reason, count in context.skipped.items()]
    return rules, context.report() + skipped


def _rulings(file: InputFile, langs: Langs, context: ReadContext) -> Iterator[Ruling]:
    candidate = look_at(file, context, ())
    if _is_list(candidate, langs, context):
        rows = [line.split("\t") for line in decoding.lines(file, context)]
        yield from rulings_of([rows], file.name, langs, context)
        return
    (reader,) = readers_for([candidate], context)
    if isinstance(reader, TableReader):
        sheets = [[row for _, row in reader.rows(sheet)] for sheet in reader.sheets()]
        yield from rulings_of(sheets, file.name, langs, context)
    else:
        yield from _paired(reader.batches(langs))


def _is_list(candidate: Candidate, langs: Langs, context: ReadContext) -> bool:
    """Whether it is plain lines. A term may hold a comma, so those are CSV only under a header."""
    if candidate.standalone is DELIMITED_TEXT:
        rows = DELIMITED_TEXT.reader_class()(candidate.file, context).rows("")
        return not any(is_header(row, langs) for _, row in islice(rows, HEADER_ROWS))
    return candidate.is_empty or LINE_ALIGNED in candidate.formats


def _paired(batches: Iterable[Batch]) -> Iterator[Ruling]:
    """A TBX gives each source term of a concept with each target term, and their status."""
    for batch in batches:
        fields = batch.meta or [{}] * len(batch.sources)
        for source, target, meta in zip(batch.sources, batch.targets, fields, strict=True):
            yield Ruling(source, target, meta.get("target.status") in FORBIDDEN)


def _merged(rulings: Iterable[Ruling]) -> list[TermRule]:
    """One rule a term. What one entry approves is not forbidden by another: terms have senses."""
    terms: dict[str, tuple[str, dict[str, str], dict[str, str]]] = {}
    for ruling in rulings:
        term, translation = " ".join(ruling.term.split()), " ".join(ruling.translation.split())
        if split(term):
            # An acronym is another term than the word that it spells.
            key = term if is_acronym(term) else fold(term)
            _, approved, forbidden = terms.setdefault(key, (term, {}, {}))
            if split(translation):
                known = forbidden if ruling.is_forbidden else approved
                known.setdefault(fold(translation), translation)
    return [
        TermRule(
            term,
            tuple(approved.values()),
            tuple(text for key, text in forbidden.items() if key not in approved),
        )
        for term, approved, forbidden in terms.values()
    ]


def is_acronym(term: str) -> bool:
    return term.isupper() and 1 < len(term) <= _LONGEST_ACRONYM
