"""`bitextidx pack`."""

from pathlib import Path
from typing import Annotated

import bitextidx
from bitextidx.archive.codec import DEFAULT
from bitextidx.cli import options
from bitextidx.cli.output import counted, say, size
from bitextidx.cli.parameters import Argument, Option
from bitextidx.cli.progress_bars import progress_bars


def pack(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Translations or versions of one text.")
    ],
    output: Annotated[
        Path, Option("-o", "--output", metavar="ARCHIVE", help="The archive, by habit NAME.btz.")
    ],
    codec: Annotated[
        str,
        Option(metavar="NAME", help="parallel is smallest; 2lcab, tre and multi unpack faster."),
    ] = DEFAULT,
    given: Annotated[
        Path | None,
        Option(metavar="FILE", help="A version that the receiver has. It is not stored."),
    ] = None,
    thesaurus: Annotated[
        Path | None,
        Option(metavar="FILE", help="Related words, a group to a line. It is not stored."),
    ] = None,
    scheme: Annotated[
        str | None, Option(metavar="NAME", help="For 2lcab and tre: the scheme, as in index.")
    ] = None,
    prune: Annotated[
        int | None,
        Option(min=0, metavar="N", help="For 2lcab and tre: split biwords seen N times or fewer."),
    ] = None,
    force: options.Force = False,
) -> None:
    """Compress parallel texts into one small archive.

    Example: bitextidx pack news.en news.es -o news.btz
    """
    with progress_bars() as progress:
        bitextidx.pack(
            files,
            output,
            codec=codec,
            given=given,
            thesaurus=thesaurus,
            scheme=scheme,
            prune=prune,
            force=force,
            progress=progress,
        )
    packed = output.stat().st_size
    text = sum(path.stat().st_size for path in files) if all(map(Path.is_file, files)) else 0
    share = f", {packed / text:.1%} of the text" if text else ""
    say(f"{counted(len(files), 'file')} packed into {output}: {size(packed)}{share}")
