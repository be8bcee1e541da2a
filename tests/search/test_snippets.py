import pytest

from bitextidx import BitextError
from tests.bitexts import build_linked, linked

PAIRS = [
    linked("first", "primero", "0-0"),
    linked("we saw the green house today", "hoy vimos la casa verde", "0-1 1-1 2-2 3-4 4-3 5-0"),
    linked("", "nada"),
    linked("last", "último"),
]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return build_linked(tmp_path_factory.mktemp("snippets"), PAIRS, segment_pairs=2)


def test_words_cut_both_sides_to_the_matching_stretch(index):
    (pair,) = index.snippet("2:4", words=1).pairs
    assert (pair.source, pair.source_spans) == ("the green house", ((4, 9),))
    assert (pair.target, pair.translation) == ("la casa verde", "verde")
    assert index.snippet("2:1", lang="es", words=0).pairs[0].target == "today"


def test_context_crosses_segments_and_stops_at_the_ends(index):
    assert [pair.pair for pair in index.snippet(2, context=9).pairs] == [1, 2, 3, 4]
    assert [pair.translation for pair in index.snippet("2:5", context=1).pairs] == ["", "casa", ""]


def test_a_stretch_without_words_or_links_is_still_shown(index):
    assert index.snippet(3, words=2).pairs[0].source == ""
    assert index.snippet(4, words=2).pairs[0].target == "último"


@pytest.mark.parametrize(
    ("position", "cause"),
    [("5", "pairs are 1 to 4"), ("0", "no pair 0"), ("2:7", "has 6 words"), ("2:0", "no word 0"),
     ("2-3", "not a position")],
)  # fmt: skip
def test_a_bad_position_is_explained(index, position, cause):
    with pytest.raises(BitextError, match=cause):
        index.snippet(position)
