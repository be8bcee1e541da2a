from bitextidx.arrays import Int32s, Int64s

def read(
    data: bytes,
    lines: Int64s,
    left_starts: Int64s,
    right_starts: Int64s,
    left: Int32s,
    right: Int32s,
    starts: Int64s,
) -> int:
    """Fill `left`, `right` and `starts`. Returns where the first bad link begins, or -1."""

def write(left: Int32s, right: Int32s, starts: Int64s, width: int) -> bytes:
    """One line a pair. No link takes more than `width` bytes, its separator included."""
