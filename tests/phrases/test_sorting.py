from unittest.mock import patch

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.phrases import sorting

rows = st.lists(st.lists(st.sampled_from([0, 1, 2, 2**32 - 1]), min_size=3, max_size=3))


@given(st.lists(rows), st.integers(2, 20))
def test_rows_come_sorted_with_no_group_split(batches, memory):
    arrays = [np.array(batch, np.uint32).reshape(-1, 3) for batch in batches]
    with patch.object(sorting, "ROWS_IN_MEMORY", memory):
        blocks = [
            b.tolist() for b, _ in sorting.sort_on_disk(arrays, columns=3, group=2, folder=None)
        ]
    assert [row for block in blocks for row in block] == sorted(r for b in batches for r in b)
    groups = [group for block in blocks for group in {tuple(row[:2]) for row in block}]
    assert len(groups) == len(set(groups))


def test_blocks_stay_within_the_memory_allowed(monkeypatch, tmp_path):
    monkeypatch.setattr(sorting, "ROWS_IN_MEMORY", 2048)
    batches = np.random.default_rng(0).integers(0, 1000, (100, 500, 2), np.uint32)
    blocks = sorting.sort_on_disk(batches, columns=2, group=2, folder=tmp_path)
    sizes = [len(block) for block, _ in blocks]
    assert sum(sizes) == 50_000
    assert max(sizes) <= 2048
    assert not list(tmp_path.iterdir())
