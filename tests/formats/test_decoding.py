import bz2
import codecs
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.errors import BitextError
from bitextidx.formats.files import input_file
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, PAIRS, TEXT_FORMATS, pairs_in, pairs_of, tmx

RESAVINGS = {
    "utf-8": str.encode,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with a mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("resaving", RESAVINGS)
@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_every_format_survives_being_saved_again(save, name, resaving):
    path = save(name, RESAVINGS[resaving](TEXT_FORMATS[name](PAIRS)))
    assert pairs_in(path, langs=EN_ES) == PAIRS


@pytest.mark.parametrize("block", [4, 9, 61])
@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_blocks_may_end_anywhere(save, monkeypatch, name, block):
    path = save(name, TEXT_FORMATS[name](PAIRS).replace("\n", "\r\n").encode("utf-16"))
    monkeypatch.setattr(input_file, "BLOCK", block)
    assert pairs_in(path, langs=EN_ES) == PAIRS


@pytest.mark.parametrize(
    ("lang", "encoding", "text"),
    [
        ("cs", "cp1250", "Příliš žluťoučký kůň běží přes náměstí."),
        ("pl", "iso8859_2", "Proszę zamknąć okno, śnieg pada na książki."),
        ("ru", "cp1251", "Дверь открыта, а окно закрыто."),
        ("ru", "koi8_r", "Дверь открыта, а окно закрыто."),
        ("el", "cp1253", "Η πόρτα είναι ανοιχτή."),
        ("tr", "cp1254", "Kapı açık, ışık yanıyor."),
        ("he", "cp1255", "הדלת פתוחה."),
        ("ar", "cp1256", "الباب مفتوح."),
        ("de", "cp850", "Die Tür ist geöffnet, schließen Sie sie."),
        ("ja", "cp932", "ドアが開いています。"),
        ("ja", "euc_jp", "ドアが開いています。"),
        ("zh", "gbk", "门是开着的，请把窗户关上。"),
        ("zh-TW", "big5", "門是開著的，請把窗戶關上。"),
        ("ko", "cp949", "문이 열려 있습니다."),
    ],
)
def test_a_code_page_is_guessed_from_the_language_and_announced(save, lang, encoding, text):
    reading = read([save("a.en", "Door\n"), save(f"a.{lang}", f"{text}\n".encode(encoding))])
    assert pairs_of(reading) == [("Door", text)]
    assert [f"a.{lang}" in note and "guess" in note for note in reading.notes] == [True]


def test_a_code_page_may_show_late_in_a_file(save):
    lines = "plain text\n" * 60_000
    paths = save("a.en", lines + "year\n"), save("a.es", f"{lines}año\n".encode("cp1252"))
    assert pairs_in(*paths)[-1] == ("year", "año")


@pytest.mark.parametrize(
    ("declared", "real"), [("ISO-8859-1", "utf-8"), ("UTF-16", "utf-8"), ("ISO-8859-1", "cp1251")]
)
def test_a_declaration_that_lies_is_overruled(save, declared, real):
    pairs = [("The door is open.", "Дверь открыта, а окно закрыто.")]
    text = tmx(pairs).replace("UTF-8", declared).replace('"es"', '"ru"')
    reading = read([save("a.tmx", text.encode(real))])
    assert pairs_of(reading) == pairs
    assert declared in reading.notes[0]


def test_the_encoding_option_overrules_the_guess_but_spares_a_unicode_partner(save):
    paths = save("a.en", "It’s\n"), save("a.es", "Это\n".encode("cp1251"))
    assert pairs_in(*paths, encoding="windows-1251") == [("It’s", "Это")]


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(save, encoding):
    with pytest.raises(BitextError, match=encoding):
        read([save("a.tmx", tmx(PAIRS))], encoding=encoding)


def test_a_bad_byte_in_utf8_is_refused_with_its_line(save):
    paths = save("a.en", "a\nb\nc\n"), save("a.es", "año\nestá\n".encode() + b"\xf1u\n")
    with pytest.raises(BitextError, match=r"a\.es, line 3: byte 0xF1"):
        pairs_in(*paths)


def test_a_stray_nul_does_not_make_a_file_utf16(save):
    assert pairs_in(save("a.en", "door\0\nlamps\n"), save("a.es", "a\nb\n"))[1] == ("lamps", "b")


@given(st.text("ab \r\n\x0c\x85\u2028", min_size=1).map(lambda text: f"x{text}"))
def test_lines_end_at_lf_and_crlf_and_at_cr_only_without_lf(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("lines")
    for name in ("a.en", "a.es"):
        (folder / name).write_bytes(text.encode())
    end = "\n" if "\n" in text else "\r"
    expected = text.replace("\r\n", "\n").removesuffix(end).split(end)
    assert [source for source, _ in pairs_in(folder)] == expected
