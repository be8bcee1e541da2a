import random
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitextidx
from bitextidx.biwords.sequence import SCHEMES
from bitextidx.search.scan import _find, threads
from bitextidx.text.tokens import split
from tests.bitexts import build_linked, linked, linked_pair
from tests.search.naive import naive_hits

LANGS = ("en", "es")


@pytest.fixture(params=[1, 32, 64], ids=["horspool", "avx2", "avx512"])
def scan(request):
    if not _find.use_scan(request.param):
        pytest.skip("this processor has no such vectors")
    yield
    _find.use_widest_scan()


def found(index, query, side, **options):
    result = index.spot(" ".join(query), lang=LANGS[side], limit=None, order="corpus", **options)
    assert result.total == len(result.hits)
    return [(hit.position, hit.translation) for hit in result.hits]


@given(
    pairs=st.lists(linked_pair(), min_size=1, max_size=30),
    query=st.lists(st.integers(0, 2), min_size=1, max_size=3),
    scheme=st.sampled_from(list(SCHEMES)),
    prune=st.integers(0, 1),
    block_bytes=st.sampled_from([1, 20, 1000]),
    segment_pairs=st.sampled_from([7, 100]),
)
def test_hits_and_spots_equal_a_naive_scan(scan, tmp_path_factory, pairs, query, **layout):
    index = build_linked(tmp_path_factory.mktemp("index"), pairs, **layout)
    for side, letters in enumerate(["abc", "xyz"]):
        words = [letters[n] for n in query]
        assert found(index, words, side) == list(naive_hits(pairs, words, side))
        assert found(index, words, side, exact=True) == list(naive_hits(pairs, words, side, str))
    assert [(p.source.split(), p.target.split(), list(p.links)) for p in index.pairs()] == pairs


def zipf_pairs(count, seed=1):
    """Enough biwords for codewords of three bytes, and words frequent enough to be sampled."""
    chance = random.Random(seed)
    pairs = []
    for _ in range(count):
        sides = [
            [f"{letter}{int(400 ** chance.random())}" for _ in range(chance.randint(1, 20))]
            for letter in "lr"
        ]
        links = {(i, chance.randrange(len(sides[1]))) for i in range(len(sides[0]))}
        pairs.append((*sides, sorted(links)))
    return pairs


@pytest.fixture(scope="module")
def zipf(tmp_path_factory):
    pairs = zipf_pairs(9000)
    folder = tmp_path_factory.mktemp("zipf")
    return pairs, build_linked(folder, pairs, block_bytes=2000, segment_pairs=7000)


@pytest.mark.parametrize("side", [0, 1])
def test_a_larger_corpus_is_searched_right_by_several_threads(scan, zipf, side, monkeypatch):
    monkeypatch.setattr(threads, "CORES", 3)
    monkeypatch.setattr(threads, "_WORTH_A_THREAD", 1000)
    pairs, index = zipf
    for numbers in [[1], [1, 1], [2, 1, 1], [399], [50, 1], [1, 7], [3, 200]]:
        words = [f"{'lr'[side]}{n}" for n in numbers]
        assert found(index, words, side) == list(naive_hits(pairs, words, side))


@pytest.mark.parametrize("query", ["l1", "r2", "l1 l1", "l300"])
def test_pages_hold_every_hit_once_and_the_counts_add_up(zipf, query):
    _, index = zipf
    everything = index.spot(query, limit=None)
    in_order = index.spot(query, limit=None, order="corpus").hits
    assert sorted(h.position for h in everything.hits) == sorted(h.position for h in in_order)
    size = everything.total // 7 + 1
    pages = [index.spot(query, limit=size, skip=n).hits for n in range(0, everything.total, size)]
    assert [hit for page in pages for hit in page] == everything.hits
    assert sum(t.count for t in everything.translations) + everything.unspotted == everything.total
    assert everything.unspotted == sum(not hit.translation for hit in in_order)


@pytest.mark.parametrize("query", ["l1", "r1", "l1 l1"])
@pytest.mark.parametrize("skip", [0, 7, 150])
def test_a_page_in_corpus_order_is_a_slice_of_all_hits(zipf, query, skip):
    _, index = zipf
    every = index.spot(query, limit=None, order="corpus", without="nothing").hits  # a full pass
    assert index.spot(query, limit=40, skip=skip, order="corpus").hits == every[skip : skip + 40]


def test_codewords_of_four_bytes_are_found(scan, four_bytes):
    index, size = four_bytes
    for word in (0, size - 1):
        assert found(index, [f"l{word}"], 0) == [
            (f"{row + 1}:{word + 1}", f"r{(word + row) % size}") for row in range(size)
        ]
        assert found(index, [f"r{word}"], 1) == [
            (f"{row + 1}:{(word - row) % size + 1}", f"l{(word - row) % size}")
            for row in range(size)
        ]
    assert index.spot(f"l{size - 2} l{size - 1}").total == size


@pytest.fixture(scope="module")
def four_bytes(tmp_path_factory):
    """Every left word meets every right word: more biwords than three bytes can number."""
    size = 1470
    assert size * size > 128 + 128**2 + 128**3
    folder = tmp_path_factory.mktemp("four")
    right = [f"r{n}" for n in range(size)]
    texts = {
        "a.en": [" ".join(f"l{n}" for n in range(size))] * size,
        "a.es": [" ".join(right[row:] + right[:row]) for row in range(size)],
        "a.links": [" ".join(f"{n}-{n}" for n in range(size))] * size,
    }
    for name, lines in texts.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    bitextidx.build([folder / "a.en", folder / "a.es"], folder / "a.btx", links=folder / "a.links")
    return bitextidx.open(folder / "a.btx"), size


def test_overlapping_occurrences_all_count(tmp_path):
    index = build_linked(tmp_path, [linked("a a a a", "x")])
    assert [hit.position for hit in index.spot("a a", order="corpus").hits] == ["1:1", "1:2", "1:3"]


def test_real_text_is_searched_as_a_naive_scan_would(scan, europarl):
    pairs = [(split(p.source), split(p.target), p.links) for p in islice(europarl.pairs(), 4000)]
    chance = np.random.default_rng(2)
    for side in (0, 1):
        for pair in chance.choice(len(pairs), 12):
            tokens = pairs[pair][side]
            first = chance.integers(len(tokens))
            words = tokens[first : first + chance.integers(1, 4)]
            got = found(europarl, words, side, exact=True)
            got = [(at, split(spot)) for at, spot in got if int(at.split(":")[0]) <= len(pairs)]
            assert got == [(at, split(spot)) for at, spot in naive_hits(pairs, words, side, str)]


def test_the_papers_query_on_europarl(europarl):
    hits = europarl.spot("in order to perform").hits
    assert [(hit.pair, hit.translation) for hit in hits] == [
        (11445, "para poder realizar"),
        (15845, "para llevar a cabo"),
    ]
