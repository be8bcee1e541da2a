"""Strings of bytes compressed by prediction by partial matching: Shkarin's PPMd, variant H.

field = count: bytes of text, count: the model's order or 0 for text stored as it is, blob
"""

from __future__ import annotations

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, require
from bitextidx.errors import import_extra

_STORED = 0
_ORDERS = (2, 3, 4, 5)
_MEMORY = 1 << 25
_WORTH_TRYING = 32  # bytes of text

# The decoder looks a few bytes ahead, and waits for them if they are missing.
_PADDING = bytes(16)


def write_text(out: FieldWriter, text: bytes) -> None:
    order, data = _STORED, text
    for trial in _ORDERS if len(text) >= _WORTH_TRYING else ():
        encoder = import_extra("pyppmd", "archive").Ppmd7Encoder(trial, _MEMORY)
        packed = encoder.encode(text) + encoder.flush()
        if len(packed) >= len(data):
            break
        order, data = trial, packed
    # Some releases of pyppmd have failed to read their own output. Never trust an archive to that.
    if order != _STORED and _decompress(data, order, len(text)) != text:
        order, data = _STORED, text
    out.count(len(text))
    out.count(order)
    out.blob(data)


def read_text(source: FieldReader) -> bytes:
    size, order, data = source.count(), source.count(), source.blob().tobytes()
    require(order == _STORED or 2 <= order <= 64, "a dictionary's order")
    text = data if order == _STORED else _decompress(data, order, size)
    require(len(text) == size, "a dictionary")
    return text


def _decompress(data: bytes, order: int, size: int) -> bytes:
    pyppmd = import_extra("pyppmd", "archive")
    try:
        return bytes(pyppmd.Ppmd7Decoder(order, _MEMORY).decode(data + _PADDING, size))
    except (ValueError, pyppmd.PpmdError):
        return b""
