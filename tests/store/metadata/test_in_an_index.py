"""Metadata through all that can happen to an index."""

import csv
import json
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest

import bitextidx
from bitextidx import BitextError
from bitextidx.store.metadata.filter import meta_filter
from bitextidx.store.snapshot import open_snapshot
from tests.linked_files import content

LANGS = ("en", "es")
RICH = Path(__file__).parents[2] / "faults" / "rich.tmx"
MEMORY = [
    ("red", "rojo", {"author": "ana", "created": "2012-05-01T10:00:00Z"}),
    ("blue", "azul", {"created": "2012-05-01", "changed": "2025-01-31T23:59:59Z", "author": "bo"}),
    ("green", "verde", {}),
    ("black", "negro", {"author": "anabel", "client": "Acme\nBeta"}),
]


@pytest.fixture
def index(tmp_path):
    bitextidx.build_from_pairs(MEMORY, tmp_path / "m.btx", langs=LANGS)
    return tmp_path / "m.btx"


def stored(index):
    return [(pair.source, pair.target, pair.meta) for pair in content(index)]


def test_it_survives_every_change(index):
    more = [("white", "blanco", {"id": "7"})]
    bitextidx.add_pairs([("plain", "llano")], index, origin="plain")
    bitextidx.add_pairs([MEMORY[0], *more], index, origin="more", dedupe=True)
    assert stored(index) == [*MEMORY, ("plain", "llano", {}), *more]
    bitextidx.remove("plain", index)
    bitextidx.compact(index, realign=True)
    assert stored(index) == [*MEMORY, *more]
    bitextidx.remove("pairs", index)
    assert bitextidx.open(index).info()["fields"] == {"id": 1}


def test_an_index_without_any_has_no_section_for_it(tmp_path):
    bitextidx.build_from_pairs([("a", "b", None)], tmp_path / "i", langs=LANGS)
    assert not {"meta", "markup"} & bitextidx.open(tmp_path / "i").info()["sections"].keys()


def test_values_from_python_are_stored_as_text_within_limits(index):
    meta = {"id": 7, "changed": datetime(2024, 1, 2), "note": None}
    bitextidx.add_pairs([("a", "b", meta)], index)
    assert stored(index)[-1][2] == {"id": "7", "changed": "2024-01-02T00:00:00"}
    with pytest.raises(BitextError, match=r"pair 201: .* limit"):
        bitextidx.add_pairs([("a", "b", {n: "x"}) for n in range(300)], index)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"where": "author=ana"}, [1, 0, 0, 0]),
        ({"where": ["author=ana*", "client=Beta"]}, [0, 0, 0, 1]),
        ({"where": {"colour": "*"}}, [0, 0, 0, 0]),
        ({"since": "2013"}, [0, 1, 0, 0]),
        ({"until": "2025-01"}, [1, 1, 0, 0]),
        ({"until": "2025-01-30", "where": "author=*"}, [1, 0, 0, 0]),
    ],
)
def test_a_filter_keeps_the_pairs_that_meet_every_condition(index, given, expected):
    (part,) = open_snapshot(index).parts
    assert list(part.metadata.mask(meta_filter(**given))) == expected


def test_reading_and_filtering_need_no_numpy(index):
    script = (
        "import sys; from bitextidx.store.metadata import reader, filter\n"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_salvage_keeps_it_and_verify_covers_it(index, tmp_path):
    (segment,) = index.glob("*.seg")
    data = bytearray(segment.read_bytes())
    section = bytes(open_snapshot(index).parts[0].segment.sections["meta"])
    bitextidx.salvage(index, tmp_path / "saved.jsonl")
    bitextidx.build(tmp_path / "saved.jsonl", tmp_path / "again.btx")
    assert stored(tmp_path / "again.btx") == MEMORY
    data[data.index(section) + len(section) - 1] ^= 1
    segment.write_bytes(data)
    with pytest.raises(BitextError, match="'meta' is damaged"):
        bitextidx.verify(index)


def test_inline_codes_outlive_a_merge_and_a_realignment(tmp_path):
    index = tmp_path / "i.btx"
    bitextidx.build(RICH, index)
    bitextidx.add_pairs([("a", "b")], index)
    bitextidx.compact(index, realign=True)
    bitextidx.open(index).export(tmp_path / "out.tmx")
    assert "Delete <ph>%s</ph>?" in (tmp_path / "out.tmx").read_text("utf-8")


def test_info_lists_the_fields(run, index):
    assert "3  author   ana (1), bo (1), anabel (1)" in run("info").stdout
    assert json.loads(run("info", "--json").stdout)["fields"]["created"] == 2


@pytest.mark.parametrize("name", ["out.csv", "out"])
def test_an_export_takes_the_filters(run, index, name):
    done = run("export", "-o", name, "--where", "author=ana*", "--origin", "pai*")
    assert "2 pairs written" in done.stderr
    with open(name if "." in name else "out.en", encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)][-2:] == ["red", "black"]
    assert run("export", "-o", name, "--since", "2030").exit_code == 1
