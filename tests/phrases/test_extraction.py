import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.phrases import extraction
from bitextidx.phrases.extraction import PhraseExtractor
from tests.phrases import naive


def extracted(pairs, longest):
    """(left run, right run, links), with tokens counted over all pairs."""
    extractor = PhraseExtractor(*naive.chunk(pairs))
    return [
        (range(i, i + m), range(j, j + n), {(b % 8, b // 8) for b in range(64) if grid >> b & 1})
        for left, right in extractor.spans(longest)
        for i, m, j, n, grid in zip(
            left.start.tolist(),
            left.size.tolist(),
            right.start.tolist(),
            right.size.tolist(),
            extractor.grids(left, right).tolist(),
            strict=True,
        )
    ]


def in_order(found):
    return sorted(found, key=lambda pair: (*pair[0], -1, *pair[1]))


@given(st.lists(naive.aligned_pairs(), min_size=1, max_size=4), st.integers(1, 7))
def test_extraction_agrees_with_the_definition(pairs, longest):
    expected, i, j = [], 0, 0
    for source, target, links in pairs:
        for left, right, own in naive.extract(source, target, links, longest):
            shifted = range(left.start + i, left.stop + i), range(right.start + j, right.stop + j)
            expected.append((*shifted, own))
        i, j = i + len(source), j + len(target)
    assert in_order(extracted(pairs, longest)) == in_order(expected)


def test_extraction_agrees_with_nltk():
    phrase_based = pytest.importorskip("nltk.translate.phrase_based")

    @given(naive.aligned_pairs())
    def check(pair):
        source, target, links = pair
        # Given a limit, NLTK cuts target phrases short instead of dropping them; so filter after.
        theirs = phrase_based.phrase_extraction(" ".join(source), " ".join(target), links)
        runs = {(range(*left), range(*right)) for left, right, _, _ in theirs}
        expected = {(left, right) for left, right in runs if max(len(left), len(right)) <= 7}
        assert {(left, right) for left, right, _ in extracted([pair], 7)} == expected

    check()


def test_a_pair_with_more_phrases_than_a_batch_loses_none(monkeypatch):
    pair = ["a"] * 300, ["x"] * 300, [(i, i) for i in range(0, 300, 2)]
    whole = extracted([pair], 7)
    monkeypatch.setattr(extraction, "_PAIRS_AT_ONCE", 400)
    assert len(whole) > 2000
    assert extracted([pair], 7) == whole
