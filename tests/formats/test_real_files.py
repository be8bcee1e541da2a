"""Files as translators' tools save them, each read to its known count."""

import csv

from bitextidx.formats.reading import read
from tests.formats.samples import pairs_of


def test_every_real_file_gives_its_pairs(shared):
    with open(shared / "files" / "expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    for row in rows:
        pairs = pairs_of(
            read([shared / "files" / row["file"]], langs=(row["source"], row["target"]))
        )
        counts = [int(count) for count in row["pairs"].split("-")]
        assert counts[0] <= len(pairs) <= counts[-1], row["file"]
