import gzip
import json
from pathlib import Path

import pytest

LINE = "l ' eau ||| =water ||| 0.5 1e-05 ||| 2-0 ||| 4 2 2\n"


@pytest.fixture
def table(run):
    Path("table.gz").write_bytes(gzip.compress(LINE.encode()))
    assert run("phrases", "pack", "table.gz", "-o", "table").exit_code == 0
    return "table"


def test_a_built_table_is_what_packing_its_dump_gives(run, memory):
    assert run("phrases", "build", "-i", memory, "-o", "built").exit_code == 0
    Path("text").write_bytes(run("phrases", "dump", "built").stdout_bytes)
    run("phrases", "pack", "text", "-o", "packed")
    assert Path("packed").read_bytes() == Path("built").read_bytes()
    assert run("phrases", "lookup", "built", "European Union").stdout == (
        "European Union ||| Unión Europea ||| 1 1 1 1 ||| 1-0 0-1 ||| 10 10 10\n"
    )


def test_build_takes_the_other_direction_and_prunes(run, memory):
    flags = "--from", "es", "--max-words", 2, "--min-count", 2, "--best", 1
    run("phrases", "build", "-i", memory, "-o", "built", *flags)
    lines = [line.split(" ||| ") for line in run("phrases", "dump", "built").stdout.splitlines()]
    sources = [line[0] for line in lines]
    assert lines[sources.index("vía férrea")][1::2][:2] == ["railway", "0-0 1-0"]
    assert "recibo" not in sources
    assert len(set(sources)) == len(sources)
    assert max(len(source.split()) for source in sources) == 2


def test_lookup_tries_the_phrase_as_tokens_and_prints_each_format(run, table):
    assert run("phrases", "lookup", table, "l'eau").stdout == LINE
    assert json.loads(run("phrases", "lookup", table, "l'eau", "--json").stdout) == {
        "source": "l ' eau",
        "entries": [
            {"target": "=water", "scores": [0.5, 1e-5], "links": [[2, 0]], "counts": [4, 2, 2]}
        ],
    }
    assert run("phrases", "lookup", table, "l'eau", "--csv").stdout.splitlines() == [
        "target,score 1,score 2,links,count 1,count 2,count 3",
        "'=water,0.5,1e-05,2-0,4,2,2",
    ]


def test_an_unknown_phrase_exits_with_1(run, table):
    result = run("phrases", "lookup", table, "l")
    assert (result.exit_code, result.stdout) == (1, "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("phrases", "pack", "bad", "-o", "out"), "bad, line 2"),
        (("phrases", "pack", "bad", "-o", "bad"), "another name"),
        (("phrases", "pack", "missing", "-o", "out"), "missing"),
        (("phrases", "lookup", "bad", "a"), "not a packed phrase table"),
    ],
)
def test_a_mistake_is_one_message_and_changes_no_file(run, arguments, cause):
    text = f"{LINE}nonsense\n".encode()
    Path("bad").write_bytes(text)
    result = run(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("bad", text)]


def test_a_bar_in_a_word_is_escaped_and_still_looked_up(run, index_with_links):
    index = index_with_links([("yes | no", "sí | no", "0-0 1-1 2-2")])
    run("phrases", "build", "-i", index, "-o", "built")
    assert "|" not in run("phrases", "dump", "built").stdout.replace(" |||", "")
    found = run("phrases", "lookup", "built", "yes | no").stdout
    assert found.startswith("yes &#124; no ||| sí &#124; no ||| ")


def test_a_table_that_replaces_one_of_the_inputs_keeps_it(run):
    Path("a.en").write_text("the house\n")
    Path("a.es").write_text("la casa\n")
    run("index", "a.en", "a.es", "-o", "a.btx")
    assert "a.es.~1~" in run("phrases", "build", "-o", "a.es").stderr
    assert Path("a.es.~1~").read_text() == "la casa\n"
