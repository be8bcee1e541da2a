import contextlib
import heapq
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.errors import BitextError
from bitextidx.succinct.huffman import MAX_LENGTH, Code, code_lengths, pack_bits

texts = st.lists(st.integers(0, 40)).map(lambda symbols: np.array(symbols, np.int64))


def huffman_cost(counts):
    heap = sorted(count for count in counts if count)
    cost = 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        heapq.heappush(heap, merged)
        cost += merged
    return cost or sum(counts)


@given(st.lists(st.integers(0, 1000), max_size=60))
def test_lengths_cost_what_huffmans_do(counts):
    assert np.dot(code_lengths(np.array(counts, np.int64)), counts) == huffman_cost(counts)


@given(st.lists(st.integers(0, 8).map(lambda power: 3**power), min_size=2, max_size=7))
def test_limited_lengths_are_the_best_of_all_that_fit(counts):
    best = min(
        np.dot(lengths, sorted(counts, reverse=True))
        for lengths in itertools.combinations_with_replacement([1, 2, 3], len(counts))
        if sum(2**-length for length in lengths) <= 1
    )
    assert np.dot(code_lengths(np.array(counts), limit=3), counts) == best


def test_too_many_symbols_for_the_limit_are_refused():
    with pytest.raises(ValueError, match="do not fit"):
        code_lengths(np.ones(9, np.int64), limit=3)


def test_codewords_go_in_order_of_length_then_symbol():
    code = Code.from_lengths(np.array([3, 0, 1, 3, 2], np.uint8))
    assert code.encode(np.array([2, 4, 0, 3])) == bytes([0b0_10_110_11, 0b1_0000000])


@given(st.lists(st.integers(0, 32).flatmap(lambda n: st.text("01", min_size=n, max_size=n))))
def test_packed_bits_follow_each_other(fields):
    values = np.array([int(field or "0", 2) for field in fields], np.uint32)
    packed = pack_bits(values, np.array([len(field) for field in fields], np.uint8))
    bits = "".join(fields)
    assert "".join(f"{byte:08b}" for byte in packed) == bits + "0" * (-len(bits) % 8)


@given(texts, st.integers(0, 20))
def test_a_described_code_decodes_from_any_codeword_on(text, skipped):
    code = Code.from_counts(np.bincount(text))
    start = int(code.lengths[text[:skipped]].sum())
    rest = text[skipped:]
    decoded = Code.from_bytes(code.to_bytes()).decode(code.encode(text), len(rest), start=start)
    assert decoded.tolist() == rest.tolist()


def test_the_longest_codewords_come_back():
    code = Code.from_counts(2 ** np.arange(45, dtype=np.int64))
    assert code.lengths.max() == MAX_LENGTH
    assert code.decode(code.encode(np.arange(45)), 45).tolist() == list(range(45))


def test_a_large_alphabet_by_falling_frequency_has_a_tiny_description():
    code = Code.from_counts(10**6 // np.arange(1, 100_001))
    assert code.symbols is None
    assert len(code.to_bytes()) < 100
    assert len(Code.from_bytes(code.to_bytes())) == 100_000


def test_a_symbol_without_a_codeword_is_refused():
    with pytest.raises(ValueError, match="symbol 1 has no codeword"):
        Code.from_counts(np.array([1, 0, 1])).encode(np.array([0, 1]))


@pytest.mark.parametrize(("data", "count"), [(b"\x00", 5), (b"\xc0", 1), (b"", 1), (b"a", 2**60)])
def test_a_short_or_foreign_stream_is_an_error(data, count):
    with pytest.raises(BitextError, match="damaged"):
        Code.from_lengths(np.array([2, 2, 2], np.uint8)).decode(data, count)


@pytest.mark.parametrize("lengths", [[1, 1, 1], [33]])
def test_impossible_lengths_are_an_error(lengths):
    with pytest.raises(BitextError, match="no prefix code"):
        Code.from_lengths(np.array(lengths, np.uint8))


@given(texts, st.integers(0), st.integers(0, 255), st.binary())
def test_any_bytes_give_known_symbols_or_an_error(text, place, byte, data):
    description = bytearray(Code.from_counts(np.bincount(text)).to_bytes())
    description[place % len(description)] = byte
    with contextlib.suppress(BitextError):
        code = Code.from_bytes(description)
        assert all(0 <= symbol < len(code) for symbol in code.decode(data, len(data)))
