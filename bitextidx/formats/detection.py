"""Which reader reads which file: by content first, then by name."""

from __future__ import annotations

import importlib
import re
from collections import defaultdict
from collections.abc import Sequence

from bitextidx.errors import BitextError
from bitextidx.formats.decoding import opening
from bitextidx.formats.filenames import (
    SOURCE,
    TARGET,
    folder_language_of,
    language_of,
    language_pair_of,
    role_of,
    suffix,
)
from bitextidx.formats.inputs import Input
from bitextidx.formats.job import Job
from bitextidx.formats.languages import LanguageError, match_language
from bitextidx.formats.moses import MosesReader
from bitextidx.formats.reader import Reader, listed

_DELIMITED, _WORKBOOK = "delimited.DelimitedReader", "workbook.WorkbookReader"
_XML = r"\A\s*(?:<[?!][\s\S]*?)?<(?:\w+:)?{}[\s>]"
# Reader (imported when a file needs it): what its text starts like, and its suffixes.
_FORMATS = {
    "tmx.TmxReader": (_XML.format("tmx"), ".tmx"),
    "xliff.XliffReader": (_XML.format("xliff"), ".xlf .xliff .sdlxliff .mqxliff .mxliff"),
    "po.PoReader": (r'\A(?:[ \t]*(?:#.*)?\n)*[ \t]*msg(?:id|ctxt)[ \t]*"', ".po .pot"),
    "giza.GizaReader": (r"\A\s*#.*\n.*\nNULL \(\{", ""),
    "wordfast.WordfastReader": (r'\A\s*"?%?\d{8}~\d{6}[" ]*\t.*\t.*\t', ""),
    "jsonl.JsonlReader": (r'\A\s*\{\s*"[^"\n]*"\s*:.*\}[ \t]*(?:\n|\Z)', ".jsonl .ndjson"),
    _DELIMITED: (None, ".csv .tsv .tab"),
    _WORKBOOK: (None, ".xlsx .xlsm .xlsb .xls .ods"),
}
_MO_MAGIC = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")
_CONTROLS = re.compile("[\0-\x08\x0e-\x1a]")
_BINARY = "binary"
_NOT_CORPORA = re.compile(r"(?:^|[/\\])(?:readme|licen[cs]e|copying|info)[^/\\]*$", re.IGNORECASE)
_SUPPORTED = (
    "Give TMX, XLIFF, PO, MO, CSV, TSV, XLSX, JSON Lines, Wordfast or GIZA++ files, "
    "'source ||| target' lines, or two line-aligned files"
)


def readers_for(files: Sequence[Input], job: Job) -> list[Reader]:
    """A reader for each file or couple of files, in their order.

    What cannot be read is refused if the user named it, and else passed over with a note.
    """
    readers: list[Reader] = []
    plain = []
    for file in files:
        kind = _evident_kind(file, job)
        if kind == _BINARY:
            _pass_over(file, job, "it is not text, nor a format that can be indexed")
        elif kind:
            readers.append(_reader(kind, file, job))
        elif file.named or not _NOT_CORPORA.search(file.name):
            plain.append(file)
    couples, single = _couples_by_name(plain, job)
    readers += couples
    kinds = {file: _kind_by_separator(file, job) for file in single}
    named = [file for file in single if file.named]
    if len(named) == 2 and not all(kinds[file] for file in named):
        tags = [(language_of(file.name) or ("",))[0] for file in named]
        telling = all(tags) and tags[0] != tags[1]
        readers.append(MosesReader(named, tags if telling else ["", ""], job))
        single = [file for file in single if not file.named]
    for file in single:
        if kinds[file] or _is_lone_table(file, job):
            readers.append(_reader(kinds[file] or _DELIMITED, file, job))
        elif not opening(file, job).strip():
            _pass_over(file, job, "it is empty")
        else:
            _pass_over(file, job, "it holds no pairs, and no file lines up with it by name")
    order = {file: place for place, file in enumerate(files)}
    return sorted(readers, key=lambda reader: order[reader.file])


def _reader(kind: str, file: Input, job: Job) -> Reader:
    module, name = kind.split(".")
    reader: type[Reader] = getattr(importlib.import_module(f"{__package__}.{module}"), name)
    return reader(file, job)


def _pass_over(file: Input, job: Job, cause: str) -> None:
    if file.named:
        raise BitextError(f"{file.name}: {cause}. {_SUPPORTED}")
    job.note(file.name, "skipped", f"not indexed: {cause}")
    job.skipped["files that hold no pairs"] += 1


def _evident_kind(file: Input, job: Job) -> str | None:
    """The format that the content or the suffix leaves no doubt of."""
    if file.head.startswith(_MO_MAGIC):
        return "mo.MoReader"
    if file.head.startswith(b"PK\x03\x04") and re.search(rb"xl/|\.spreadsheet", file.head):
        return _WORKBOOK
    text = opening(file, job)
    for kind, (start, _) in _FORMATS.items():
        if start and re.match(start, text):
            return kind
    by_suffix = (k for k, (_, ends) in _FORMATS.items() if suffix(file.name) in ends.split())
    kind_by_suffix = next(by_suffix, None)
    if kind_by_suffix == _WORKBOOK:
        return kind_by_suffix
    if len(_CONTROLS.findall(text)) > 4 + len(text) // 20 or text.startswith(("%PDF-", "PK\3\4")):
        return _BINARY
    return kind_by_suffix


def _kind_by_separator(file: Input, job: Job) -> str | None:
    """The format of a text file most of whose lines have bars or tabs."""
    lines = [line for line in opening(file, job).split("\n") if line.strip()]
    if sum("|||" in line for line in lines) * 2 >= len(lines) > 0:
        return "bars.BarsReader"
    if sum("\t" in line.strip() for line in lines) * 2 >= len(lines) > 0:
        is_text = file.named or suffix(file.name) in (".txt", ".utf8")
        return _DELIMITED if is_text else None
    return None


def _is_lone_table(file: Input, job: Job) -> bool:
    """Whether a file without a telling name is a table with commas or semicolons."""
    if not file.named or (language_of(file.name) or ("", ""))[1].endswith(".*"):
        return False
    from bitextidx.formats.delimited import looks_delimited

    return looks_delimited(opening(file, job))


def _couples_by_name(files: Sequence[Input], job: Job) -> tuple[list[Reader], list[Input]]:
    """Couple the files whose paths differ only in their language. Return the others too."""
    couples: list[Reader] = []
    single = list(files)
    for find_language in (role_of, language_of, folder_language_of):
        groups: dict[str, dict[str, Input]] = defaultdict(dict)
        for file in single:
            found = find_language(file.name)
            if found and (found[1].endswith(".*") or not _has_both_sides(file, job)):
                groups[found[1]][found[0]] = file
        taken: set[Input] = set()
        for pattern, group in groups.items():
            if len(group) == 1:
                continue
            if find_language is role_of:
                couples.append(MosesReader([group[SOURCE], group[TARGET]], ["", ""], job))
            else:
                tags = _two_of(list(group), pattern, job)
                couples.append(MosesReader([group[tag] for tag in tags], tags, job))
            taken.update(group.values())
        single = [file for file in single if file not in taken]
    return couples, single


def _has_both_sides(file: Input, job: Job) -> bool:
    """Whether a file stands alone. Tabs do not show that in `a.en.txt`, if the user named it."""
    kind = _kind_by_separator(file, job)
    if kind == _DELIMITED and file.named:
        return language_pair_of(file.name) is not None
    return kind is not None


def _two_of(tags: list[str], pattern: str, job: Job) -> list[str]:
    if len(tags) == 2:
        return tags
    chosen = [tag for lang in job.langs or () if (tag := match_language(lang, tags))]
    if len(set(chosen)) != 2:
        raise LanguageError(f"{pattern}: its languages are {listed(tags)}. Choose two with --langs")
    job.note(pattern, "languages", f"only {chosen[0]} and {chosen[1]} are indexed")
    return chosen
