from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.errors import BitextError
from bitextidx.phrases import sorting
from bitextidx.phrases.scoring import score_phrases
from tests.phrases import naive


def table(*chunks, **options):
    text = b"".join(score_phrases(map(naive.chunk, chunks), **options)).decode()
    return text.split("\n")[:-1]


@given(
    st.lists(st.lists(naive.aligned_pairs(), min_size=1, max_size=4), max_size=3), st.integers(1, 7)
)
def test_scores_agree_with_their_definitions(chunks, longest):
    with patch.object(sorting, "ROWS_IN_MEMORY", 40):
        lines = table(*chunks, max_words=longest)
    expected = naive.Scorer([pair for chunk in chunks for pair in chunk], longest)
    assert lines == sorted(lines, key=str.encode)
    fields = [[field.replace("&#124;", "|") for field in line.split(" ||| ")[:5]] for line in lines]
    assert sorted((source, target) for source, target, *_ in fields) == sorted(expected.links)
    for source, target, scores, points, counts in fields:
        links = frozenset(tuple(map(int, link.split("-"))) for link in points.split())
        seen = expected.links[source, target]
        assert seen[links] == max(seen.values())
        assert tuple(map(int, counts.split())) == expected.counts(source, target)
        assert tuple(map(float, scores.split())) == pytest.approx(
            expected.scores(source, target, links), rel=1e-5
        )


HOUSES = [(["house"], [word], [(0, 0)]) for word in ["casa"] * 3 + ["cámara"] * 2 + ["hogar"]]


def test_lines_are_written_as_moses_writes_them():
    assert table(HOUSES) == [
        "house ||| casa ||| 1 1 0.5 0.5 ||| 0-0 ||| 3 6 3 ||| |||",
        "house ||| cámara ||| 1 1 0.333333 0.333333 ||| 0-0 ||| 2 6 2 ||| |||",
        "house ||| hogar ||| 1 1 0.166667 0.166667 ||| 0-0 ||| 1 6 1 ||| |||",
    ]


def test_pruning_drops_lines_and_changes_no_score():
    whole = table(HOUSES)
    assert table(HOUSES, min_count=2) == whole[:2]
    assert table(HOUSES, best=1) == whole[:1]
    assert table(HOUSES, min_count=4) == []


def test_words_cannot_break_a_line():
    (line,) = table([(["a|||b"], ["x"], [(0, 0)])])
    assert line.startswith("a&#124;&#124;&#124;b ||| x ||| ")


def test_phrases_longer_than_seven_words_are_refused():
    with pytest.raises(BitextError, match="1 to 7 words"):
        table(HOUSES, max_words=8)
