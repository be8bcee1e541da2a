"""`bitextidx export`."""

from pathlib import Path
from typing import Annotated

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.output import counted, say
from bitextidx.cli.parameters import Option
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.errors import BitextError, DamageError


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
    salvage: Annotated[
        bool, Option("--salvage", help="Save the undamaged segments of a damaged index.")
    ] = False,
) -> None:
    """Write an index out again, as text, tokens, links or biwords.

    Example: bitextidx export -o memory.tmx
    """
    path = options.index_path(index)
    if salvage:
        with progress_bars() as progress:
            summary = bitextidx.salvage(path, output, format=format, progress=progress)
        for loss in summary.warnings:
            say(f"warning: {loss}")
        say(f"{counted(summary.pairs, 'pair')} saved to {output}")
        return
    try:
        opened = bitextidx.open(path)
        with progress_bars() as progress:
            paths = opened.export(output, format=format, progress=progress)
    except DamageError as error:
        raise BitextError(f"{error}\nTo save the undamaged segments, add --salvage.") from error
    say(f"{counted(len(opened), 'pair')} written to {' and '.join(map(str, paths))}")
