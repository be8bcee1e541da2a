import pytest

from bitextidx import BitextError
from tests.bitexts import build_linked, linked

SENTENCES = [
    "we perform it",
    "a Performance of note",
    "take into account",
    "take all of this into account",
    "take one two three four five into account",
    "a big house",
    "a large house",
    "la nación y la acción",
    "nacion",
    "2 * 3 | 4",
    "Loading…",
    "don't stop, cannot stop",
    "政府和警察",
]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    pairs = [linked(sentence, "x") for sentence in SENTENCES]
    return build_linked(tmp_path_factory.mktemp("queries"), pairs, tokenized=False)


def marks(index, query, **options):
    hits = index.spot(query, order="corpus", **options).hits
    return [" … ".join(hit.source[a:b] for a, b in hit.source_spans) for hit in hits]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("perform*", ["perform", "Performance"]),
        ("*ción", ["nación", "acción"]),
        ("*cion", ["nación", "acción", "nacion"]),
        ("*ció*", ["nación", "acción"]),
        ("p*ce", ["Performance"]),
        ("a * house", ["a big house", "a large house"]),
        ("* house", ["big house", "large house"]),
        ("house *", []),
        ("take ... into account", ["take into account", "take … into account"]),
        ("big|large house", ["big house", "large house"]),
        ("big | large | absent", ["big", "large"]),
        ("don't|cannot stop", ["don't stop", "cannot stop"]),
        ("政府|警察", ["政府", "警察"]),
        ("政*和", ["政府和"]),
        ("loading...", ["Loading…"]),
    ],
)
def test_the_query_language(index, query, expected):
    assert marks(index, query) == expected


def test_exact_makes_everything_literal(index):
    assert marks(index, "* 3 |", exact=True) == ["* 3 |"]
    assert marks(index, "perform*", exact=True) == marks(index, "performance", exact=True) == []
    assert marks(index, "nacion", exact=True) == ["nacion"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (" \u00a0", "empty"),
        ("*", "too broad"),
        ("* ... *|a", "too broad"),
        ("a|", "malformed"),
        ("a||b", "malformed"),
        ("... a", "malformed"),
        ("a ... " * 6 + "a", "too broad"),
        ("a " * 501, "501 words"),
    ],
)
def test_a_bad_query_gets_a_clear_message(index, query, cause):
    with pytest.raises(BitextError, match=cause):
        index.spot(query)


def test_a_wildcard_that_matches_thousands_of_words_is_refused(tmp_path):
    index = build_linked(tmp_path, [([f"w{n}" for n in range(6000)], [], [])])
    with pytest.raises(BitextError, match="matches 6,000 words"):
        index.spot("w*")


def test_a_tokenized_corpus_is_found_as_people_type(tmp_path):
    index = build_linked(tmp_path, [linked("de l' eau , 現在 の 建物", "x")])
    assert marks(index, "l'eau,") == ["l' eau ,"]
    assert marks(index, "現在の建物") == ["現在 の 建物"]


@pytest.mark.parametrize(
    ("query", "suggested"),
    [("we preform", "we perform"), ("a large big house", "big house"), ("náción", "nación")],
)
def test_no_hit_brings_suggestions_that_have_hits(index, query, suggested):
    result = index.spot(query)
    assert result.total == 0
    assert suggested in result.suggestions
    assert all(index.spot(text).total for text in result.suggestions)


def test_the_second_language_is_tried_when_the_first_has_no_hit(index):
    assert index.spot("x").source_lang == "es"
    assert index.spot("x", lang="EN").total == 0
    with pytest.raises(BitextError, match="no language 'fr'"):
        index.spot("x", lang="fr")
