"""Loads a server of mixed, which it starts on loopback: `python -m benchmarks.server`."""

from __future__ import annotations

import argparse
import asyncio
import os
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, cycle
from pathlib import Path
from urllib.parse import urlencode

import psutil

import bitextidx
from benchmarks.workload import BITEXTIDX, Corpus, print_table

CLIENTS = 16
LIGHT_HITS = 100
HEAVY_QUERIES = ("the", "of the", "de", "con*", "the ... of")


def uncached(queries: list[str]) -> Iterator[str]:
    """The queries over and over. The white space after each makes it new to the cache."""
    for query, number in zip(cycle(queries), count()):
        yield query + f"{number:b}".replace("0", " ").replace("1", "\t")


@dataclass
class Load:
    """Clients that each wait for one answer before they ask for the next."""

    queries: Iterator[str]
    clients: int = CLIENTS
    times: list[float] = field(default_factory=list)
    errors: int = 0

    async def client(self, port: int, end: float) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while (start := time.perf_counter()) < end:
            target = "/api/spot?" + urlencode({"q": next(self.queries)})
            writer.write(f"GET {target} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            self.errors += not head.startswith(b"HTTP/1.1 200")
            self.times.append(1000 * (time.perf_counter() - start))
        writer.close()


async def measure(server: psutil.Process, port: int, seconds: float, loads: list[Load]) -> str:
    """Run the loads together, and describe the first."""
    start, cpu = time.perf_counter(), sum(server.cpu_times()[:2])
    clients = [load.client(port, start + seconds) for load in loads for _ in range(load.clients)]
    running = asyncio.wait_for(asyncio.gather(*clients), seconds + 60)
    halfway, _ = await asyncio.gather(megabytes(server, after=seconds / 2), running)
    times = loads[0].times
    cpu = 1000 * (sum(server.cpu_times()[:2]) - cpu) / len(times)
    return (
        f"{len(times) / (time.perf_counter() - start):,.0f} | {statistics.median(times):.1f} | "
        f"{statistics.quantiles(times, n=20)[-1]:.1f} | {'' if loads[1:] else f'{cpu:.2f}'} | "
        f"{sum(load.errors for load in loads)} | {halfway:.0f} → {await megabytes(server):.0f}"
    )


async def megabytes(server: psutil.Process, after: float = 0) -> float:
    await asyncio.sleep(after)
    return server.memory_info().rss / 1e6


def scenarios(index: Path, corpus: Corpus) -> dict[str, list[Load]]:
    fixed = corpus.queries()
    with bitextidx.open(index) as opened:
        light = [q for q in fixed if all(opened.spot(w, limit=0).total < 2000 for w in q.split())]
        light = [q for q in light if opened.spot(q, limit=0).total <= LIGHT_HITS]
    return {
        "the 300 phrases": [Load(cycle(fixed))],
        "100,000 phrases": [Load(cycle(corpus.queries(count=100_000)))],
        "the 300, never cached": [Load(uncached(fixed))],
        "one light client": [Load(uncached(light), 1)],
        "the same beside 15 heavy": [
            Load(uncached(light), 1),
            Load(uncached(list(HEAVY_QUERIES)), CLIENTS - 1),
        ],
    }


def run(index: Path, seconds: float, loads: list[Load]) -> str:
    """On a server of its own, so that the cache starts empty."""
    command = [*BITEXTIDX, "serve", str(index), "--port", "0"]
    environment = {name: value for name, value in os.environ.items() if name != "BITEXTIDX_TOKEN"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
            return asyncio.run(measure(psutil.Process(server.pid), port, seconds, loads))
        finally:
            server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--index", type=Path, help="an index of mixed, to save building one")
    parser.add_argument("--seconds", type=float, default=30, help="for each load")
    parser.add_argument("--only", default="", help="the loads whose names have this")
    options = parser.parse_args()
    corpus = Corpus.named("mixed")
    if not options.index and not corpus.index.exists():
        corpus.build()
    index = options.index or corpus.index
    header = ["load", "requests/s", "median, ms", "p95, ms", "server CPU, ms a request", "errors"]
    rows = (
        [name, run(index, options.seconds, loads)]
        for name, loads in scenarios(index, corpus).items()
        if options.only in name
    )
    print_table([*header, "memory halfway → at the end, MB"], rows)


if __name__ == "__main__":
    main()
