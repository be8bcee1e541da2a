"""`bitextidx audit`."""

from dataclasses import astuple, fields

from bitextidx.cli import options
from bitextidx.cli.output import counted, print_json, print_rows, printable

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
    from bitextidx.audit import report as auditing
    from bitextidx.store.snapshot import open_snapshot

    format = options.chosen_format(json=json, csv=csv, tsv=tsv)
    snapshot = open_snapshot(options.index_path(index))
    report = auditing.audit(snapshot, limit or None)
    if format == "json":
        print_json(report.to_json())
        return
    if format != "text":
        header = [field.name for field in fields(auditing.SuspectPair)]
        print_rows([header, *map(astuple, report.suspects)], format)
        return
    print(f"The links save {report.bits_saved_per_pair:.1f} bits a pair.")
    if report.bits_saved_per_pair < 0:
        print("That is less than they cost, as is usual below a few thousand pairs.")
    print(f"\n{counted(len(report.runs), 'suspect run')}")
    for run in report.runs:
        print(f"  pairs {run.first} to {run.last} look {run.looks} ({printable(run.origin)})")
    print(f"\n{counted(report.suspect_count, 'suspect pair')} of {report.pairs:,}")
    for pair in report.suspects:
        print(f"\n{pair.pair}  looks {pair.looks}, {pair.bits:.0f} bits  {printable(pair.origin)}")
        for language, text in zip(snapshot.languages, (pair.source, pair.target), strict=True):
            print(f"  {language}  {printable(text[:_SHOWN])}{'…' if text[_SHOWN:] else ''}")
