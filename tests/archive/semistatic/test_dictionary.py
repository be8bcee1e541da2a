import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from bitextidx.archive.semistatic.dictionary import read_dictionary, write_dictionary
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter

words = st.binary(min_size=1) | st.text("aAbBéÉİiıKkKßẞǅǆǄΣσς", min_size=1).map(str.encode)


@given(st.dictionaries(words.filter(lambda word: b"\n" not in word), st.integers(0, 5000)))
@example({b"Kelvin": 1, "\u212aelvin".encode(): 1, b"kelvin": 1, b"\xc3": 1, b"\xc3A": 1})
def test_the_words_that_occur_come_back_frequent_first(counts):
    out = FieldWriter()
    _, numbers = write_dictionary(out, list(counts), np.array(list(counts.values()), np.int64))
    line_end, *found = read_dictionary(FieldReader(bytes(out.payload), 10**6)).words
    assert line_end == b"\n"
    assert {word: number for number, word in enumerate(found, 1)} == {
        word: number for word, number in zip(counts, numbers, strict=True) if counts[word]
    }
    magnitudes = [counts[word].bit_length() for word in found]
    assert magnitudes == sorted(magnitudes, reverse=True)
