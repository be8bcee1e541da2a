"""`bitextidx unpack`."""

import re
from pathlib import Path
from typing import Annotated

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.output import say
from bitextidx.cli.parameters import Argument, Option
from bitextidx.cli.progress_bars import progress_bars
from bitextidx.errors import UsageError


def unpack(
    archive: Annotated[Path, Argument(metavar="ARCHIVE", help="A file made by pack.")],
    output: Annotated[Path, Option("-o", "--output", metavar="FOLDER", help="Where the files go.")],
    given: Annotated[
        Path | None, Option(metavar="FILE", help="The text that it was packed against.")
    ] = None,
    thesaurus: Annotated[
        Path | None, Option(metavar="FILE", help="The thesaurus that it was packed with.")
    ] = None,
    lang: Annotated[
        str | None, Option("--lang", metavar="LANG", help="Only the file of this language or name.")
    ] = None,
    lines: Annotated[
        str | None, Option(metavar="FIRST-LAST", help="Only these lines, counted from 1.")
    ] = None,
    force: options.Force = False,
) -> None:
    """Restore an archive's files, byte for byte, or only some of their lines.

    Example: bitextidx unpack news.btz -o news --lang es --lines 100-120
    """
    with progress_bars() as progress:
        paths = bitextidx.unpack(
            archive,
            output,
            given=given,
            thesaurus=thesaurus,
            lang=lang,
            lines=None if lines is None else _first_and_last(lines),
            force=force,
            progress=progress,
        )
    say(f"restored {', '.join(map(str, paths))}")


def _first_and_last(lines: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,18})(?:-(\d{1,18}))?", lines.strip())
    if not found:
        raise UsageError(f"--lines takes a range such as 100-120, or one number, not '{lines}'")
    return int(found[1]), int(found[2] or found[1])
