import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter
from bitextidx.arrays import starts_of

numbers = st.integers(0, 40) | st.integers(0, 2**32 - 1)


def column(values):
    return np.array(values, np.int64)


@given(
    st.integers(0, 2**40),
    st.binary(),
    st.lists(st.tuples(numbers, st.integers(0, 63))),
    st.lists(st.sets(numbers).map(sorted)),
    st.sets(st.tuples(numbers, numbers)).map(sorted),
)
def test_fields_come_back_in_order(count, blob, in_context, runs, pairs):
    values, contexts = column(in_context).reshape(-1, 2).T
    members = [member for run in runs for member in run]
    starts = starts_of(column([len(run) for run in runs]))
    out = FieldWriter()
    out.count(count)
    out.blob(blob)
    out.numbers(values, contexts)
    out.sets(column(members), starts)
    out.pairs(*column(pairs).reshape(-1, 2).T)

    source = FieldReader(bytes(out.payload), 2**40)
    assert source.count() == count
    assert source.blob().tobytes() == blob
    assert source.numbers(len(values), contexts, below=2**32).tolist() == values.tolist()
    assert source.sets(starts, below=2**32).tolist() == members
    assert list(zip(*source.pairs(below=(2**32, 2**32)), strict=True)) == pairs


def test_numbers_cost_little_more_than_their_entropy():
    out = FieldWriter()
    out.numbers(np.random.default_rng(0).geometric(0.5, 40_000) - 1)
    assert 8 * len(out.payload) < 1.02 * 2 * 40_000


def test_a_count_beyond_all_reason_is_refused():
    with pytest.raises(ValueError, match="count"):
        FieldReader(b"\xff\xff\x7f", 1000).count()


@pytest.mark.parametrize("payload", [b"", b"\x80", b"\x05abc"])
def test_a_field_cut_short_is_refused(payload):
    with pytest.raises(ValueError, match="field"):
        FieldReader(payload, 1000).blob()


@given(st.binary(max_size=100))
def test_any_bytes_give_numbers_in_range_or_an_error(data):
    with contextlib.suppress(ValueError):
        assert FieldReader(bytes([len(data)]) + data, 100).numbers(20, below=9).max() < 9
