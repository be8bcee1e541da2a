import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitextidx
from bitextidx.search.matching.candidates import candidates
from bitextidx.search.matching.similarity import Sentence, compare
from bitextidx.store.snapshot import open_snapshot

WORDS = ["aaa", "bbb", "ccc", "ddd", "eee", "fff", "ggg", "hhh"]
sentences = st.lists(st.sampled_from([*WORDS, "zzz"]), min_size=1, max_size=8).map(" ".join)


def similarity(one, other):
    return compare(Sentence(one), Sentence(other)).similarity


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """Random pairs, and their index in two segments."""
    chance = random.Random(1)
    sides = [" ".join(chance.choices(WORDS, k=chance.randint(1, 8))) for _ in range(300)]
    pairs = list(zip(sides[::2], sides[1::2], strict=True))
    folder = tmp_path_factory.mktemp("matching") / "random.btx"
    bitextidx.build_from_pairs(pairs[:100], folder, langs=("en", "es"))
    bitextidx.add_pairs(pairs[100:], folder, origin="more")
    return pairs, folder


@given(sentences, st.sampled_from([0, 1]))
def test_candidates_have_their_true_share_of_common_words(corpus, sentence, side):
    pairs, folder = corpus
    segment = open_snapshot(folder).parts[0].segment
    asked = Counter(sentence.split())
    stored = [Counter(pair[side].split()) for pair in pairs[: len(segment)]]
    expected = {
        number: (words & asked).total() / max(words.total(), asked.total())
        for number, words in enumerate(stored)
        if words & asked
    }
    assert dict(zip(*candidates(segment, side, sentence), strict=True)) == expected


@given(sentences, st.sampled_from([0, 1]))
def test_the_rarest_words_lead_to_all_that_a_full_pass_finds(corpus, sentence, side):
    pairs, folder = corpus
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("bitextidx.search.matching.candidates._BUDGET", 0)
        index = bitextidx.open(folder)
        found = index.match(sentence, lang=index.languages[side], limit=None, min_similarity=70)
    scores = [similarity(sentence, pair[side]) for pair in pairs]
    expected = sorted((score for score in scores if score >= 70), reverse=True)
    assert [match.similarity for match in found for _ in range(match.copies)] == expected
    assert all(pairs[match.pair - 1][side] == match.source for match in found)


@pytest.mark.parametrize(
    ("one", "other", "percent"),
    [
        ("Open the file", "Open the file", 100),
        ("Open the file", "Open  the file", 99),
        ("Open the file", "open the file", 96),
        ("Open the file", "Open the files", 93),
        ("Open the file", "Open the file.", 92),
        ("Open the file", "Open the door", 66),
        ("Pay 1000 euros", "Pay 1001 euros", 66),
        ("打开这个文件", "关闭这个文件", 66),
        ("Open", "Shut it", 0),
    ],
)
def test_similarity_weighs_words_over_spelling_and_punctuation(one, other, percent):
    assert similarity(one, other) == similarity(other, one) == percent


def test_the_second_language_answers_if_the_first_does_not(sample_index):
    found = bitextidx.open(sample_index).match("El Consejo ha rechazado la cebra.")
    assert (found.source_lang, found[0].pair) == ("es", 11)


def test_identical_pairs_are_one_match_and_the_commoner_translation_leads(tmp_path):
    pairs = [("Save it", "Sálvalo"), *[("Save it", "Guárdalo")] * 50]
    bitextidx.build_from_pairs(pairs, tmp_path / "a.btx", langs=("en", "es"))
    found = bitextidx.open(tmp_path / "a.btx").match("Save it")
    assert [(match.target, match.copies) for match in found] == [("Guárdalo", 50), ("Sálvalo", 1)]


def test_a_tokenized_corpus_matches_text_as_people_type_it(tmp_path):
    pairs = [("mr. speaker , don't go .", "monsieur , restez .")]
    bitextidx.build_from_pairs(pairs, tmp_path / "a.btx", langs=("en", "fr"), tokenized=True)
    assert bitextidx.open(tmp_path / "a.btx").match("Mr. Speaker, don't go.")[0].similarity > 90


@pytest.mark.parametrize("text", ["น้ำทำคำนำจำทำงานประจำสำคัญ", "파일을 여세요", "がんばって…", "?!"])
def test_a_stored_sentence_matches_itself_in_any_script(tmp_path, text):
    bitextidx.build_from_pairs([("it", text)], tmp_path / "a.btx", langs=("en", "xx"))
    found = bitextidx.open(tmp_path / "a.btx").match(text, lang="xx", min_similarity=100)
    assert [match.source for match in found] == [text]


@pytest.mark.parametrize("options", [{"limit": -1}, {"min_similarity": 101}, {"lang": "fr"}])
def test_bad_options_are_refused(sample_index, options):
    with pytest.raises(bitextidx.BitextError):
        bitextidx.open(sample_index).match("house", **options)
