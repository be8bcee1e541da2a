import gettext
import gzip
import io

import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, PAIRS, PO_HEADER, mo, pairs_in, pairs_of, po

ENTRIES = r"""
#. a remark
msgctxt "menu"
msgid "Open"
msgstr "Abrir"
#, c-format, fuzzy
msgid "Close"
msgstr "Cerca"

#, fuzzy
#~ msgid "Old"
#~ msgstr "Viejo"

msgid "%d file"
msgid_plural "%d files"
msgstr[0] "%d archivo"
msgstr[1] "%d archivos"

msgid ""
"Two\n"
"\"lines\" \\n"
msgstr "a\303\261o\t"

msgid "Later"
msgstr ""
"""


def test_contexts_plurals_and_escapes_make_pairs_and_the_rest_is_counted(save):
    reading = read([save("a.po", PO_HEADER + ENTRIES)])
    assert reading.langs == EN_ES
    assert pairs_of(reading) == [
        ("Open", "Abrir"),
        ("%d file", "%d archivo"),
        ("%d files", "%d archivos"),
        ('Two\n"lines" \\n', "año\t"),
    ]
    assert reading.skipped == {"fuzzy": 1, "obsolete": 1, "untranslated": 1}


def test_the_plural_rule_says_which_form_is_the_singular(save):
    header = PO_HEADER + '"Plural-Forms: nplurals=3; plural=n==0 ? 0 : n==1 ? 1 : 2;\\n"\n'
    entry = 'msgid "a"\nmsgid_plural "as"\nmsgstr[0] "0"\nmsgstr[1] "1"\nmsgstr[2] "2"\n'
    assert pairs_in(save("a.po", header + entry)) == [("a", "1"), ("as", "0"), ("as", "2")]


@pytest.mark.parametrize("tail", ['msgid "a"', 'msgid "a"\nmsgstr "x', 'msgid "a"\nmsgid "b"'])
def test_a_broken_entry_is_refused_with_its_line(save, tail):
    with pytest.raises(BitextError, match=r"a\.po, line [56]"):
        pairs_in(save("a.po", PO_HEADER + tail))


def test_a_catalog_can_be_turned_round_or_have_another_source(save):
    path = save("a.po", po(PAIRS))
    assert pairs_in(path, langs=("es", "en")) == [pair[::-1] for pair in PAIRS]
    assert pairs_in(path, langs=("de", "es")) == PAIRS
    with pytest.raises(BitextError, match="en, es"):
        pairs_in(path, langs=("en", "fr"))


@pytest.mark.parametrize(("order", "charset"), [("<", "UTF-8"), (">", "ISO-8859-1")])
def test_mo_files_read_as_gettext_reads_them(save, order, charset):
    data = mo([*PAIRS, ("menu\x04Open", "Abrir"), ("day\0days", "día\0días")], order, charset)
    assert gettext.GNUTranslations(io.BytesIO(data)).pgettext("menu", "Open") == "Abrir"
    expected = [*PAIRS, ("Open", "Abrir"), ("day", "día"), ("days", "días")]
    assert pairs_in(save("a.mo.gz", gzip.compress(data))) == expected


@pytest.mark.parametrize("length", [10, 40, -10])
def test_a_cut_mo_file_is_refused(save, length):
    with pytest.raises(BitextError, match=r"a\.mo: it is cut short"):
        pairs_in(save("a.mo", mo(PAIRS)[:length]))
