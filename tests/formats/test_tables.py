import csv
import json
import zipfile

import openpyxl
import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, PAIRS, pairs_in, pairs_of, table

NUMBERED = [(number, *pair) for number, pair in enumerate(PAIRS)]


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize("header", [[], [("en", "es")]])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("separator", ",;\t|")
def test_any_usual_separator_is_found(save, separator, quoting, header, name):
    pairs = [*PAIRS, ("two\nlines", "dos\tlíneas")]
    text = table([*header, *pairs], delimiter=separator, quoting=quoting)
    assert pairs_in(save(name, text), langs=EN_ES) == pairs


@pytest.mark.parametrize(
    "header",
    [
        ("ID", "English", "Spanish"),
        ("No", "Inglés", "Español"),
        ("#", "EN_us", "spa"),
        ("source_id", "Source (en)", "Target text [es]"),
        ("key", "text_en", "text_es"),
        ("n", "English", "Translation"),
        ("n", "source", "target"),
        ("n", "this", "that"),
    ],
)
def test_headers_are_understood(save, header):
    assert pairs_in(save("a.csv", table([header, *NUMBERED])), langs=EN_ES) == PAIRS


def test_titles_gaps_and_other_columns_are_passed_over(save):
    header = ("Notes", "Spanish", "French", "English")
    rows = [("Glossary",), ("Client:", "Acme"), (), header, ("", "sí", "oui", "yes"), ("", "", "")]
    rows += [header, ("check", "", "non", "no")]
    reading = read([save("a.csv", "sep=;\n" + table(rows, delimiter=";"))], langs=EN_ES)
    assert pairs_of(reading) == [("yes", "sí")]
    assert reading.skipped == {"rows above the header": 2, "repeated headers": 1, "untranslated": 1}


def test_words_that_are_also_codes_are_not_a_header(save):
    pairs = [("dog", "perro"), ("he", "el"), ("no", "no")]
    assert pairs_in(save("a.csv", table(pairs)), langs=EN_ES) == pairs


def test_without_a_header_numbers_and_credits_are_not_text(save):
    rows = [(n, *pair, f"Shared under a free licence by user {n}") for n, *pair in NUMBERED]
    assert pairs_in(save("a.csv", table(rows)), langs=EN_ES) == PAIRS


def test_language_codes_on_every_row_are_neither_header_nor_text(save):
    rows = [("eng", source, "spa", target) for source, target in PAIRS]
    assert pairs_in(save("a.csv", table(rows)), langs=EN_ES) == PAIRS


@pytest.mark.parametrize("columns", [("2", "3"), ("B", "c")])
def test_three_columns_of_text_need_a_choice(save, columns):
    path = save("a.csv", table([(f"A remark on {source}", source, t) for source, t in PAIRS]))
    with pytest.raises(BitextError, match=r'2 "The door is open\.".*--columns'):
        pairs_in(path, langs=EN_ES)
    assert pairs_in(path, langs=EN_ES, columns=columns) == PAIRS


def test_columns_can_be_chosen_by_heading(save):
    path = save("a.csv", table([("Draft", "Final", "Brief"), ("x", "y", "a")]))
    assert pairs_in(path, langs=EN_ES, columns=("brief", "Final")) == [("a", "y")]
    with pytest.raises(BitextError, match="does not name two columns"):
        pairs_in(path, langs=EN_ES, columns=("Brief", "Missing"))


def test_a_missing_language_lists_those_that_are_there(save):
    with pytest.raises(BitextError, match="en, fr"):
        pairs_in(save("a.csv", table([("English", "French"), *PAIRS])), langs=EN_ES)


@pytest.mark.parametrize(
    "pairs",
    [
        [('"Come in.', '"Pasa.'), ("Sit.", "Siéntate."), ('Eat."', 'Come."')],
        [("Go", '"Ve'), ('Now"', "Ya")],
        [('"Hello."', '"Hola."'), ("Yes, I said.", "Sí, dije.")],
        [('"Hi," he said.', '"Hola", dijo.'), ("C:\\new", "C:\\temp")],
    ],
)
def test_quotation_marks_in_a_plain_tsv_are_text(save, pairs):
    text = "".join(f"{source}\t{target}\n" for source, target in pairs)
    assert pairs_in(save("a.tsv", text), langs=EN_ES) == pairs


@pytest.mark.parametrize("row", ['"open,abierto', '"open","abier', "Yes, please,Sí"])
def test_a_broken_csv_row_is_refused_with_its_line(save, row):
    with pytest.raises(BitextError, match=r"a\.csv, line 3"):
        pairs_in(save("a.csv", f'en,es\n"a, b",x\n{row}\n'))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_every_sheet_with_pairs_is_read(tmp_path):
    path = workbook(
        tmp_path / "terms.dat",
        About=[("Made by", "Ana")],
        First=[("Title",), (), (None, "English", "Spanish"), *[(None, *pair) for pair in PAIRS]],
        Second=[("es", "en"), (2024, 2024)],
    )
    reading = read([path])
    assert pairs_of(reading) == [*PAIRS, ("2024", "2024")]
    assert "sheet 'About'" in reading.notes[0]


def test_column_letters_are_those_of_the_sheet(tmp_path):
    path = workbook(tmp_path / "a.xlsx", One=[(), (None, None, "a", "b", "c")])
    assert pairs_in(path, langs=EN_ES, columns=("E", "C")) == [("c", "a")]


def test_a_broken_workbook_is_refused(save):
    with pytest.raises(BitextError, match=r"a\.xlsx: this workbook cannot be read"):
        read([save("a.xlsx", "not a workbook")])


@pytest.mark.parametrize("keys", [("en", "es"), ("src", "tgt"), ("English", "spa"), ("a", "b")])
def test_flat_json_lines_are_read_by_their_keys(save, keys):
    records = [{"id": f"r{n}", "score": 0.5, keys[0]: s, keys[1]: t} for n, s, t in NUMBERED]
    text = "\n\n".join(map(json.dumps, records))
    assert pairs_in(save("a.json", text), langs=EN_ES) == PAIRS


@pytest.mark.parametrize("line", ['{"en": "b", "es": "y', "[1]"])
def test_a_broken_json_line_is_refused_with_its_number(save, line):
    with pytest.raises(BitextError, match=r"a\.jsonl, line 2"):
        pairs_in(save("a.jsonl", f'{{"en": "a", "es": "x"}}\n{line}'))


def test_half_a_character_in_json_is_replaced(save):
    reading = read([save("a.jsonl", '{"en": "a\\ud83d", "es": "x"}')])
    assert pairs_of(reading) == [("a\ufffd", "x")] and "line 1" in reading.notes[0]


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (0.15, "0%", "15%"),
        (0.12345, "0.00%", "12.35%"),
        (7, "000", "007"),
        (5551234, "000\\-0000", "555-1234"),
        (1234567.5, "#,##0.00", "1,234,567.50"),
        (-3, '0.0 "kg"', "-3.0 kg"),
        (-3, "0;[Red](0)", "(3)"),
        (2.5, "[$€-407]0.00_)", "€2.50"),
        (0.5, "#.0#", ".5"),
        (12000, '0,"k"', "12k"),
        (12345, "0.00E+00", "1.23E+04"),
        (0.1 + 0.2, "General", "0.3"),
        (7, "@", "7"),
    ],
)
def test_a_workbook_s_numbers_read_as_they_are_shown(tmp_path, number, code, text):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Second")
    sheet["B3"], sheet["C3"], sheet["B4"], sheet["C4"] = "en", "es", number, "x"
    sheet["B4"].number_format = code
    book.save(tmp_path / "a.xlsx")
    assert pairs_in(tmp_path / "a.xlsx") == [(text, "x")]


def test_an_opendocument_sheet_s_numbers_read_as_they_are_shown(tmp_path):
    def cell(text, kind='"string"'):
        return (
            f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"
        )

    percent = cell("15 %", '"percentage" office:value="0.15" table:number-columns-repeated="2"')
    rows = "".join(
        f"<table:table-row>{row}</table:table-row>" for row in (cell("en") + cell("es"), percent)
    )
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="A">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert pairs_in(tmp_path / "a.ods") == [("15 %", "15 %")]
