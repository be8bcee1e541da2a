"""Glossaries as files: CSV, OmegaT's tab-separated text, and TBX."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TextIO
from xml.sax.saxutils import escape, quoteattr

from bitextidx.atomic import atomic_text_file
from bitextidx.errors import UsageError
from bitextidx.formats.languages import Langs
from bitextidx.formats.safe_cells import write_rows
from bitextidx.terms.glossary import GlossaryEntry

TermWriter = Callable[[Iterable[GlossaryEntry], Langs, TextIO], None]

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def write_glossary(terms: Iterable[GlossaryEntry], path: Path, langs: Langs) -> None:
    """Write the format that the file's name asks for."""
    write = writer_for(path)
    with atomic_text_file(path) as stream:
        write(terms, langs, stream)


def writer_for(path: Path) -> TermWriter:
    if path.suffix.lower() not in _WRITERS:
        raise UsageError(
            f"{path}: the name does not say which format to write. "
            f"End it with one of: {', '.join(_WRITERS)}"
        )
    return _WRITERS[path.suffix.lower()]


def _one_line(text: str) -> str:
    return " ".join(_SURROGATE.sub("\ufffd", text).split())


def _evidence(term: GlossaryEntry) -> str:
    return f"count {term.count}, confidence {term.confidence:.2f}, example from pair {term.pair}"


def _csv(terms: Iterable[GlossaryEntry], langs: Langs, stream: TextIO) -> None:
    stream.write("\ufeff")  # or Excel assumes a legacy code page
    figures = "count", "confidence", "association", "pair"
    texts = (f"{kind} {lang}" for kind in ("example", "forms") for lang in langs)
    write_rows([(*langs, *figures, *texts)], stream)
    rows = (
        (
            *map(_one_line, (term.source, term.target)),
            *(term.count, round(term.confidence, 3), round(term.association, 1), term.pair),
            *map(_one_line, (term.source_example, term.target_example)),
            *(_one_line("; ".join(forms)) for forms in (term.source_forms, term.target_forms)),
        )
        for term in terms
    )
    write_rows(rows, stream)


def _omegat(terms: Iterable[GlossaryEntry], langs: Langs, stream: TextIO) -> None:
    """OmegaT reads source, target and comment. It skips lines that start with `#`, and takes
    the encoding from the first of them."""
    stream.write(f"# Glossary {langs[0]} to {langs[1]} -*- coding: utf-8 -*-\n")
    rows = (
        (
            term.source,
            term.target,
            f"{_evidence(term)}: {term.source_example} = {term.target_example}",
        )
        for term in terms
    )
    write_rows((map(_one_line, row) for row in rows), stream, tabs=True)


def _tbx(terms: Iterable[GlossaryEntry], langs: Langs, stream: TextIO) -> None:
    """The TBX of ISO 30042:2008, which more tools read than its successor."""

    def text(value: str) -> str:
        return escape(_NOT_XML.sub("\ufffd", _one_line(value)))

    stream.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="en">\n'
        "  <martifHeader><fileDesc><sourceDesc>"
        "<p>Extracted automatically by bitextidx</p>"
        "</sourceDesc></fileDesc></martifHeader>\n  <text><body>\n"
    )
    for number, term in enumerate(terms, 1):
        stream.write(f'    <termEntry id="t{number}">\n      <note>{_evidence(term)}</note>\n')
        sides = (term.source, term.source_example), (term.target, term.target_example)
        for lang, (words, example) in zip(langs, sides, strict=True):
            stream.write(
                f"      <langSet xml:lang={quoteattr(lang)}><tig><term>{text(words)}</term>"
                f'<descrip type="context">{text(example)}</descrip></tig></langSet>\n'
            )
        stream.write("    </termEntry>\n")
    stream.write("  </body></text>\n</martif>\n")


_WRITERS: dict[str, TermWriter] = {".csv": _csv, ".tsv": _omegat, ".txt": _omegat, ".tbx": _tbx}
