import pytest

from bitextidx.text.folding import finds, plain


def matches(query, word):
    return plain(query) == plain(word) and finds(query, word)


@pytest.mark.parametrize(
    ("query", "word"),
    [
        ("izmir", "İzmir"),
        ("ışık", "IŞIK"),
        ("strasse", "Straße"),
        ("straße", "STRASSE"),
        ("οδος", "ΟΔΌΣ"),
        ("usb", "ＵＳＢ"),
        ("ガ", "ｶﾞ"),
        ("café", "cafe\u0301"),
        ("fin", "ﬁn"),
        ("oeuvre", "Œuvre"),
        ("'", "’"),
        ('"', "«"),
        ("esta", "está"),
        ("lodz", "Łódź"),
        ("élève", "ÉLÈVE"),
        ("éleve", "élève"),
        ("еж", "ёж"),
        ("كتب", "كَتَبَ"),
        ("احمد", "أَحمد"),
        ("שלום", "שָׁלוֹם"),
        ("Silbe", "Sil\u00adbe"),
    ],
)
def test_a_query_finds_what_people_mean(query, word):
    assert matches(query, word)


@pytest.mark.parametrize(
    ("query", "word"),
    [
        ("está", "esta"),
        ("está", "ésta"),
        ("łuk", "luk"),
        ("мои", "мой"),
        ("і", "ї"),
        ("か", "が"),
        ("कल", "कुल"),
        ("ก", "ก่"),
        ("=", "≠"),
    ],
)
def test_a_query_keeps_real_differences(query, word):
    assert not matches(query, word)
