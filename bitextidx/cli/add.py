"""`bitextidx add`."""

import time
from typing import Annotated

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.index import Documents
from bitextidx.cli.output import counted
from bitextidx.cli.parameters import Option
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.cli.summary import show_summary


def add(
    files: options.Files,
    index: options.IndexOption = None,
    langs: options.Langs = None,
    tokenized: Annotated[
        bool | None,
        Option(
            "--tokenized/--raw",
            help="Whether tokens are what spaces separate. By default as in the index.",
        ),
    ] = None,
    links: options.Links = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    documents: Documents = False,
    encoder: options.Encoder = False,
    encoder_model: options.EncoderModel = None,
    replace: Annotated[
        bool, Option("--replace", help="Put each file in the place of its older version.")
    ] = False,
    dedupe: Annotated[
        bool, Option("--dedupe", help="Drop each pair that is in the index, or came earlier.")
    ] = False,
    force: Annotated[
        bool, Option("--force", help="Add a file even if it was added before.")
    ] = False,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """Add translation files to an index.

    Example: bitextidx add memory.tmx --replace
    """
    started = time.monotonic()
    path = options.index_path(index)
    with progress_bars() as progress:
        summary = bitextidx.add(
            files,
            path,
            langs=options.couple("--langs", langs),
            tokenized=tokenized,
            links=links,
            encoding=encoding,
            columns=options.couple("--columns", columns),
            documents=documents,
            encoder=encoder,
            encoder_model=encoder_model,
            replace=replace,
            dedupe=dedupe,
            force=force,
            jobs=jobs,
            progress=progress,
        )
    change = f"{counted(summary.added, 'pair')} added"
    if summary.removed:
        change += f" in place of {summary.removed:,}"
    show_summary(path, summary, started, json=json, change=change)
