"""`bitextidx export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.bars import progress_bars
from bitextidx.cli.output import counted, say


def export(
    output: Annotated[
        Path,
        Option("-o", "--output", metavar="OUT", help="moses and tokens write OUT.en and OUT.es."),
    ],
    index: options.IndexOption = None,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="moses, tmx, tsv, jsonl, tokens, links or biwords. "
            "By default what OUT ends in, else moses.",
        ),
    ] = None,
) -> None:
    """Write an index out again, as text, tokens, links or biwords.

    Example: bitextidx export -o memory.tmx
    """
    opened = bitextidx.open(options.index_path(index))
    with progress_bars() as progress:
        paths = opened.export(output, format=format, progress=progress)
    say(f"{counted(len(opened), 'pair')} written to {' and '.join(map(str, paths))}")
