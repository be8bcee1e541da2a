"""`bitextidx align`."""

import sys

from bitextidx.cli import options
from bitextidx.cli.output import say
from bitextidx.cli.progress_bars import progress_bars


def align(
    files: options.Files,
    langs: options.Langs = None,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
    encoder: options.Encoder = False,
    encoder_model: options.EncoderModel = None,
    jobs: options.Jobs = None,
) -> None:
    """Print the word links of some files, in the Pharaoh format.

    Example: bitextidx align corpus.en corpus.es --tokenized > corpus.links
    """
    from bitextidx.api.aligning import align_words

    with progress_bars() as progress:
        links = align_words(
            files,
            langs=options.couple("--langs", langs),
            tokenized=tokenized,
            encoding=encoding,
            columns=options.couple("--columns", columns),
            encoder=encoder,
            encoder_model=encoder_model,
            jobs=jobs,
            progress=progress,
        )
    links.write(sys.stdout.buffer)
    for warning in links.warnings:
        say(f"warning: {warning}")
