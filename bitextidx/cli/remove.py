"""`bitextidx remove`."""

import time
from typing import Annotated

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.output import counted
from bitextidx.cli.parameters import Argument
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.cli.summary import show_summary


def remove(
    origins: Annotated[
        list[str],
        Argument(metavar="ORIGIN...", help="Names as `info` lists them, or shell patterns."),
    ],
    index: options.IndexOption = None,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """Remove the pairs that came from some files. The others keep their numbers.

    Example: bitextidx remove draft.tmx
    """
    started = time.monotonic()
    path = options.index_path(index)
    with progress_bars() as progress:
        summary = bitextidx.remove(origins, path, jobs=jobs, progress=progress)
    change = f"{counted(summary.removed, 'pair')} removed"
    show_summary(path, summary, started, json=json, change=change)
