"""Inputs with known results, taken through the commands from `index` to `spot` and `export`."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import bitextidx
from tests.formats.samples import PAIRS, TEXT_FORMATS, pairs_in

CASES = Path(__file__).parent.parent / "cases"


def spot(run, query, *options):
    result = run("spot", query, "-i", "a.btx", "--json", "-n", 0, *options)
    assert result.exit_code in (0, 1), result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    "case", json.loads((CASES / "cases.json").read_bytes()), ids=lambda case: case["name"]
)
def test_each_small_case_gives_its_result(run, case):
    shutil.copytree(CASES / case["name"], ".", dirs_exist_ok=True)
    files = {path.name for path in Path().iterdir()}
    result = run("index", *case["index"], "-o", "a.btx")
    if "refused" in case:
        assert result.exit_code == 2
        assert all(text in result.stderr for text in case["refused"]), result.stderr
        assert {path.name for path in Path().iterdir()} == files
        return
    assert result.exit_code == 0, result.stderr
    info = json.loads(run("info", "--json").stdout)
    assert info["pairs"] == case["pairs"]
    if "export_lines" in case:
        run("export", "--format", "moses", "-o", "out")
        for lang in info["languages"]:
            assert Path(f"out.{lang}").read_bytes().count(b"\n") == case["export_lines"]
    for expected in case.get("spot", []):
        found = spot(
            run, expected["query"], *(["--from", expected["from"]] if "from" in expected else [])
        )
        hit = next(iter(found["hits"]), {"source_spans": []})
        marks = " ".join(hit["source"][start:end] for start, end in hit["source_spans"])
        facts = {**found, **hit, "marks": marks, "from": expected.get("from")}
        assert {key: facts[key] for key in expected} == expected


def test_each_real_file_gives_its_pairs_and_its_phrase(run, shared):
    with open(shared / "files" / "expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    for row in rows:
        name, langs = row["file"], f"{row['source']},{row['target']}"
        result = run("index", shared / "files" / name, "--langs", langs, "-o", "a.btx", "--force")
        assert result.exit_code == 0, result.stderr
        counts = [int(count) for count in row["pairs"].split("-")]
        assert counts[0] <= json.loads(run("info", "--json").stdout)["pairs"] <= counts[-1], name
        hits = spot(run, row["source_probe"], "--from", row["source"])["hits"]
        assert any(row["target_probe"] in hit["target"] for hit in hits), name
        assert {hit["origin"] for hit in hits} == {name}


@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_the_text_of_every_format_comes_back_in_every_export(run, save, name):
    bitextidx.build([save(name, TEXT_FORMATS[name](PAIRS))], "a.btx", langs=("en", "es"))
    for format in ("moses", "tmx", "tsv", "jsonl"):
        Path(format).mkdir()
        assert run("export", "--format", format, "-o", f"{format}/en-es.{format}").exit_code == 0
        assert pairs_in(format) == PAIRS
