"""`bitextidx match`."""

from operator import attrgetter
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.display import marked_line
from bitextidx.cli.output import print_json, print_rows, printable

if TYPE_CHECKING:
    from bitextidx.search.matching.matches import Matches

_COLUMNS = ("similarity", "pair", "origin", "source", "target", "copies")


def match(
    sentence: Annotated[str, Argument(metavar="SENTENCE", help="Taken literally.")],
    index: options.IndexOption = None,
    lang: options.From = None,
    limit: options.Limit = 20,
    min_similarity: Annotated[
        int, Option(min=0, max=100, metavar="PERCENT", help="Leave out what is less alike.")
    ] = 50,
    json: options.Json = False,
    csv: options.Csv = False,
    tsv: options.Tsv = False,
) -> None:
    """Find the stored sentences most like one, and mark the words that differ.

    Example: bitextidx match "The Council has approved the new budget."
    """
    format = options.chosen_format(json=json, csv=csv, tsv=tsv)
    opened = bitextidx.open(options.index_path(index))
    found = opened.match(sentence, lang=lang, limit=limit or None, min_similarity=min_similarity)
    if format == "json":
        print_json(found.to_json())
    elif format != "text":
        print_rows([_COLUMNS, *map(attrgetter(*_COLUMNS), found)], format)
    elif found:
        _show(found)
    else:
        print(f"No sentence is {min_similarity}% alike or more. To see others: --min-similarity")
    raise Exit(0 if found else 1)


def _show(found: "Matches") -> None:
    labels = ("query", found.source_lang, found.target_lang)
    width = max(map(len, labels))
    for place, each in enumerate(found):
        copies = f"  ×{each.copies:,}" if each.copies > 1 else ""
        heading = f"{each.similarity}%  pair {each.pair}{copies}  {printable(each.origin)}"
        print(f"\n{heading}" if place else heading)
        texts = (found.query, each.source, each.target)
        marks = (each.query_spans, each.source_spans, each.target_spans)
        for label, text, spans in zip(labels, texts, marks, strict=True):
            print(f"  {label:{width}}  {marked_line(text, spans)}")
