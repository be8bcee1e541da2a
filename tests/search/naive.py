"""Search as plainly as it can be written, for the kernels to be compared with."""

LONGEST_HOLE = 2
FAR = 4


def naive_spot(hit, links):
    """The target places that translate the source places `hit`."""
    linked = {j for i, j in links if i in hit}
    elsewhere = {j for i, j in links if i not in hit}
    spot = set(linked)
    if linked - elsewhere:
        spot -= {j for j in elsewhere if not any(0 < abs(j - k) <= FAR for k in linked)}
    ordered = sorted(spot)
    for before, after in zip(ordered, ordered[1:], strict=False):  # noqa: RUF007
        hole = set(range(before + 1, after))
        if len(hole) <= LONGEST_HOLE and not hole & elsewhere:
            spot |= hole
    return sorted(spot)


def naive_hits(pairs, query, side, fold=str.lower):
    """(position, the spot's tokens with an ellipsis at each gap) for each occurrence."""
    query = list(map(fold, query))
    for number, pair in enumerate(pairs, 1):
        source, target = list(map(fold, pair[side])), pair[1 - side]
        for first in range(len(source)):
            if source[first : first + len(query)] == query:
                links = [(link[side], link[1 - side]) for link in pair[2]]
                spot = naive_spot(range(first, first + len(query)), links)
                words = [
                    target[j] if j - 1 in spot or j == spot[0] else f"… {target[j]}" for j in spot
                ]
                yield f"{number}:{first + 1}", " ".join(words)
