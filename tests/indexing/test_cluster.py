"""Every scheduler and worker here is started by the test, and listens on loopback alone."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

import bitextidx
from bitextidx.formats.batch import Batch
from bitextidx.indexing import cluster
from bitextidx.indexing.pipeline import create
from bitextidx.indexing.settings import Settings
from tests.linked_files import content

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
SEGMENTS = 8


@contextmanager
def dask(folder, *arguments):
    home = str(Path(bitextidx.__file__).parents[1])
    process = subprocess.Popen(
        [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": home, "DASK_TEMPORARY_DIRECTORY": str(folder)},
        stderr=subprocess.DEVNULL,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.fixture
def scheduler(tmp_path):
    file = tmp_path / "scheduler.json"
    with dask(tmp_path, "scheduler", "--port", "0", "--scheduler-file", str(file)) as process:
        eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield process, json.loads(file.read_text())["address"]


def batches(pairs, before=lambda number: None):
    for number in range(SEGMENTS):
        before(number)
        yield Batch("made", *map(list, zip(*pairs[number::SEGMENTS], strict=True)))


def build(folder, batches, **settings):
    create(batches, folder, ("en", "es"), Settings(segment_bytes=1, **settings))
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".lock"}


@pytest.fixture(scope="module")
def expected(sample_pairs, tmp_path_factory):
    files = build(tmp_path_factory.mktemp("alone") / "i.btx", batches(sample_pairs))
    assert len(files) == SEGMENTS + 1
    return files


def test_a_build_outlives_a_worker_and_gives_the_same_bytes(
    scheduler, sample_pairs, expected, tmp_path
):
    _, address = scheduler
    with ExitStack() as stack:
        arguments = ("worker", address, "--no-nanny", "--nthreads", "1", "--name")
        workers = {name: stack.enter_context(dask(tmp_path, *arguments, name)) for name in "ab"}
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        stored = []

        def midway(number):
            stored.append(len(list((tmp_path / "i.btx").glob("*.seg"))))
            if number == SEGMENTS - 2:
                # This one has the model, or segments that the client has yet to fetch.
                busy = eventually(lambda: [w for w, keys in client.has_what().items() if keys])
                workers.pop(client.scheduler_info()["workers"][busy[0]]["name"]).kill()

        files = build(tmp_path / "i.btx", batches(sample_pairs, midway), cluster=address)
        assert len(workers) == len(client.nthreads()) == 1
    assert files == expected
    assert len(content(tmp_path / "i.btx")) == len(sample_pairs)
    # The client read only a few segments ahead of those that it had stored.
    assert max(number - count for number, count in enumerate(stored)) <= 3


def test_a_local_cluster_gives_the_same_bytes(sample_pairs, expected, tmp_path):
    assert build(tmp_path / "i.btx", batches(sample_pairs), cluster="local", jobs=1) == expected


def test_a_cluster_without_workers_or_with_a_dead_scheduler_is_an_error(
    scheduler, sample_pairs, tmp_path, monkeypatch
):
    process, address = scheduler
    monkeypatch.setattr(cluster, "IDLE_SECONDS", 0)
    monkeypatch.setattr(cluster, "_HANDSHAKE_SECONDS", 5)
    with pytest.raises(bitextidx.BitextError, match="no worker"):
        build(tmp_path / "i.btx", batches(sample_pairs), cluster=address)
    with pytest.raises(bitextidx.BitextError, match="the cluster failed"):
        build(tmp_path / "i.btx", batches(sample_pairs, lambda _: process.kill()), cluster=address)
    assert not (tmp_path / "i.btx").exists()


def test_an_unreachable_scheduler_is_one_clear_error(run, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
    (tmp_path / "a.tsv").write_text("en\tes\ndog\tperro\n")
    result = run("index", "a.tsv", "--cluster", address)
    assert result.exit_code == 2
    assert result.stderr.startswith(f"error: {address}: cannot reach a Dask scheduler")
    assert result.stderr.count("\n") == 1
    assert not (tmp_path / "a.btx").exists()


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1", "http://127.0.0.1:0", "tcp://:x"])
def test_a_malformed_address_is_refused(tmp_path, address):
    with pytest.raises(bitextidx.BitextError, match="Give --cluster the address"):
        build(tmp_path / "i.btx", [], cluster=address)
