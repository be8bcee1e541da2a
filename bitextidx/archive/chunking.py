"""Cuts files into chunks of bounded size, at places that correspond."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from bitextidx.archive.codec import skip_lines


def measure(stream: BinaryIO) -> tuple[int, int]:
    """The bytes and lines in a seekable stream, which is left at its start."""
    size = line_feeds = 0
    last = b"\n"
    while block := stream.read(1 << 20):
        size += len(block)
        line_feeds += block.count(b"\n")
        last = block[-1:]
    stream.seek(0)
    return size, line_feeds + (last != b"\n")


def chunks(
    streams: Sequence[BinaryIO], sizes: Sequence[int], *, aligned: bool, limit: int
) -> Iterator[list[bytes]]:
    """An extent of each stream at a time, about `limit` bytes in all at most.

    Aligned streams are cut at the same lines, and others at about the same share of their length.
    Only a line too long for its stream's share of the limit is split.
    """
    total = max(sum(sizes), 1)
    shares = [limit * size // total + 1 for size in sizes]
    held = [b""] * len(streams)
    while True:
        held = [
            text + stream.read(share - len(text))
            for text, stream, share in zip(held, streams, shares, strict=True)
        ]
        if not any(held):
            return
        full = [len(text) == share for text, share in zip(held, shares, strict=True)]
        cuts = _same_lines(held, full) if aligned else _last_lines(held, full)
        chunk = [text[:cut] for text, cut in zip(held, cuts, strict=True)]
        held = [text[cut:] for text, cut in zip(held, cuts, strict=True)]
        yield chunk


def _same_lines(held: list[bytes], full: list[bool]) -> list[int]:
    if not any(full):
        return [len(text) for text in held]
    lines = min(text.count(b"\n") for text, more in zip(held, full, strict=True) if more)
    if lines:
        return [skip_lines(text, lines) for text in held]
    # The other streams wait while an overlong line goes by.
    return [0 if b"\n" in text else len(text) for text in held]


def _last_lines(held: list[bytes], full: list[bool]) -> list[int]:
    return [
        (more and text.rfind(b"\n") + 1) or len(text) for text, more in zip(held, full, strict=True)
    ]
