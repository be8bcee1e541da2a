"""What a command that writes an index says when it is done."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from bitextidx.cli.output import counted, print_json, printable, say, size

if TYPE_CHECKING:
    from bitextidx.indexing.summary import Summary

# Beyond this, the index of a tiny text is all headers, and its share says nothing.
_LARGEST_SHARE = 2


def show_summary(
    index: Path, summary: "Summary", started: float, *, json: bool, change: str = ""
) -> None:
    """`started` is by `time.monotonic`, and `change` says what was done to an index."""
    if json:
        print_json({"index": str(index), **asdict(summary)})
        return
    show_notes(summary.warnings, summary.skipped)
    share = ""
    if 0 < summary.index_bytes < _LARGEST_SHARE * summary.text_bytes:
        share = f", {summary.index_bytes / summary.text_bytes:.1%} of the text's "
        share += size(summary.text_bytes)
    print(
        f"{printable(str(index))}: {change and f'{change}; now '}{counted(summary.pairs, 'pair')} "
        f"in {size(summary.index_bytes)}{share}, in {time.monotonic() - started:.1f} s"
    )


def show_notes(warnings: Iterable[str], skipped: Mapping[str, int]) -> None:
    """`skipped` counts what was left out, by reason."""
    for warning in warnings:
        say(f"warning: {warning}")
    if skipped:
        say("skipped: " + "; ".join(f"{why}: {count:,}" for why, count in skipped.items()))
