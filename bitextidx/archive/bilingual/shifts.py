"""The offsets of the biwords with shifts, as the paper's Huffman-coded streams P and O.

    shifts = count of biwords with shifts, stream P, stream O of their first offsets,
             count of later offsets, stream O of those

P has the number of biwords between each biword with shifts and the one before. O has the offsets
up to the last that is not 0, each doubled, plus 1 if another follows.
"""

from __future__ import annotations

import numpy as np

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter, require
from bitextidx.archive.semistatic.stream import Back, Context, read_stream, write_stream
from bitextidx.arrays import Integers
from bitextidx.biwords.sequence import Notes

_AFTER_ANOTHER: list[Context] = [(Back(1),)]


def write_shifts(out: FieldWriter, shifts: Notes, lefts: Integers) -> None:
    """`lefts` has the left word of every biword, which tells much about its shift."""
    is_first = np.diff(shifts.places, prepend=-1) > 0
    offsets = 2 * shifts.values + np.roll(~is_first, -1)
    places = shifts.places[is_first]
    out.count(len(places))
    write_stream(out, np.diff(places, prepend=-1) - 1, _AFTER_ANOTHER, huffman=True)
    write_stream(out, offsets[is_first], [(lefts[places],), *_AFTER_ANOTHER], huffman=True)
    out.count(len(offsets) - len(places))
    write_stream(out, offsets[~is_first], [], huffman=True)


def read_shifts(source: FieldReader, lefts: Integers) -> Notes:
    count = source.count()
    between = read_stream(source, count, _AFTER_ANOTHER, alphabet=len(lefts), huffman=True)
    places = np.cumsum(between + 1, dtype=np.int64) - 1
    require(places.max(initial=-1) < len(lefts), "the place of a shift")
    contexts = [(lefts[places],), *_AFTER_ANOTHER]
    firsts = read_stream(source, count, contexts, alphabet=source.most, huffman=True)
    later = read_stream(source, source.count(), [], alphabet=source.most, huffman=True)

    # Each even number among the later offsets closes the run of one biword that has any.
    owners, closes = places[firsts % 2 == 1], later % 2 == 0
    require(closes.sum() == len(owners) and closes[-1:].all(), "a run of offsets")
    places = np.concatenate([places, owners[np.cumsum(closes) - closes]])
    order = np.argsort(places, kind="stable")
    return Notes(places[order], np.concatenate([firsts, later]).astype(np.int64)[order] // 2)
