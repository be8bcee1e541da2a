import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("glossary", "-o", "out.doc"), ".tbx"),
        (("glossary", "-o", "out.csv", "--csv"), "--terms"),
        (("glossary", "-o", "list.txt", "--terms", "list.txt"), "another name"),
    ],
)
def test_a_mistake_is_one_message_and_changes_no_file(run, memory, arguments, cause):
    Path("list.txt").write_text("house\n")
    result = run(*arguments, "-i", memory)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("list.txt", "house\n")]


def test_glossary_writes_the_file_or_exits_with_1(run, memory):
    assert run("glossary", "-i", memory, "-o", "terms.tsv", "--from", "es").exit_code == 0
    assert "\ncasa\thouse\t" in Path("terms.tsv").read_text(encoding="utf-8")
    assert run("glossary", "-i", memory, "-o", "none.tbx", "--min-count", 99).exit_code == 1
    assert not Path("none.tbx").exists()


def test_a_list_of_terms_shows_the_inconsistent_ones_and_where(run, memory):
    Path("list").write_text("house\ninvoice\nzebra\n")
    arguments = "glossary", "-i", memory, "-o", "terms.csv", "--terms", "list"
    assert run(*arguments).stdout.splitlines() == [
        "Translated inconsistently: 1 of 3 terms",
        "",
        "invoice (11 hits)",
        "     10  factura  at 4:4 9:2 14:2 19:2 24:2 …",
        "      1  recibo  at 51:2",
        "",
        "Not in the index: zebra",
    ]
    assert run(*arguments, "--csv").stdout.splitlines()[-1] == "invoice,recibo,1,51:2"
    report = json.loads(run(*arguments, "--json").stdout)
    assert [term["inconsistent"] for term in report["terms"]] == [False, True, False]
    assert report["entries"] == 2
