"""Runs a build's tasks on Dask.

A partition travels inside its task, so the scheduler can give it to another worker if one dies, and
the client need not keep it. Segments travel back to the client. So no file system is shared.
"""

from __future__ import annotations

import asyncio
import logging
import os
import socket
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlsplit

from bitextidx import __version__
from bitextidx.errors import BitextError, import_extra
from bitextidx.indexing.partitions import Partition
from bitextidx.progress import silent

CONNECT_SECONDS = 5.0
IDLE_SECONDS = 120.0
"""How long a build waits while the cluster has no worker."""

_POLL_SECONDS = 1.0
_HANDSHAKE_SECONDS = 20.0
_FETCH_SECONDS = 600.0


class Cluster:
    def __init__(self, client: Any, address: str, jobs: int) -> None:
        self._distributed = import_extra("distributed", "cluster")
        self._client = client
        self._address = address
        self._jobs = jobs

    def submit(
        self, task: Callable[..., object], partition: Partition, *arguments: object
    ) -> object:
        with self._reported(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(
                _run, __version__, task, self._jobs, partition, *arguments, pure=False
            )

    def result(self, ticket: Any) -> Any:
        deadline = time.monotonic() + IDLE_SECONDS
        with self._reported():
            while True:
                with suppress(TimeoutError, asyncio.TimeoutError):
                    ticket.exception(timeout=_POLL_SECONDS)  # waits without fetching
                    return ticket.result(timeout=_FETCH_SECONDS)
                if self._client.nthreads():
                    deadline = time.monotonic() + IDLE_SECONDS
                elif time.monotonic() > deadline:
                    raise BitextError(
                        f"{self._address}: the cluster has had no worker for {IDLE_SECONDS:g} s. "
                        f"Start some with: dask worker {self._address}"
                    )

    def capacity(self) -> int:
        with self._reported():
            return int(sum(self._client.nthreads().values())) + 1

    @contextmanager
    def _reported(self) -> Iterator[None]:
        try:
            yield
        except BitextError:
            raise
        except self._distributed.KilledWorker as error:
            raise BitextError(
                f"{self._address}: each worker that took a certain segment died. "
                "Give the workers more memory, or lower --segment-mb."
            ) from error
        except (Exception, CancelledError, asyncio.CancelledError) as error:
            raise BitextError(
                f"{self._address}: the cluster failed: {type(error).__name__}: {error}. Check that "
                f"the scheduler runs, and that it and each worker have bitextidx {__version__}."
            ) from error


@contextmanager
def connect(address: str, jobs: int | None) -> Iterator[Cluster]:
    """`jobs` is the number of workers for "local", and otherwise the threads of each task."""
    if address != "local":
        _knock(address)
    distributed = import_extra("distributed", "cluster")
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        scheduler = address
        if address == "local":
            scheduler = stack.enter_context(
                distributed.LocalCluster(
                    n_workers=jobs or os.cpu_count() or 1,
                    threads_per_worker=1,
                    memory_limit=0,
                    host="127.0.0.1",
                    scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                    silence_logs=logging.CRITICAL,
                )
            )
            jobs = 1
        try:
            client = distributed.Client(scheduler, timeout=_HANDSHAKE_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, asyncio.TimeoutError) as error:
            raise _unreachable(address, error) from error
        stack.callback(client.close)
        yield Cluster(client, address, jobs or 1)


def _knock(address: str) -> None:
    """Wait briefly for the port to open. Dask's client is slow to give up, and noisy."""
    try:
        parts = urlsplit(address if "://" in address else f"tcp://{address}")
        if parts.scheme not in ("tcp", "tls") or not (parts.hostname and parts.port):
            raise ValueError("expected tcp://HOST:PORT")
        deadline = time.monotonic() + CONNECT_SECONDS
        while True:
            try:
                socket.create_connection((parts.hostname, parts.port), CONNECT_SECONDS).close()
                return
            except ConnectionRefusedError:  # a scheduler may be starting
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
    except (OSError, ValueError) as error:
        raise _unreachable(address, error) from error


def _unreachable(address: str, error: Exception) -> BitextError:
    return BitextError(
        f"{address}: cannot reach a Dask scheduler there: {error}. "
        "Give --cluster the address that `dask scheduler` prints, or local."
    )


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs tracebacks for the failures that we report in one line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _run(
    version: str, task: Callable[..., object], jobs: int, partition: Partition, *arguments: object
) -> object:
    """On a worker."""
    if version != __version__:
        raise BitextError(
            f"a worker has bitextidx {__version__}, but this is {version}. Install the same on all."
        )
    # A task empties its partition, and Dask may run it again.
    own = replace(partition, sides=list(partition.sides), links=list(partition.links))
    return task(own, *arguments, jobs, silent)
