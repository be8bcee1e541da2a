from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter
from bitextidx.archive.semistatic.stream import Back, SymbolStream, read_stream, write_stream
from bitextidx.succinct.huffman import Code

either_coder = pytest.mark.parametrize("huffman", [True, False])


def written(symbols, contexts, **options):
    out = FieldWriter()
    write_stream(out, symbols, contexts, **options)
    return bytes(out.payload)


@either_coder
@given(st.integers(0, 99), st.integers(0, 3000), st.integers(1, 300), st.lists(st.floats(0, 1)))
def test_any_section_comes_back_on_its_own(huffman, seed, count, alphabet, cuts):
    random = np.random.default_rng(seed)
    hints = random.zipf(1.5, count) % 50
    noise = random.zipf(1.3, count) * (random.random(count) < 0.3)
    symbols = (hints * np.roll(hints, 1) + noise) % alphabet
    sections = (np.array([0, *sorted(cuts), 1]) * count).astype(np.int64)

    def contexts(hints):
        return [(hints, Back(1)), (Back(1), Back(2)), (hints,)]

    source = FieldReader(
        written(symbols, contexts(hints), huffman=huffman, sections=sections), 10**5
    )
    stream = SymbolStream(
        source, alphabet=alphabet, contexts=3, huffman=huffman, sections=len(cuts) + 1
    )
    for section, (start, end) in reversed(list(enumerate(pairwise(sections)))):
        decoded = stream.decode(end - start, contexts(hints[start:end]), section)
        assert decoded.tolist() == symbols[start:end].tolist()


def test_without_contexts_the_codewords_are_plain_canonical_huffman():
    symbols = np.random.default_rng(0).zipf(1.5, 2000) % 100
    plain = Code.from_counts(np.bincount(symbols)).encode(symbols)
    assert written(symbols, [], huffman=True).endswith(plain)


@either_coder
def test_a_symbol_that_its_context_foretells_is_free(huffman):
    assert len(written(np.arange(1, 20_000) % 16, [(Back(1),)], huffman=huffman)) < 60


@either_coder
def test_a_context_that_tells_nothing_is_not_stored(huffman):
    symbols, hints = np.random.default_rng(0).integers(0, 64, (2, 5000))
    without = len(written(symbols, [], huffman=huffman))
    assert len(written(symbols, [(hints,)], huffman=huffman)) <= 1.002 * without


def test_the_range_coder_goes_below_a_bit_a_symbol():
    symbols = (np.random.default_rng(0).random(80_000) < 0.01).astype(np.int64)
    assert 8 * len(written(symbols, [], huffman=False)) < 0.09 * len(symbols)


def test_a_symbol_outside_the_alphabet_is_refused():
    source = FieldReader(written(np.array([1, 9]), [], huffman=True), 100)
    with pytest.raises(ValueError, match="makes no sense"):
        read_stream(source, 2, [], alphabet=9, huffman=True)
