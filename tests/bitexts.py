"""Bitexts for tests: written out, or drawn by Hypothesis."""

import numpy as np
from hypothesis import strategies as st

from bitextidx.align.links import Links
from bitextidx.arrays import starts_of


def make_links(rows):
    rows = [sorted(set(row)) for row in rows]
    flat = np.array([link for row in rows for link in row], np.int32).reshape(-1, 2)
    lengths = np.array([len(row) for row in rows], np.int64)
    return Links(flat[:, 0].copy(), flat[:, 1].copy(), starts_of(lengths))


@st.composite
def linked_pair(draw, left_words=("a", "b", "c", "A"), right_words=("x", "y", "z", "X")):
    """Two lists of tokens and any links between them, sorted."""
    left = draw(st.lists(st.sampled_from(left_words), max_size=9))
    right = draw(st.lists(st.sampled_from(right_words), max_size=9))
    if not left or not right:
        return left, right, []
    link = st.tuples(st.integers(0, len(left) - 1), st.integers(0, len(right) - 1))
    return left, right, sorted(draw(st.sets(link, max_size=12)))
