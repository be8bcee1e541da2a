"""`bitextidx compact`."""

import time
from typing import Annotated

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.output import counted
from bitextidx.cli.parameters import Option
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.cli.summary import show_summary


def compact(
    index: options.IndexOption = None,
    segment_mb: Annotated[
        float | None,
        Option(metavar="N", help="The text in one segment from now on. By default as it was."),
    ] = None,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """Merge an index's segments, which makes it smaller and faster.

    Example: bitextidx compact -i memory.btx
    """
    started = time.monotonic()
    path = options.index_path(index)
    with progress_bars() as progress:
        summary = bitextidx.compact(path, segment_mb=segment_mb, jobs=jobs, progress=progress)
    show_summary(path, summary, started, json=json, change=counted(summary.segments, "segment"))
