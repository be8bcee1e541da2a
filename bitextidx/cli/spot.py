"""`bitextidx spot`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.display import show_examples, show_ranking
from bitextidx.cli.output import print_json, print_rows, say
from bitextidx.errors import BitextError, os_errors
from bitextidx.search.records import hit_rows

if TYPE_CHECKING:
    from bitextidx.search.result import Result

_LEADING = 8


def spot(
    query: Annotated[
        str | None,
        Argument(metavar="QUERY", help="Words; also perform*, *ción, *, big|large, take ... in."),
    ] = None,
    index: options.IndexOption = None,
    lang: options.From = None,
    limit: options.Limit = 20,
    skip: Annotated[
        int | None, Option(min=0, metavar="N", help="Start after N hits, to page through all.")
    ] = None,
    exact: options.Exact = False,
    with_: Annotated[
        str | None, Option("--with", metavar="TEXT", help="Only if the other side has this.")
    ] = None,
    without: Annotated[
        str | None, Option(metavar="TEXT", help="Only if the other side lacks this.")
    ] = None,
    translation: Annotated[
        str | None, Option(metavar="TEXT", help="Only the examples of this entry of the list.")
    ] = None,
    origin: Annotated[
        str | None, Option(metavar="GLOB", help="Only pairs from files with such a name.")
    ] = None,
    order: Annotated[
        str, Option(metavar="NAME", help="useful (the best examples first) or corpus.")
    ] = "useful",
    queries: Annotated[
        Path | None,
        Option(metavar="FILE", help="Run each line as a query, and print JSON Lines. - for stdin."),
    ] = None,
    json: options.Json = False,
    csv: options.Csv = False,
    tsv: options.Tsv = False,
) -> None:
    """Find a word or phrase: its translations ranked, its examples highlighted.

    Example: bitextidx spot "in order to perform"
    """
    format = options.chosen_format(json=json or queries is not None, csv=csv, tsv=tsv)
    if (query is None) == (queries is None):
        raise BitextError("give one query, or a file of them with --queries")
    opened = bitextidx.open(options.index_path(index))
    search = partial(
        opened.spot,
        lang=lang,
        limit=limit or None,
        skip=skip,
        exact=exact,
        with_=with_,
        without=without,
        translation=translation,
        origin=origin,
        order=order,
    )
    if queries is not None:
        raise Exit(_run_all(queries, search))
    result = search(query or "")
    if format == "json":
        print_json(result.to_json())
    elif format == "text":
        show_ranking(result, _LEADING)
        if result.hits:
            origins = len(opened.info()["origins"]) > 1
            show_examples(result.hits, (result.source_lang, result.target_lang), origins=origins)
        if (left := result.total - (skip or 0) - sum(hit.copies for hit in result.hits)) > 0:
            print(f"\n{left:,} more. -n 0 shows all.")
    else:
        print_rows(hit_rows(result.hits), format)
    raise Exit(0 if result.total else 1)


def _run_all(path: Path, search: Callable[[str], "Result"]) -> int:
    """Print a line for each query, a bad one too, and return the exit status."""
    with os_errors(path):
        data = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BitextError(f"{path}, line {line}: not UTF-8. Save the file as UTF-8.") from error
    found = failed = False
    for number, query in enumerate(text.split("\n" if "\n" in text else "\r"), 1):
        if query := query.strip():
            try:
                result = search(query)
                print_json(result.to_json())
                found |= result.total > 0
            except BitextError as error:
                print_json({"query": query, "error": str(error)})
                say(f"error: {path}, line {number}: {error}")
                failed = True
    return 2 if failed else 0 if found else 1
