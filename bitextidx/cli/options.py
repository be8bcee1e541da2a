"""The options that commands share, and what they mean."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bitextidx.errors import BitextError

IndexOption = Annotated[
    Path | None,
    Option(
        "-i",
        "--index",
        metavar="INDEX",
        help="The index. By default $BITEXTIDX_INDEX, else the only *.btx in this folder.",
    ),
]
From = Annotated[str | None, Option("--from", metavar="LANG", help="The language to look in.")]
Limit = Annotated[int, Option("-n", min=0, metavar="N", help="How many to show; 0 for all.")]
Exact = Annotated[
    bool, Option("--exact", help="Take the query literally: no folding, no * | or ... syntax.")
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Csv = Annotated[bool, Option("--csv", help="Print CSV.")]
Tsv = Annotated[bool, Option("--tsv", help="Print tab-separated values.")]

Files = Annotated[
    list[str],
    Argument(
        metavar="FILE...",
        help="TMX, XLIFF, PO, tables, line-aligned text and more; folders; - for standard input.",
    ),
]
Langs = Annotated[
    str | None,
    Option("--langs", metavar="en,es", help="The two languages, if the files leave a doubt."),
]
Tokenized = Annotated[bool, Option("--tokenized", help="Tokens are what spaces separate.")]
Links = Annotated[
    Path | None,
    Option("--links", metavar="FILE", help="Pharaoh links to use. Implies --tokenized."),
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The files' encoding, such as cp1252.")
]
Columns = Annotated[
    str | None,
    Option("--columns", metavar="B,C", help="A table's two columns, by header, letter or number."),
]
Jobs = Annotated[
    int | None, Option("--jobs", min=1, metavar="N", help="Threads; by default one a core.")
]
Force = Annotated[bool, Option("--force", help="Replace what is there.")]


def index_path(given: Path | None) -> Path:
    named = given or os.environ.get("BITEXTIDX_INDEX")
    if named:
        return Path(named)
    found = sorted(path for path in Path().glob("*.btx") if path.is_dir())
    if len(found) > 1:
        names = ", ".join(map(str, found))
        raise BitextError(f"this folder has several indexes ({names}). Choose one with -i.")
    if not found:
        raise BitextError(
            "this folder has no index (*.btx). Name one with -i, or make one with: "
            "bitextidx index FILE..."
        )
    return found[0]


def couple(flag: str, value: str | None) -> tuple[str, str] | None:
    """The two parts of a value such as `en,es`."""
    if value is None:
        return None
    parts = [part.strip() for part in value.split(",")]
    if len(parts) != 2 or not all(parts):
        raise BitextError(f"{flag} takes two values with a comma between them, not '{value}'")
    return parts[0], parts[1]


def chosen_format(**flags: bool) -> str:
    """Which of the output flags is on: "json", "csv", "tsv", or "text" for none."""
    chosen = [name for name, on in flags.items() if on]
    if len(chosen) > 1:
        raise BitextError(f"give only one of {' and '.join('--' + name for name in chosen)}")
    return chosen[0] if chosen else "text"
