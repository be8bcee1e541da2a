"""`pack` and `unpack` as users meet them, whatever the codec."""

import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest

import bitextidx
from bitextidx import BitextError, pack, unpack
from bitextidx.archive import parallel
from bitextidx.archive.container import ArchiveHeader, ArchiveReader, ArchiveWriter

ENGLISH = [f"Room {n} is on floor {n // 7}.\n".encode() for n in range(1, 61)]
SPANISH = [f"La sala {n} está en el piso {n // 7}.\r\n".encode() for n in range(1, 61)]
FILES = ["rooms.en", "rooms.es"]


@pytest.fixture(autouse=True)
def rooms(tmp_path, monkeypatch):
    """Two files in the current folder, and chunks so small that they need several."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(parallel, "CODEC", replace(parallel.CODEC, chunk_bytes=1000))
    Path("rooms.en").write_bytes(b"".join(ENGLISH))
    Path("rooms.es").write_bytes(b"".join(SPANISH))


def contents(paths):
    return {Path(path).name: Path(path).read_bytes() for path in paths}


def refused(message, archive="a.btz", **options):
    with pytest.raises(BitextError, match=message):
        unpack(archive, "new/out", **options)
    assert not Path("new").exists()


def rewrite(header=None, change=lambda chunk: chunk):
    """Make b.btz from a.btz, with sound record checksums."""
    with open("a.btz", "rb") as old, open("b.btz", "wb") as new:
        reader = ArchiveReader(old, Path("a.btz"))
        writer = ArchiveWriter(new, header or reader.header)
        for chunk in reader.chunks():
            writer.add(change(chunk))
        writer.finish()


def test_files_come_back_under_their_own_names():
    assert contents(unpack(pack(FILES, "a.btz"), "out")) == contents(FILES)
    assert sorted(os.listdir("out")) == FILES


def test_empty_files_come_back():
    Path("empty").touch()
    assert contents(unpack(pack("empty", "a.btz"), "out")) == {"empty": b""}


def test_files_of_one_name_keep_their_folders():
    for name in FILES:
        os.renames(name, f"{name[-2:]}/rooms")
    unpack(pack(["en/rooms", "es/rooms"], "a.btz"), "out")
    assert Path("out/es/rooms").read_bytes() == b"".join(SPANISH)


@pytest.mark.parametrize(("first", "last"), [(1, 1), (10, 45), (60, 60), (55, 999)])
@pytest.mark.parametrize(("lang", "lines"), [("en", ENGLISH), ("es", SPANISH)])
def test_some_lines_of_one_language_come_back(lang, lines, first, last):
    paths = unpack(pack(FILES, "a.btz"), "out", lang=lang, lines=(first, last))
    assert contents(paths) == {f"rooms.{lang}": b"".join(lines[first - 1 : last])}


def test_only_the_chunks_with_the_wanted_lines_are_decoded():
    reports = []
    unpack(pack(FILES, "a.btz"), "out", lines=(30, 30), progress=lambda *r: reports.append(r))
    assert 0 < reports[-1][1] == reports[-1][2] <= 1002


def test_progress_rises_to_the_size_of_the_text():
    reports = []
    pack(FILES, "a.btz", progress=lambda stage, done, total: reports.append((done, total)))
    assert reports == sorted(reports)
    assert reports[-1] == (len(b"".join(ENGLISH + SPANISH)),) * 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lang": "fr"}, "rooms.en, rooms.es"),
        ({"lines": (61, 70)}, "ends before line 61"),
        ({"lines": (0, 3)}, "no range"),
        ({"given": "rooms.en"}, "Leave out --given"),
        ({"thesaurus": "rooms.en"}, "Leave out --thesaurus"),
    ],
)
def test_a_request_that_does_not_fit_the_archive_is_refused(options, message):
    pack(FILES, "a.btz")
    refused(message, **options)


def test_the_given_text_must_be_the_same():
    pack("rooms.es", "a.btz", given="rooms.en")
    assert contents(unpack("a.btz", "out", given="rooms.en")) == contents(["rooms.es"])
    refused("packed against 'rooms.en'")
    for wrong in (ENGLISH[:-1], [*ENGLISH, b"\n"], ENGLISH[::-1]):
        Path("wrong").write_bytes(b"".join(wrong))
        refused("^wrong: this is not the text", given="wrong")


def test_the_thesaurus_must_be_the_same():
    Path("related").write_text("room, sala\nfloor, piso\n")
    pack(FILES, "a.btz", thesaurus="related")
    assert contents(unpack("a.btz", "out", thesaurus="related")) == contents(FILES)
    refused("with a thesaurus")
    refused("with another thesaurus", thesaurus="rooms.en")


def test_a_truncated_archive_writes_nothing():
    Path("b.btz").write_bytes(pack(FILES, "a.btz").read_bytes()[:-40])
    refused("cut short", "b.btz")


@pytest.mark.parametrize(
    "spoil", [lambda p: p[:-9] + bytes(9), lambda p: b"\xff" + p, lambda p: b""]
)
def test_text_that_decodes_wrongly_is_never_written(spoil):
    pack(FILES, "a.btz")
    rewrite(change=lambda chunk: replace(chunk, payload=spoil(chunk.payload)))
    refused("damaged", "b.btz")


@pytest.mark.parametrize("name", ["../up", "a/../../up", "..\\up", "", "nul\0", "{here}/up"])
def test_a_stored_name_cannot_leave_the_folder(name):
    pack("rooms.en", "a.btz")
    rewrite(ArchiveHeader("parallel", (name.format(here=Path.cwd()),), None))
    refused("leads out", "b.btz")
    assert not Path("up").exists()


def test_nothing_is_overwritten_without_force():
    pack(FILES, "a.btz")
    with pytest.raises(BitextError, match="--force"):
        pack(FILES, "a.btz")
    Path("out").mkdir()
    Path("out/rooms.es").write_text("mine")
    with pytest.raises(BitextError, match="--force"):
        unpack("a.btz", "out")
    assert contents(Path("out").iterdir()) == {"rooms.es": b"mine"}
    assert contents(unpack(pack(FILES, "a.btz", force=True), "out", force=True)) == contents(FILES)


def test_an_interrupted_pack_leaves_nothing():
    def interrupt(stage, done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pack(FILES, "a.btz", progress=interrupt)
    assert sorted(os.listdir()) == FILES


@pytest.mark.parametrize(
    ("files", "archive", "options", "message"),
    [
        ([], "a.btz", {}, "nothing to pack"),
        (["absent"], "a.btz", {}, "^absent: "),
        (FILES, "rooms.en", {"force": True}, "its own input"),
        (FILES, "a.btz", {"codec": "zip"}, "no codec called 'zip'"),
        (FILES, "a.btz", {"prune": 1}, "no use for --prune"),
    ],
)
def test_an_impossible_pack_is_refused(files, archive, options, message):
    with pytest.raises(BitextError, match=message):
        pack(files, archive, **options)
    assert sorted(os.listdir()) == FILES


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_can_be_packed():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_bytes, args=[b"".join(ENGLISH)], daemon=True).start()
    assert contents(unpack(pack("pipe", "a.btz"), "out")) == {"pipe": b"".join(ENGLISH)}


def test_an_archive_can_be_indexed():
    bitextidx.build(pack(FILES, "a.btz"), "rooms.btx")
    with bitextidx.open("rooms.btx") as index:
        assert [hit.target for hit in index.spot("Room 12").hits] == [
            "La sala 12 está en el piso 1."
        ]


def test_the_commands_pack_and_unpack():
    def run(arguments):
        command = [sys.executable, "-c", "from bitextidx.cli import main; main()"]
        environment = {**os.environ, "PYTHONPATH": str(Path(bitextidx.__file__).parents[1])}
        return subprocess.run(command + arguments.split(), capture_output=True, env=environment)

    assert b"% of the text" in run("pack rooms.en rooms.es -o a.btz").stderr
    assert run("unpack a.btz -o out --lang es --lines 2-3").returncode == 0
    assert contents(Path("out").iterdir()) == {"rooms.es": b"".join(SPANISH[1:3])}
    refusal = run("unpack a.btz -o out --lines two")
    assert refusal.returncode == 2
    assert b"such as 100-120" in refusal.stderr


def test_unpacking_keeps_a_read_only_file_and_the_given_text(tmp_path):
    for name, text in {"a.en": b"house\n", "a.es": b"casa\n", "a.fr": b"maison\n"}.items():
        (tmp_path / name).write_bytes(text)
    files, out = [tmp_path / "a.es", tmp_path / "a.fr"], tmp_path / "out"
    archive = bitextidx.pack(files, tmp_path / "a.btz", given=tmp_path / "a.en")
    out.mkdir()
    (out / "a.es").write_bytes(b"house\n")
    (out / "a.fr").write_bytes(b"mine\n")
    (out / "a.fr").chmod(0o444)
    bitextidx.unpack(archive, out, given=out / "a.es", force=True)
    assert {path.name: path.read_bytes() for path in out.iterdir()} == {
        "a.es": b"casa\n",
        "a.es.~1~": b"house\n",
        "a.fr": b"maison\n",
        "a.fr.~1~": b"mine\n",
    }
