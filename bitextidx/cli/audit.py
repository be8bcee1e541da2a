"""`bitextidx audit`."""

from dataclasses import astuple, fields
from typing import TYPE_CHECKING

from bitextidx.cli import options
from bitextidx.cli.output import counted, print_json, print_rows, printable, say

if TYPE_CHECKING:
    from bitextidx.audit.report import Audit

_SHOWN = 150  # characters of a sentence


def audit(
    index: options.IndexOption = None,
    limit: options.Limit = 20,
    json: options.Json = False,
    csv: options.Csv = False,
    tsv: options.Tsv = False,
) -> None:
    """List the pairs, and the runs of pairs, that look misaligned or untranslated.

    Example: bitextidx audit -n 50
    """
    from bitextidx.align.suspects import TOO_LITTLE_EVIDENCE
    from bitextidx.api.auditing import audit_index
    from bitextidx.audit.report import SuspectPair

    format = options.chosen_format(json=json, csv=csv, tsv=tsv)
    report = audit_index(options.index_path(index), limit=limit or None)
    caveat = f"For {counted(report.unjudged, 'pair')}, {TOO_LITTLE_EVIDENCE}."
    if format == "json":
        print_json(report.to_json())
    elif format == "text":
        if report.unjudged:
            print(caveat, end="\n\n")
        _print_report(report)
    else:
        header = [field.name for field in fields(SuspectPair)]
        print_rows([header, *map(astuple, report.suspects)], format)
        if report.unjudged:
            say(caveat)


def _print_report(report: "Audit") -> None:
    print(f"The links save {report.bits_saved_per_pair:.1f} bits a pair.")
    if report.bits_saved_per_pair < 0:
        print("That is less than they cost, as is usual below a few thousand pairs.")
    print(f"\n{counted(len(report.runs), 'suspect run')}")
    for run in report.runs:
        print(f"  pairs {run.first} to {run.last} look {run.looks} ({printable(run.origin)})")
    print(f"\n{counted(report.suspect_count, 'suspect pair')} of {report.pairs:,}")
    for pair in report.suspects:
        print(f"\n{pair.pair}  looks {pair.looks}  {printable(pair.origin)}")
        for language, text in zip(report.languages, (pair.source, pair.target), strict=True):
            print(f"  {language}  {printable(text[:_SHOWN])}{'…' if text[_SHOWN:] else ''}")
