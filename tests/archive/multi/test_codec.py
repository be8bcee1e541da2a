import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bitextidx.align import aligner
from bitextidx.archive.codec import CodecJob, cut_lines
from bitextidx.archive.multi import codec, connections
from bitextidx.archive.multi.codec import CODEC
from bitextidx.archive.multi.target import Target
from tests.bitexts import make_links

WORDS = ["a", "b", "c", "normal", "normale", "Normaux"]
lines = st.lists(st.sampled_from(WORDS), max_size=9).map(" ".join)
files = st.lists(lines, max_size=8).map("\n".join).map(str.encode)


def link_at_random(left, right, **options):
    random, rows = np.random.default_rng(len(right.ids)), []
    for shape in zip(np.diff(left.starts), np.diff(right.starts), strict=True):
        rows.append(np.argwhere(random.random(shape) * max(shape) < 1.2))
    return make_links([map(tuple, row) for row in rows])


@pytest.fixture(autouse=True)
def short_sections_and_wild_references(monkeypatch):
    monkeypatch.setattr(aligner, "align", link_at_random)
    monkeypatch.setattr(codec, "_SECTION_LINES", 3)
    monkeypatch.setattr(connections, "_LEAST_FOR_PHRASES", 1)
    monkeypatch.setattr(connections, "_LEAST_FOR_WORDS", 1)


def packed(texts):
    job = CodecJob([len(text) for text in texts])
    return CODEC.encode(texts, job), job


@settings(max_examples=30)
@given(st.lists(files, min_size=1, max_size=4), st.integers(0, 9), st.integers(1, 9))
def test_any_lines_of_any_file_come_back_whatever_the_links(texts, first, count):
    payload, job = packed(texts)
    wanted = range(first, first + count)
    assert CODEC.decode(payload, job) == texts
    for number, text in enumerate(texts):
        assert CODEC.decode_part(payload, job, {number: wanted}) == {
            number: cut_lines(text, wanted)
        }


def test_a_word_too_far_from_its_source_comes_back():
    texts = [b"a b c " * 200, b"c b a " * 200]
    assert CODEC.decode(*packed(texts)) == texts


def test_only_the_wanted_sections_of_the_wanted_target_are_decoded(monkeypatch):
    texts = [b"".join(b"%c %d\n" % (letter, line) for line in range(30)) for letter in b"abc"]
    payload, job = packed(texts)
    decoded, tokens = [], Target.tokens

    def watched(target, count, source, section):
        decoded.append(section)
        return tokens(target, count, source, section)

    monkeypatch.setattr(Target, "tokens", watched)
    assert CODEC.decode_part(payload, job, {2: range(11, 13)}) == {2: b"c 11\nc 12\n"}
    assert decoded == [3, 4]


def test_sections_of_another_length_stay_readable(monkeypatch):
    texts = [b"a b\n" * 10, b"b c\n" * 10]
    payload, job = packed(texts)
    monkeypatch.setattr(codec, "_SECTION_LINES", 7)
    assert CODEC.decode_part(payload, job, {1: range(8, 10)}) == {1: b"b c\n" * 2}
