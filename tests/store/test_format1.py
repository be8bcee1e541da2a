"""An index as version 1.0 wrote it. Every later version must read it, so it is never rebuilt."""

import shutil
from pathlib import Path

import pytest

import bitextidx
from bitextidx.text.tokens import split

FROZEN = Path(__file__).parents[1] / "format1"
INDEX = FROZEN / "sample.btx"


@pytest.fixture(scope="module")
def index():
    return bitextidx.open(INDEX)


def test_it_verifies():
    assert bitextidx.verify(INDEX).pairs == len((FROZEN / "sample.en").read_bytes().splitlines())


def test_its_text_and_links_come_back(index, tmp_path):
    written = [*index.export(tmp_path / "sample"), *index.export(tmp_path / "sample.links")]
    assert len(written) == 3
    for path in written:
        assert path.read_bytes() == (FROZEN / path.name).read_bytes()


@pytest.mark.parametrize("lang", ["en", "es"])
def test_each_word_is_found_wherever_it_is(index, lang):
    places = {}
    for number, line in enumerate((FROZEN / f"sample.{lang}").read_text("utf-8").splitlines(), 1):
        for place, word in enumerate(split(line), 1):
            places.setdefault(word, []).append((f"{number}:{place}", line))
    for word, expected in places.items():
        hits = index.spot(word, lang=lang, exact=True, limit=None, order="corpus").hits
        assert [(hit.position, hit.source) for hit in hits] == expected


@pytest.mark.parametrize(
    ("query", "spots"),
    [
        (
            "in order to perform",
            [
                (4, "para realizar"),
                (7, "para … realice"),
                (19, "para llevar a cabo"),
                (37, "para poder realizar"),
                (59, "a fin de realizar"),
                (87, "para realizar"),
                (109, "para realizar"),
                (131, "para llevar a cabo"),
                (166, "para realizar"),
                (183, "para … realizar"),
                (204, "para realizar"),
                (269, "para realizar"),
            ],
        ),
        (
            "se realice",
            [(7, "perform"), (287, "be performed"), (288, "be performed"), (289, "be performed")],
        ),
    ],
)
def test_phrases_are_spotted(index, query, spots):
    hits = index.spot(query, limit=None, order="corpus").hits
    assert [(hit.pair, hit.translation) for hit in hits] == spots


def test_it_can_grow_and_knows_its_own_files(tmp_path):
    copy = shutil.copytree(INDEX, tmp_path / "copy.btx")
    assert bitextidx.add([FROZEN / "sample.en", FROZEN / "sample.es"], copy).added == 0
    assert bitextidx.add_pairs([("a valve", "una válvula")], copy).added == 1
    assert list(bitextidx.open(copy).pairs())[:-1] == list(bitextidx.open(INDEX).pairs())
