from bitextidx.arrays import Floats, Int32s, Int64s

def add_up(
    rows: Int32s, columns: Int32s, values: Floats, row_starts: Int64s, width: int
) -> tuple[Int32s, Int32s, Floats]:
    """Sum a sparse table's repeated cells, by row. Overwrites `row_starts`. No value is below 0."""

def sentences_of(ids: Int32s, starts: Int64s, counts: Int64s, limit: int) -> tuple[Int32s, Int64s]:
    """The sentences of up to `limit` evenly spread tokens of each word, and where each's start."""

def best_dice(
    pairs: Int32s,
    pair_starts: Int64s,
    counts: Int64s,
    others: Int32s,
    other_starts: Int64s,
    other_counts: Int64s,
    best: Int32s,
    scores: Floats,
) -> None:
    """Fill each word's row with the other language's words of highest Dice coefficient."""
