import os
import sys

import pytest

from bitextidx import BitextError, atomic


def write(path, data):
    with atomic.atomic_file(path) as stream:
        stream.write(data)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_an_ordinary_file_is_replaced_without_a_backup(tmp_path):
    write(tmp_path / "a", b"old")
    with atomic.protecting([tmp_path / "b"]):
        write(tmp_path / "a", b"new")
    assert contents(tmp_path) == {"a": b"new"}


def test_each_version_of_an_input_is_kept_once_and_announced(tmp_path):
    path, said = tmp_path / "a", []
    write(path, b"1")
    with atomic.protecting([path]), atomic.protecting([]), atomic.announcing(said.append):
        for data in (b"2", b"2", b"3"):
            write(path, data)
    assert contents(tmp_path) == {"a": b"3", "a.~1~": b"1", "a.~2~": b"2"}
    assert [message[-5:] for message in said] == ["a.~1~", "a.~2~"]


def test_a_read_only_file_is_kept_and_python_callers_get_a_warning(tmp_path, caplog):
    write(tmp_path / "a", b"old")
    (tmp_path / "a").chmod(0o444)
    write(tmp_path / "a", b"new")
    assert contents(tmp_path) == {"a": b"new", "a.~1~": b"old"}
    assert "read-only" in caplog.text


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_an_input_is_known_through_a_symbolic_link(tmp_path):
    write(tmp_path / "a", b"old")
    (tmp_path / "link").symlink_to("a")
    with atomic.protecting([tmp_path / "a"]):
        write(tmp_path / "link", b"new")
    assert contents(tmp_path) == {"a": b"new", "link": b"new", "a.~1~": b"old"}


def test_no_file_takes_its_name_until_all_are_synced(tmp_path, monkeypatch):
    synced = []

    def sync(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(BitextError, match="No space"):  # noqa: SIM117
        with atomic.atomic_files([tmp_path / "a", tmp_path / "b"]) as streams:
            streams[0].write(b"a")
    assert not contents(tmp_path)


def test_on_windows_a_rename_waits_for_a_reader(tmp_path, monkeypatch):
    (tmp_path / "draft").write_bytes(b"new")
    refusals, replace = [PermissionError()] * 3, os.replace

    def held(source, target):
        if refusals:
            raise refusals.pop()
        replace(source, target)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(sys, "platform", "win32")
    atomic.rename(tmp_path / "draft", tmp_path / "a")
    assert contents(tmp_path) == {"a": b"new"}
