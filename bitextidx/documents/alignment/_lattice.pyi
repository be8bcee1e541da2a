from bitextidx.arrays import Floats, Int64s

def forward_backward(
    low: Int64s,
    high: Int64s,
    starts: Int64s,
    scores: Floats,
    source_only: Floats,
    target_only: Floats,
    transitions: Floats,
    source_omitted: Floats,
    target_omitted: Floats,
    transition_counts: Floats,
) -> float: ...
def decode(
    low: Int64s,
    high: Int64s,
    starts: Int64s,
    posteriors: Floats,
    source_omitted: Floats,
    target_omitted: Floats,
) -> Int64s: ...
