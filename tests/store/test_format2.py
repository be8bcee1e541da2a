"""An index as version 1.1 wrote it. Every later version must read it, so it is never rebuilt.

It holds the start of the model-written sample, with made-up metadata, codes and access keys.
"""

import shutil
from pathlib import Path

import pytest

import bitextidx
from tests.damage import sections_of
from tests.formats.tmx_rules import units_in

FROZEN = Path(__file__).parents[1] / "format2"
INDEX = FROZEN / "memory.btx"


@pytest.fixture(scope="module")
def index():
    return bitextidx.open(INDEX)


def test_it_verifies_and_has_every_section_that_format_1_lacks(index):
    assert (bitextidx.verify(INDEX).pairs, index.info()["format"]) == (206, 2)
    new = {"runs.heads", "runs.notes", "lemmas.words.left", "access_keys.right", "meta", "markup"}
    assert new <= set(sections_of(INDEX))


def test_its_units_and_links_come_back(index, tmp_path):
    [memory], [links] = (index.export(tmp_path / name) for name in ("memory.tmx", "memory.links"))
    assert links.read_bytes() == (FROZEN / links.name).read_bytes()
    assert units_in(memory.read_text("utf-8")) == units_in(
        (FROZEN / memory.name).read_text("utf-8")
    )


def test_its_lemmas_access_keys_and_fields_serve_queries(index):
    assert [hit.source for hit in index.spot("browse", order="corpus").hits] == [
        "Bro&wse the files",
        "Browse the house",
    ]
    assert [hit.pair for hit in index.spot("browse", since="2019", where="author=*-b").hits] == [
        204
    ]
    forms = index.spot("file", inflect=True, limit=None).hits
    assert {hit.source[slice(*hit.source_spans[0])] for hit in forms} == {"file", "files"}


def test_it_can_grow_and_be_merged(index, tmp_path):
    copy = shutil.copytree(INDEX, tmp_path / "copy.btx")
    bitextidx.add_pairs([("a valve", "una válvula")], copy)
    bitextidx.compact(copy)
    assert list(bitextidx.open(copy).pairs())[:-1] == list(index.pairs())
