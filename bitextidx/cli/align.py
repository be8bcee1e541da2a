"""`bitextidx align`."""

import sys

from bitextidx.cli import options
from bitextidx.cli.bars import progress_bars
from bitextidx.cli.output import say


def align(
    files: options.Files,
    langs: options.Langs = None,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    jobs: options.Jobs = None,
) -> None:
    """Print the word links of some files, in the Pharaoh format.

    Example: bitextidx align corpus.en corpus.es --tokenized > corpus.links
    """
    from bitextidx.align import pharaoh
    from bitextidx.indexing.inputs import read_files
    from bitextidx.indexing.pipeline import Settings, links_of

    with progress_bars() as progress:
        reading = read_files(
            files,
            langs=options.couple("--langs", langs),
            tokenized=tokenized,
            encoding=encoding,
            columns=options.couple("--columns", columns),
            progress=progress,
        )
        for links in links_of(reading, Settings(jobs=jobs, progress=progress)):
            sys.stdout.buffer.write(pharaoh.render(links))
    for note in reading.notes:
        say(f"warning: {note}")
