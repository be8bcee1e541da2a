"""`--queries FILE`: a line of JSON for each line of a file."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bitextidx.cli.output import print_json, say
from bitextidx.errors import BitextError, InputError, os_errors


def answer_each(path: Path, answer: Callable[[str], tuple[dict[str, Any], bool]]) -> int:
    """Print a line for each query, a bad one too, and return the exit status.

    `answer` gives a query's JSON, and whether it found anything.
    """
    text = _read(path)
    found = failed = False
    for number, query in enumerate(text.split("\n" if "\n" in text else "\r"), 1):
        if query := query.strip():
            try:
                answered, has_hits = answer(query)
                print_json(answered)
                found |= has_hits
            except BitextError as error:
                print_json({"query": query, "error": str(error)})
                say(f"error: {path}, line {number}: {error}")
                failed = True
    return 2 if failed else 0 if found else 1


def _read(path: Path) -> str:
    if str(path) == "-" and sys.stdin is None:
        raise InputError("standard input is closed. Name a file of queries.")
    with os_errors(path):
        data = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8. Save the file as UTF-8.") from error
