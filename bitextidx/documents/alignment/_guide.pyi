from bitextidx.arrays import Floats, Int64s

def search(
    low: Int64s,
    high: Int64s,
    starts: Int64s,
    source: Floats,
    target: Floats,
    anchor_starts: Int64s,
    anchor_columns: Int64s,
    anchor_scores: Floats,
    shapes: Floats,
    precision: float,
    worst: float,
    opening: float,
    extension: float,
) -> tuple[float, Int64s]: ...
