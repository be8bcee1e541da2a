from bitextidx.arrays import Floats, Integers

def format_lines(
    sources: Integers,
    targets: Integers,
    scores: Floats,
    grids: Integers,
    counts: Integers,
    source_words: list[bytes],
    target_words: list[bytes],
) -> bytes: ...
