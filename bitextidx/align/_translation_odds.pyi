from bitextidx.arrays import Booleans, Floats, Int32s, Int64s

def log_odds(
    stems: Int32s,
    starts: Int64s,
    others: Int32s,
    other_starts: Int64s,
    translations: Int32s,
    counts: Floats,
    uses: Floats,
    fertilities: Floats,
    frequencies: Floats,
) -> Floats:
    """For each pair, the bits by which its `others` are likelier given its `stems` than by chance.

    Both sides number their stems alike. Each stem has a row of `translations`, with their `counts`
    of links; its number of `uses`; its links for each use; and its frequency on the other side.
    """

def are_equal(
    left: Int32s, left_starts: Int64s, right: Int32s, right_starts: Int64s
) -> Booleans: ...
