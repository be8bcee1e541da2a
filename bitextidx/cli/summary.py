"""What a command that writes an index says when it is done."""

from pathlib import Path
from typing import TYPE_CHECKING

from bitextidx.cli.output import counted, printable, say, size

if TYPE_CHECKING:
    from bitextidx.indexing.pipeline import Summary


def show_summary(index: Path, summary: "Summary", seconds: float) -> None:
    for warning in summary.warnings:
        say(f"warning: {warning}")
    if summary.skipped:
        say("skipped: " + "; ".join(f"{why}: {count:,}" for why, count in summary.skipped.items()))
    share = summary.index_bytes / max(summary.text_bytes, 1)
    print(
        f"{printable(str(index))}: {counted(summary.pairs, 'pair')} "
        f"in {size(summary.index_bytes)}, {share:.1%} of the text's {size(summary.text_bytes)}, "
        f"in {seconds:.1f} s"
    )
