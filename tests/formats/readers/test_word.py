import zipfile

import pytest

from bitextidx.errors import BitextError
from tests.formats.readers.results import EN_DE, Result

PAIRS = [
    ("The door is open, and the lamp is on.", "Die Tür ist offen, und die Lampe ist an."),
    ("This is not the window that you want.", "Das ist nicht das Fenster, das Sie wollen."),
]


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def cell(content, properties=""):
    content = content if "<" in content else run(content)
    return f"<w:tc><w:tcPr>{properties}</w:tcPr><w:p>{content}</w:p></w:tc>"


def table(*rows):
    cells = ("".join(c if c.startswith("<w:tc>") else cell(c) for c in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


@pytest.fixture
def document(tmp_path):
    def write(*blocks):
        with zipfile.ZipFile(tmp_path / "a.docx", "w") as archive:
            body = f"<w:document xmlns:w='w'><w:body>{''.join(blocks)}</w:body></w:document>"
            archive.writestr("word/document.xml", body)
        return tmp_path / "a.docx"

    return write


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (run("a") + f"<w:del>{run('x')}</w:del><w:ins>{run('b')}</w:ins>", "ab"),
        (run("a") + run("x", "<w:vanish/>") + run("b", "<w:vanish w:val='0'/>"), "ab"),
        (f"<w:r><w:instrText>REF</w:instrText></w:r><w:hyperlink>{run('a')}</w:hyperlink>", "a"),
        (run("a ") + run("&lt;12>", "<w:rStyle w:val='Tag'/>") + run("b"), "a b"),
        (run("a") + "<w:r><w:tab/></w:r>" + run("b") + "</w:p><w:p>" + run("c"), "a\tb\nc"),
    ],
)
def test_a_cell_gives_the_text_that_word_shows(document, content, text):
    assert Result(document(table(("English", "German"), (content, "x")))).pairs == [(text, "x")]


def test_a_review_table_keeps_its_other_columns(document):
    header = ("Segment ID", "Segment status", "Source segment", "Target segment")
    rows = [(str(n), "Draft", *pair) for n, pair in enumerate(PAIRS)]
    result = Result(document(table(header, *rows)), langs=EN_DE)
    assert (result.pairs, result.field("Segment status")) == (PAIRS, ["Draft", "Draft"])


def test_a_merged_cell_does_not_shift_those_after_it(document):
    merged = cell("1", "<w:gridSpan w:val='2'/>")
    path = document(table(("#", "Page", "English", "German"), (merged, *PAIRS[0])))
    assert Result(path).pairs == PAIRS[:1]


def test_a_table_goes_on_in_the_next_but_one_in_one_language_is_left_out(document):
    english = table((PAIRS[0][0], PAIRS[1][0]))
    path = document(table(("English", "German"), PAIRS[0]), english, table(PAIRS[1]))
    result = Result(path, langs=EN_DE)
    assert (result.pairs, result.skipped) == (PAIRS, {"tables that show no two languages": 1})


def test_a_table_without_a_header_is_read_by_its_text(document):
    path = document(table(*(pair[::-1] for pair in PAIRS)))
    assert Result(path, langs=EN_DE).pairs == PAIRS


def test_a_document_in_one_language_is_refused_with_advice(document):
    path = document(f"<w:p>{run(PAIRS[0][0] * 9)}</w:p>", table((PAIRS[0][0], PAIRS[1][0])))
    with pytest.raises(BitextError, match=r"no table of two languages.*--documents"):
        Result(path, langs=EN_DE)
