from bitextidx.arrays import Int32s, Int64s

def list_blocks(
    ids: Int32s, block_starts: Int64s, words: int, most: int
) -> tuple[Int32s, Int64s]: ...
