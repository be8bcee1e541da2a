import socket
import sys
import threading
from pathlib import Path

import pytest

import bitextidx


def test_a_port_in_use_is_a_clear_error(run, sample_index):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", sample_index, "--port", port)
    assert result.exit_code == 2
    assert f"port {port} is in use" in result.stderr


def test_a_missing_index_is_named(run):
    result = run("serve", "absent.btx", "--port", 0)
    assert result.exit_code == 2
    assert "absent.btx: no such index" in result.stderr


def test_without_the_extra_the_error_says_how_to_get_it(run, sample_index, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    result = run("serve", sample_index, "--port", 0)
    assert result.exit_code == 2
    assert "pip install '.[web]'" in result.stderr


@pytest.fixture
def opened(monkeypatch):
    """The addresses that a browser was given. The server stops as soon as there is one."""
    addresses, done = [], threading.Semaphore(0)

    def browse(url):
        addresses.append(url)
        done.release()
        return True

    monkeypatch.setattr("webbrowser.open", browse)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: done.acquire(timeout=20))
    return addresses


def test_a_file_is_indexed_beside_itself_kept_up_to_date_and_opened(run, opened):
    table = Path("terms.tsv")
    table.write_text("en\tes\nthe valve\tla válvula\n", "utf-8")
    result = run("serve", table, "--open", "--port", 0)
    assert f"terms.btx at {opened[0]} " in result.stdout.splitlines()[0]
    assert "1 pair in" in result.stderr
    assert "pair" not in run("serve", table, "--open", "--port", 0).stderr
    table.write_text("en\tes\nthe valve\tla válvula\nthe door\tla puerta\n", "utf-8")
    run("serve", table, "--open", "--port", 0)
    assert len(bitextidx.open("terms.btx")) == 2
