"""`bitextidx glossary`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from bitextidx.cli import options
from bitextidx.cli.output import counted, print_json, print_rows, printable, say
from bitextidx.cli.parameters import Exit, Option
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.errors import BitextError

if TYPE_CHECKING:
    from bitextidx.terms.consistency import Usage

_POSITIONS_SHOWN = 5


def glossary(
    output: Annotated[
        Path,
        Option("-o", "--output", metavar="OUT", help="A .csv, .tbx, or for OmegaT .tsv or .txt."),
    ],
    index: options.IndexOption = None,
    lang: Annotated[
        str | None, Option("--from", metavar="LANG", help="The source; by default the first.")
    ] = None,
    min_count: Annotated[int, Option(min=1, metavar="N", help="Drop rarer term pairs.")] = 2,
    min_confidence: Annotated[
        float, Option(min=0, max=1, metavar="X", help="Drop less certain term pairs.")
    ] = 0.3,
    terms: Annotated[
        Path | None,
        Option(metavar="FILE", help="Only these terms, one a line. Shows the inconsistent ones."),
    ] = None,
    encoding: options.Encoding = None,
    json: options.Json = False,
    csv: options.Csv = False,
    tsv: options.Tsv = False,
) -> None:
    """Write the term pairs of an index, or check how a list of terms is translated.

    Example: bitextidx glossary -o terms.csv
    """
    from bitextidx.formats.job import Job
    from bitextidx.phrases.table import scratch_for
    from bitextidx.store.snapshot import open_snapshot
    from bitextidx.terms.consistency import TermChecker, read_terms
    from bitextidx.terms.glossary import find_terms
    from bitextidx.terms.writing import write_glossary, writer_for

    format = options.chosen_format(json=json, csv=csv, tsv=tsv)
    if terms is None and format in ("csv", "tsv"):
        raise BitextError(
            f"--{format} prints the report of --terms. For a file, use -o OUT.{format}"
        )
    if terms is not None and terms.exists() and output.exists() and output.samefile(terms):
        raise BitextError(f"{output} is the list of terms. Give -o another name.")
    writer_for(output)
    snapshot = open_snapshot(options.index_path(index))
    side = snapshot.side_of(lang or snapshot.languages[0])
    langs = snapshot.languages[side], snapshot.languages[1 - side]

    usages = []
    if terms is None:
        with progress_bars() as progress:
            entries = find_terms(
                snapshot,
                side=side,
                min_count=min_count,
                min_confidence=min_confidence,
                scratch=scratch_for(output),
                progress=progress,
            )
    else:
        job, checker = Job(langs=langs, encoding=encoding), TermChecker(snapshot, side)
        usages = [checker.usage(term) for term in read_terms(terms, job)]
        entries = checker.glossary(usages, min_count=min_count, min_confidence=min_confidence)
        for note in job.notes.values():
            say(note)

    if entries:
        write_glossary(entries, output, langs)
        say(f"{counted(len(entries), 'term pair')} written to {output}")
    else:
        say("no term pair found, so nothing is written. Lower --min-count or --min-confidence.")
    if format == "json":
        report = [usage.to_json() for usage in usages]
        print_json({"from": langs[0], "to": langs[1], "entries": len(entries), "terms": report})
    elif format != "text":
        print_rows([("term", "translation", "count", "positions"), *_rows(usages)], format)
    elif usages:
        _show(usages)
    raise Exit(0 if entries else 1)


def _rows(usages: "list[Usage]") -> list[tuple[str, str, int, str]]:
    return [
        (usage.term, each.text, len(each.hits), " ".join(hit.position for hit in each.hits))
        for usage in usages
        if usage.is_inconsistent
        for each in usage.renderings
    ]


def _show(usages: "list[Usage]") -> None:
    inconsistent = [usage for usage in usages if usage.is_inconsistent]
    print(f"Translated inconsistently: {len(inconsistent):,} of {counted(len(usages), 'term')}")
    for usage in inconsistent:
        print(f"\n{printable(usage.term)} ({counted(usage.total, 'hit')})")
        for rendering in usage.renderings:
            positions = [hit.position for hit in rendering.hits[:_POSITIONS_SHOWN]]
            positions += ["…"] * (len(rendering.hits) > _POSITIONS_SHOWN)
            print(
                f"{len(rendering.hits):>7,}  {printable(rendering.text)}  at {' '.join(positions)}"
            )
    if absent := [printable(usage.term) for usage in usages if not usage.total]:
        print(f"\nNot in the index: {', '.join(absent)}")
