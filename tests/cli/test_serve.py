import socket
import sys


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
