from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.biwords.sequence import END, NONE, SCHEMES, extract, restore
from bitextidx.text.tokens import tokenize
from tests.bitexts import linked_pair, make_links


def extracted(pairs, **options):
    left = tokenize([" ".join(pair[0]) for pair in pairs])
    right = tokenize([" ".join(pair[1]) for pair in pairs])
    return left, right, extract(left, right, make_links([pair[2] for pair in pairs]), **options)


def spelled(left, right, biwords):
    """Each biword as (left word, right words, offsets)."""
    words, shifts = biwords.vocabulary, biwords.shifts
    for place, biword in enumerate(biwords.sequence):
        if biword != END:
            ids = words.right[words.starts[biword] : words.starts[biword + 1]]
            offsets = shifts.values[shifts.places == place].tolist()
            yield (
                "" if words.left[biword] == NONE else left.strings()[words.left[biword]],
                " ".join(right.strings()[n] for n in ids),
                offsets + [0] * (len(ids) - len(offsets)),
            )


def test_figure_3_of_the_generalized_biwords_paper():
    pair = (
        "prefiero volver a la casa verde en que vivimos".split(),  # noqa: SIM905
        "i would like to go back to the green house we live in".split(),  # noqa: SIM905
        [(0, 0), (0, 2), (1, 3), (1, 4), (1, 5), (2, 6), (3, 7), (4, 9), (5, 8), (6, 12), (8, 10),
         (8, 11)],
    )  # fmt: skip
    assert list(spelled(*extracted([pair], scheme="1n-complex"))) == [
        ("prefiero", "i like", [0, 1]),
        ("", "would", [0]),
        ("volver", "to go back", [0, 0, 0]),
        ("a", "to", [0]),
        ("la", "the", [0]),
        ("casa", "house", [1]),
        ("verde", "green", [0]),
        ("en", "in", [2]),
        ("que", "", []),
        ("vivimos", "we live", [0, 0]),
    ]


@pytest.mark.parametrize("scheme", SCHEMES)
@given(pairs=st.lists(linked_pair(), max_size=8), prune=st.integers(0, 2))
def test_every_word_and_link_comes_back(scheme, pairs, prune):
    left, right, biwords = extracted(pairs, scheme=scheme, prune=prune)
    back = restore(biwords)
    assert back.left_ids.tolist() == left.ids.tolist()
    assert back.left_starts.tolist() == left.starts.tolist()
    assert back.right_ids.tolist() == right.ids.tolist()
    assert back.right_starts.tolist() == right.starts.tolist()
    assert [back.links.of(n) for n in range(len(pairs))] == [pair[2] for pair in pairs]


@pytest.mark.parametrize("scheme", SCHEMES)
@given(pairs=st.lists(linked_pair(), max_size=8))
def test_biwords_hold_only_what_their_scheme_allows(scheme, pairs):
    rules = SCHEMES[scheme]
    for _, _, offsets in spelled(*extracted(pairs, scheme=scheme)):
        assert rules.several or len(offsets) <= 1
        assert rules.gaps or not any(offsets[1:])
        assert rules.shifts or not any(offsets)


def test_pruning_splits_rare_biwords_into_frequent_ones():
    pairs = [(["a"], ["x"], [(0, 0)])] * 2 + [(["a"], ["y"], [(0, 0)])]
    left, right, biwords = extracted(pairs, prune=1)
    assert Counter(b[:2] for b in spelled(left, right, biwords)) == {
        ("a", "x"): 2,
        ("a", ""): 1,
        ("", "y"): 1,
    }
    assert len(biwords.vocabulary) == 4


def test_a_biword_has_at_most_255_right_words_and_loses_no_link():
    links = [(0, j) for j in range(300)]
    _, _, biwords = extracted([(["a"], ["x"] * 300, links)], scheme="1n-complex")
    assert len(biwords.residuals.places) == 45
    assert restore(biwords).links.of(0) == links
