"""Results go to standard output and all else to standard error. No control character does."""

import io
import json
import os
import re
import sys
from collections.abc import Iterable, Sequence

# C0 and C1 controls, line separators, and the overrides that reorder what follows them
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def prepare_streams() -> None:
    """A pipe gets UTF-8 on every system, and no character can make printing fail.

    What is printed to a stream that was closed at the start goes nowhere.
    """
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def in_colour() -> bool:
    return (
        sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )


def printable(text: str) -> str:
    """The text with a stand-in for each control character, so spans still fit it."""
    return _UNSAFE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def say(message: str) -> None:
    """Tell the user something that is not a result."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def print_json(value: object) -> None:
    text = json.dumps(value, ensure_ascii=False)
    print(_UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text))


def print_rows(rows: Iterable[Sequence[object]], format: str) -> None:
    """Print "csv" or "tsv". Cells that look like formulas stay text."""
    from bitextidx.formats.safe_cells import write_rows

    if sys.stdout.isatty():
        rows = ([printable(c) if isinstance(c, str) else c for c in row] for row in rows)
    write_rows(rows, sys.stdout, tabs=format == "tsv")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def size(count: int) -> str:
    """Bytes, for reading."""
    for unit, scale in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if count >= scale:
            return f"{count / scale:.1f} {unit}"
    return f"{count} B"
