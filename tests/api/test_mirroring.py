import shutil

import bitextidx
from bitextidx.api.mirroring import mirror
from tests.linked_files import content

SPANISH = {"red": "rojo", "blue": "azul", "green": "verde", "black": "negro"}


def table(path, word):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"en\tes\n{word}\t{SPANISH[word]}\n")
    return path


def sources(index):
    return sorted(pair.source for pair in content(index))


def test_a_folders_index_follows_its_files_and_keeps_what_was_added_by_hand(tmp_path):
    folder = tmp_path / "work"
    table(folder / "a.tsv", "red")
    table(folder / "b.tsv", "blue")
    index, summary = mirror(folder)
    assert (index, summary.pairs) == (tmp_path / "work.btx", 2)
    assert mirror(folder) == (index, None)
    bitextidx.add_pairs([("mine", "mío")], index)
    table(folder / "a.tsv", "green")
    (folder / "b.tsv").rename(folder / "c.tsv")
    table(folder / "d.tsv", "black")
    mirror(folder)
    assert sources(index) == ["black", "blue", "green", "mine"]
    (folder / "d.tsv").unlink()
    summary = mirror(folder)[1]
    assert (summary.added, summary.removed, summary.warnings) == (0, 1, ())
    assert mirror(folder) == (index, None)


def test_an_index_that_was_made_otherwise_is_left_alone(tmp_path):
    memory = table(tmp_path / "m.tsv", "red")
    bitextidx.build(memory, tmp_path / "m.btx")
    table(memory, "blue")
    assert mirror(memory)[0] == mirror(memory)[0] == tmp_path / "m-2.btx"
    assert mirror(table(tmp_path / "m.txt", "green"))[0] == tmp_path / "m-3.btx"
    assert [sources(tmp_path / f"m{n}.btx") for n in ("", "-2")] == [["red"], ["blue"]]


def test_files_that_were_moved_with_their_index_are_not_indexed_again(tmp_path):
    mirror(table(tmp_path / "old" / "m.tsv", "red"))
    shutil.copytree(tmp_path / "old", tmp_path / "new")
    index, summary = mirror(tmp_path / "new" / "m.tsv")
    assert (index, summary.added) == (tmp_path / "new" / "m.btx", 0)
