"""`bitextidx translations`."""

from typing import Annotated

from typer import Argument, Exit

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.display import show_ranking
from bitextidx.cli.output import print_json, print_rows
from bitextidx.search.result import translations_json


def translations(
    query: Annotated[str, Argument(metavar="QUERY", help="As for spot.")],
    index: options.IndexOption = None,
    lang: options.From = None,
    limit: options.Limit = 20,
    exact: options.Exact = False,
    json: options.Json = False,
    csv: options.Csv = False,
    tsv: options.Tsv = False,
) -> None:
    """Rank the translations of a word or phrase, over all its hits.

    Example: bitextidx translations house
    """
    format = options.chosen_format(json=json, csv=csv, tsv=tsv)
    result = bitextidx.open(options.index_path(index)).spot(query, lang=lang, limit=0, exact=exact)
    if format == "json":
        print_json(translations_json(result, limit or None))
    elif format == "text":
        show_ranking(result, limit or None)
    else:
        rows = [(each.text, each.count) for each in result.translations[: limit or None]]
        print_rows([("text", "count"), *rows], format)
    raise Exit(0 if result.total else 1)
