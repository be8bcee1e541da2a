import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bitextidx.align.aligner import align
from bitextidx.align.hmm import preprocessing, training, wordbreak
from bitextidx.align.hmm.aligner import HmmAligner
from bitextidx.align.pharaoh import render
from bitextidx.text.tokens import tokenize
from tests.align.languages import accuracy, pairs, texts, word


@pytest.fixture
def large(monkeypatch):
    """Treat a few thousand tokens as a large text: many minibatches, and a sample of few."""
    monkeypatch.setattr(training, "_MINIBATCH_TOKENS", 500)
    monkeypatch.setattr(training, "_SAMPLE_MINIBATCHES", 3)
    monkeypatch.setattr(training, "_LARGE_TOKENS", 0)


def after(sample, made):
    """The links of `made`, by an aligner that was trained on `sample`."""
    return HmmAligner().trained(*sample).align(*made).links


def test_words_and_their_order_are_learned():
    made = pairs(300)
    assert accuracy(align(*texts(made)), made) > 0.98


def test_words_outside_the_sample_are_learned(large):
    common, rare = pairs(1000), pairs(20, words=range(500, 530))
    links = align(*texts(common[:500] + rare + common[500:]))
    assert accuracy(links.select(np.arange(500, 520)), rare) > 0.95


def test_a_fixed_expression_is_linked_whole():
    made = pairs(400)
    rng = random.Random(0)
    lefts = [" ".join(["often"] * (n < 40) + pair[0]) for n, pair in enumerate(made)]
    # "a" is common and has no counterpart, yet it always stands before "menudo".
    rights = [
        " ".join(["a menudo"] * (n < 40) + [rng.choice([w, w, f"a {w}"]) for w in pair[1]])
        for n, pair in enumerate(made)
    ]
    links = align(tokenize(lefts), tokenize(rights))
    assert all({(0, 0), (0, 1)} <= set(links.of(n)) for n in range(40))


def test_threads_do_not_change_the_links(large):
    sides = texts(pairs(600, words=range(3000)))
    assert render(align(*sides, jobs=1)) == render(align(*sides, jobs=4))


def test_a_pickled_aligner_aligns_a_text_too_small_to_learn_from():
    trained = pickle.loads(pickle.dumps(HmmAligner().trained(*texts(pairs(300)))))
    made = pairs(3, seed=1)
    assert accuracy(trained.align(*texts(made)).links, made) == 1
    assert accuracy(align(*texts(made)), made) < 0.9


def test_a_trained_aligner_adapts_to_new_words():
    made = pairs(100, seed=1, words=range(180, 260))
    assert accuracy(after(texts(pairs(300)), texts(made)), made) > 0.98


def test_equal_pairs_get_equal_links_and_teach_nothing_twice():
    made = pairs(60)
    assert render(align(*texts(made * 3))) == render(align(*texts(made))) * 3


@pytest.mark.parametrize(
    ("name", "translation"), [("Stravinsky", "Strawinski"), ("Stravinsky", "Стравинский")]
)
def test_a_name_seen_once_is_found_by_its_spelling(name, translation):
    made = pairs(300)
    left, right, _ = made[0]
    made[0] = [name, "Brown", *left], ["Smith", translation, *right], None
    assert (0, 1) in align(*texts(made)).of(0)


def test_a_whole_document_as_one_pair_is_aligned_though_it_drifts():
    left, right, truth = [], [], set()
    for number, (left_words, right_words, links) in enumerate(pairs(600)):
        truth |= {(i + len(left), j + len(right)) for i, j in links}
        left += left_words
        right += right_words + ["extra"] * 2 * (number < 300)
        if number % 20 == 0:
            truth.add((len(left), len(right)))
            left.append(str(number))
            right.append(str(number))
    document = [(left, right, truth)]
    assert accuracy(align(*texts(document + pairs(300, seed=1))), document) > 0.9


def test_unspaced_characters_are_linked_as_whole_words(monkeypatch):
    monkeypatch.setattr(wordbreak, "_BLOCK", 3001)
    monkeypatch.setattr(preprocessing, "_BLOCK_PAIRS", 70)
    rng = random.Random(0)
    characters = [chr(0x4E00 + number) for number in range(60)]
    words = sorted({"".join(rng.sample(characters, 2)) for _ in range(80)})
    made = []
    for _ in range(500):
        numbers = rng.sample(range(len(words)), 8)
        links = {(place // 2, place) for place in range(16)}
        left = [word(number, "abcdefghijklm") for number in numbers]
        made.append((left, ["".join(words[number] for number in numbers)], links))
    left, right = texts(made)
    assert accuracy(align(left, right), made) > 0.97
    assert accuracy(align(right, left).transposed(), made) > 0.97
    few = texts(made[:2])
    assert accuracy(after((left, right), few), made[:2]) > 0.9


sentences = st.one_of(
    st.text("ab .,政府のก\u0301\x00"),
    st.text(),
    st.integers(0, 600).map(lambda count: "a " * count),
)


@settings(max_examples=20)
@given(st.lists(st.tuples(sentences, sentences), max_size=6), st.booleans())
def test_any_text_gets_sorted_links_within_its_sentences(corpus, trained):
    left, right = (tokenize([pair[side] for pair in corpus]) for side in (0, 1))
    links = after((right, left), (left, right)) if trained else align(left, right)
    assert len(links) == len(corpus)
    for pair in range(len(corpus)):
        own = links.of(pair)
        lengths = [side.starts[pair + 1] - side.starts[pair] for side in (left, right)]
        assert own == sorted(set(own))
        assert all(0 <= i < lengths[0] and 0 <= j < lengths[1] for i, j in own)


def test_progress_runs_to_its_total():
    calls = []
    align(*texts(pairs(20)), progress=lambda *call: calls.append(call))
    assert [done for _, done, _ in calls] == list(range(calls[0][2] + 1))
