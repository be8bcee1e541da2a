"""TMX, and through it what all XML and all tagged formats share."""

import csv

import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, PAIRS, pairs_in, pairs_of, table, tmx_of, tu, wordfast


@pytest.fixture
def source_of(save):
    def read_segment(markup, prolog=""):
        [(source, _)] = pairs_in(save("a.tmx", tmx_of(tu(("en", markup), ("es", "x")), prolog)))
        return source

    return read_segment


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("a <bpt>&lt;b></bpt>bo<ept>&lt;/b></ept>ld <hi>word</hi>", "a bold word"),
        ("see <ph>&lt;img alt='<sub>A cat</sub>'></ph>this", "see this"),
        ("one<ph>&lt;br/></ph>two", "one two"),
        ("End.<ph/>Start", "End. Start"),
        ("hy<ph>\\-</ph>phen", "hyphen"),
        ("  two\n lines ", "  two\n lines "),
    ],
)
def test_codes_are_dropped_and_text_is_kept(source_of, markup, text):
    assert source_of(markup) == text


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("R&D & &c; &#xZ; &", "R&D & &c; &#xZ; &"),
        ("5&nbsp;&euro; &amp;nbsp; &LT;", "5\xa0€ &nbsp; <"),
        ("one\x0btwo&#1;&#x0;", "one two"),
        ("&#xD83D;&#xDE00; &#xD83D; &#99999999;", "😀 \ufffd \ufffd"),
        ("<![CDATA[a &nbsp; & <b>]]> &nbsp;<!-- & -->", "a &nbsp; & <b> \xa0"),
    ],
)
def test_common_faults_are_repaired(source_of, markup, text):
    assert source_of(markup) == text


def test_repairs_are_counted_in_a_note(save):
    reading = read([save("a.tmx", tmx_of(tu(("en", "a & b &copy;&copy;"), ("es", "x"))))])
    list(reading)
    [note] = reading.notes
    assert "a.tmx" in note and "bare ampersands: 1" in note and "HTML entities: 2" in note


def test_the_files_own_entities_are_expanded(source_of):
    assert source_of("&firm; Ltd", '<!DOCTYPE tmx [<!ENTITY firm "Acme">]>') == "Acme Ltd"


def test_an_external_entity_is_refused_unread(save, source_of):
    prolog = f'<!DOCTYPE tmx [<!ENTITY x SYSTEM "{save("other.txt", "private").as_uri()}">]>'
    with pytest.raises(BitextError, match="external entity"):
        source_of("&x;", prolog)


def test_an_external_dtd_is_not_loaded(save, source_of):
    dtd = save("tmx.dtd", '<!ENTITY x "private">')
    assert source_of("&x;", f'<!DOCTYPE tmx SYSTEM "{dtd.as_uri()}">') == "&x;"


def test_broken_markup_is_refused_with_its_line(source_of):
    with pytest.raises(BitextError, match=r"a\.tmx, line 3: this is not valid XML"):
        source_of("a\n<b> c")


@pytest.mark.parametrize("length", [0, 30, 75, 110])
def test_a_file_cut_anywhere_is_refused_as_such(save, length):
    path = save("a.tmx", tmx_of(tu(("en", "a"), ("es", "x")))[:length])
    with pytest.raises(BitextError, match=r"line \d: the file ends"):
        pairs_in(path)


REGIONS = tmx_of(
    tu(("en", "bus"), ("pt-PT", "autocarro"), ("pt-BR", "ônibus"))
    + tu(("en", "train"), ("pt-PT", "comboio"))
    + tu(("pt", "carro"), ("en", "car"))
)


def test_a_region_takes_its_own_text_and_the_base_languages_but_no_others(save):
    reading = read([save("a.tmx", REGIONS)], langs=("en", "pt_br"))
    assert pairs_of(reading) == [("bus", "ônibus"), ("car", "carro")]
    assert reading.skipped == {"not in both en and pt-BR": 1}


@pytest.mark.parametrize("langs", [None, ("en", "pt")])
def test_an_ambiguous_language_lists_the_choices(save, langs):
    with pytest.raises(BitextError, match="pt-BR or pt-PT"):
        pairs_in(save("a.tmx", REGIONS), langs=langs)


def test_the_header_says_which_language_is_the_source(save):
    reading = read([save("a.tmx", tmx_of(tu(("ES-es", "sí"), ("EN", "yes"))))])
    assert reading.langs == ("en", "es-ES") and pairs_of(reading) == [("yes", "sí")]


def test_a_language_that_shows_late_still_counts(save):
    units = tu(("en", "a"), ("es", "x")) * 5000 + tu(("en", "b"), ("fr", "y"))
    path = save("a.tmx", tmx_of(units))
    assert pairs_in(path, langs=("en", "fr")) == [("b", "y")]
    with pytest.raises(BitextError, match="en, es, fr"):
        read([path])


def test_a_wordfast_memory_may_have_been_through_a_spreadsheet(save):
    rows = [line.split("\t") for line in wordfast(PAIRS).splitlines()]
    assert pairs_in(save("a.txt", table(rows, delimiter="\t", quoting=csv.QUOTE_ALL))) == PAIRS


def test_wordfast_tags_escapes_and_deleted_units(save):
    text = wordfast([("TAGit’s hereTAGNext", "sí"), ("old", "viejo"), ("new", "")])
    text = text.replace("TAG", "&tA;").replace("’", "&'92;")
    lines = text.split("\n")
    lines[2] = "xx" + lines[2][2:]
    reading = read([save("a.txt", "\n".join(lines))])
    assert reading.langs == EN_ES and pairs_of(reading) == [("it’s here Next", "sí")]
    assert reading.skipped == {"marked as deleted": 1, "untranslated": 1}
