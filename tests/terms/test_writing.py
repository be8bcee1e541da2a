import csv

import pytest
from lxml import etree

from bitextidx.errors import BitextError
from bitextidx.terms.glossary import GlossaryEntry
from bitextidx.terms.writing import write_glossary

PLAIN = GlossaryEntry(
    "house", "casa", 3, 0.75, 12.34, 7, "The house.", "La casa.", ("house", "houses")
)
ODD = GlossaryEntry("R&D <b>", "I+D", 2, 1.0, 9.0, 8, '=1+1,\t"so"\n\x01', "@a\ud800")


def written(tmp_path, name):
    write_glossary([PLAIN, ODD], tmp_path / name, ("en", "es"))
    return tmp_path / name


def test_csv_has_a_header_and_keeps_formulas_as_text(tmp_path):
    text = written(tmp_path, "terms.CSV").read_text(encoding="utf-8")
    assert list(csv.reader(text.splitlines())) == [
        [
            "\ufeffen",
            "es",
            "count",
            "confidence",
            "association",
            "pair",
            "example en",
            "example es",
            "forms en",
            "forms es",
        ],
        ["house", "casa", "3", "0.75", "12.3", "7", "The house.", "La casa.", "house; houses", ""],
        ["R&D <b>", "I+D", "2", "1.0", "9.0", "8", '\'=1+1, "so" \x01', "'@a\ufffd", "", ""],
    ]


@pytest.mark.parametrize("name", ["terms.tsv", "terms.txt"])
def test_omegat_finds_the_encoding_and_three_columns(tmp_path, name):
    first, *lines = written(tmp_path, name).read_text(encoding="utf-8").splitlines()
    assert first.startswith("#")
    assert first.endswith("-*- coding: utf-8 -*-")
    rows = [line.split("\t") for line in lines]
    assert [(source, target) for source, target, _ in rows] == [
        ("house", "casa"),
        ("R&D <b>", "I+D"),
    ]
    assert rows[0][2] == "count 3, confidence 0.75, example from pair 7: The house. = La casa."


def test_tbx_is_well_formed_and_each_term_has_its_context(tmp_path):
    root = etree.parse(written(tmp_path, "terms.tbx")).getroot()
    assert (root.tag, root.get("type")) == ("martif", "TBX")
    path = "text/body/termEntry/langSet[@xml:lang='en']/tig"
    assert root.xpath(f"{path}/term/text()") == ["house", "R&D <b>"]
    assert root.xpath(f"{path}/descrip[@type='context']/text()") == [
        "The house.",
        '=1+1, "so" \ufffd',
    ]


def test_the_translate_toolkit_reads_the_tbx(tmp_path):
    tbx = pytest.importorskip("translate.storage.tbx")
    units = tbx.tbxfile.parsestring(written(tmp_path, "terms.tbx").read_bytes()).units
    assert [(unit.source, unit.target) for unit in units] == [("house", "casa"), ("R&D <b>", "I+D")]


def test_an_unknown_suffix_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(BitextError, match=r"terms\.doc: .*\.csv"):
        written(tmp_path, "terms.doc")
    assert not list(tmp_path.iterdir())
