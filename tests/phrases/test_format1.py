"""A table of format 1, built once from the sample with `--min-count 5`. Never build it again."""

from pathlib import Path

import bitextidx
from bitextidx.phrases.table import dump

FOLDER = Path(__file__).parent.parent / "format1"
TEXT = (FOLDER / "sample.phrases.txt").read_text(encoding="utf-8")


def test_a_table_of_format_1_dumps_its_text():
    with bitextidx.PhraseTable(FOLDER / "sample.phrases") as table:
        assert b"".join(dump(table)).decode() == TEXT


def test_a_table_of_format_1_finds_every_entry():
    expected = {}
    for line in TEXT.splitlines():
        source, target, scores, links, counts, _ = line.split(" ||| ")
        expected.setdefault(source, []).append(
            (
                target,
                tuple(map(float, scores.split())),
                tuple(tuple(map(int, link.split("-"))) for link in links.split()),
                tuple(map(int, counts.split())),
            )
        )
    with bitextidx.PhraseTable(FOLDER / "sample.phrases") as table:
        assert {source: table.lookup(source) for source in expected} == expected
        assert len(table) == len(TEXT.splitlines()) > 100
