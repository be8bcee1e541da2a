"""What every reader yields: a run of pairs from one file."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Batch:
    """Consecutive pairs of one origin: a few thousand, and a few megabytes, at the most."""

    origin: str
    sources: list[str]
    targets: list[str]
    tokenized: bool = False
    links: list[str] | None = None
    """A line of Pharaoh links for each pair, where the input has links."""
    links_file: str = ""
    """The file that `links` came from, and the line there of the first, for error messages."""
    links_line: int = 1
    meta: list[dict[str, str]] | None = None
    """For each pair, what the file knows about it: its id, dates, author, properties and notes."""
    markup: list[dict[str, str]] | None = None
    """For each pair, what only an export needs, such as inline codes. It is stored as it is."""
