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
    realign: Annotated[
        bool, Option("--realign", help="Align all the pairs anew, as a new index would be.")
    ] = False,
    encoder: options.Encoder = False,
    encoder_model: options.EncoderModel = None,
    force: Annotated[
        bool, Option("--force", help="With --realign, give up links that came from --links too.")
    ] = False,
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
        summary = bitextidx.compact(
            path,
            realign=realign,
            encoder=encoder,
            encoder_model=encoder_model,
            force=force,
            segment_mb=segment_mb,
            jobs=jobs,
            progress=progress,
        )
    change = ("realigned, " if realign else "") + counted(summary.segments, "segment")
    show_summary(path, summary, started, json=json, change=change)
