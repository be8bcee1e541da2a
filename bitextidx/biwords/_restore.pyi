from bitextidx.arrays import Int32s, Int64s
from bitextidx.biwords.sequence import Biwords

def restore(
    biwords: Biwords, with_links: bool
) -> tuple[Int32s, Int64s, Int32s, Int64s, tuple[Int32s, Int32s, Int64s]]: ...
