"""Size and lookup time of packed phrase tables: `python -m benchmarks.phrases [--only NAME]`."""

import argparse
import lzma
import os
import random
import sqlite3
import tempfile
import time
import zlib
from contextlib import closing
from itertools import islice
from pathlib import Path

import numpy as np

from bitextidx.align.aligner import align
from bitextidx.phrases import moses
from bitextidx.phrases.scoring import score_phrases
from bitextidx.phrases.shard import encode_shard
from bitextidx.phrases.table import SHARD_BYTES, PhraseTable, write_table
from bitextidx.succinct.huffman import Code
from bitextidx.text.tokens import tokenize

# The second language, the number of pairs, and whether the text is tokenized.
CORPORA = {"europarl": ("es", None, False), "hansards": ("fr", 100_000, True)}
QUERIES = 2000


def write_text(name, path):
    language, pairs, tokenized = CORPORA[name]
    sides = []
    for suffix in ("en", language):
        with Path(os.environ["BITEXTIDX_CORPORA"], name, f"{name}.{suffix}").open("rb") as file:
            lines = [line.decode().rstrip("\n") for line in islice(file, pairs)]
        sides.append(tokenize(lines, tokenized=tokenized))
    with path.open("wb") as file:
        file.writelines(score_phrases([(*sides, align(*sides, jobs=os.cpu_count()))]))


def huffman_bytes(runs):
    """The paper's baseline: one code for the items and a stop symbol."""
    counts = np.append(np.bincount(runs.items), len(runs.starts) - 1)
    code = Code.from_counts(counts)
    return int(counts @ code.lengths) // 8 + len(code.to_bytes())


def target_sizes(text):
    """Target words and links without rank encoding and with it. Both need the list of words."""
    plain = ranked = 0
    for lines in moses.parse(moses.read_text(text), text, batch_bytes=SHARD_BYTES):
        part = encode_shard(lines)
        words = len(part.sections["words"])
        plain += huffman_bytes(lines.target) + huffman_bytes(lines.links) + words
        ranked += part.target_bytes + words
    return plain, ranked


def compressed_size(text, compressor, sample):
    """With `sample`, an estimate from about eight evenly spaced pieces of 4 MB."""
    whole = text.stat().st_size
    read = written = 0
    for chunk in islice(moses.read_text(text), 0, None, (whole >> 25) + 1 if sample else 1):
        read += len(chunk)
        written += len(compressor.compress(chunk))
    return whole * (written + len(compressor.flush())) / read


def rows(text):
    with text.open(encoding="utf-8", newline="\n") as file:
        for number, line in enumerate(file):
            source, target, scores, links, counts, _ = line.split(" ||| ")
            yield source, number, target, *map(float, scores.split()), links, *counts.split()


def fill_sqlite(database, text):
    database.executescript(
        """PRAGMA journal_mode = OFF; PRAGMA mmap_size = 2000000000;
        PRAGMA locking_mode = EXCLUSIVE;
        CREATE TABLE entries (
            source TEXT, line INT, target TEXT, s1 REAL, s2 REAL, s3 REAL, s4 REAL,
            links TEXT, c1 INT, c2 INT, c3 INT, PRIMARY KEY (source, line)
        ) WITHOUT ROWID"""
    )
    with database:
        database.executemany("INSERT INTO entries VALUES (?,?,?,?,?,?,?,?,?,?,?)", rows(text))
    database.execute("VACUUM")


def microseconds(lookup, queries):
    """The mean CPU time of a lookup."""
    start = time.process_time()
    for query in queries:
        lookup(query)
    return 1e6 * (time.process_time() - start) / len(queries)


def lookup_times(table, database):
    select = "SELECT target, s1, s2, s3, s4, links, c1, c2, c3 FROM entries WHERE source = ?"
    cursor = database.cursor()

    def from_sqlite(phrase):
        return cursor.execute(select, (phrase,)).fetchall()

    counted = cursor.execute("SELECT source, max(c2) FROM entries GROUP BY source").fetchall()
    sources, counts = zip(*counted, strict=True)
    draw = random.Random(0)
    anywhere = draw.sample(sources, QUERIES)
    workloads = {
        "any source phrase": anywhere,
        "drawn by frequency": draw.choices(sources, counts, k=QUERIES),
        "absent phrase": [f"{phrase} zzz" for phrase in anywhere],
    }
    del counted, sources, counts
    for name, queries in workloads.items():
        for query in queries:
            found = [(entry.target, entry.scores, entry.counts) for entry in table.lookup(query)]
            if found != [(row[0], row[1:5], row[6:]) for row in from_sqlite(query)]:
                raise SystemExit(f"the table and SQLite disagree on {query!r}")
        # The best of five rounds, taken in turns, so that both meet the same machine.
        rounds = [[microseconds(f, queries) for f in (table.lookup, from_sqlite)] for _ in range(5)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        yield f"Lookup, {name}: µs (SQLite)", f"{ours:.1f} ({theirs:.1f}): {theirs / ours:.1f}x"


def measure(name, folder, quick):
    text, packed, sqlite = (folder / f"{name}.{suffix}" for suffix in ("txt", "phrases", "db"))
    if not text.exists():
        write_text(name, text)
    entries = write_table(moses.read_text(text), packed, origin=text)
    size = packed.stat().st_size
    yield "Entries", f"{entries:,}"
    yield "Text, MB", f"{text.stat().st_size / 1e6:.1f}"
    yield "**Packed table, MB**", f"**{size / 1e6:.1f}**"
    for label, compressor in ("gzip -9", zlib.compressobj(9)), ("xz -6", lzma.LZMACompressor()):
        yield f"{label}, MB", f"{compressed_size(text, compressor, quick) / 1e6:.1f}"
    plain, ranked = target_sizes(text)
    yield "Target words and links without rank encoding, MB", f"{plain / 1e6:.1f}"
    yield "With rank encoding, MB", f"{ranked / 1e6:.1f}: {1 - ranked / plain:.1%} smaller"
    sqlite.unlink(missing_ok=True)
    with closing(sqlite3.connect(sqlite)) as database, PhraseTable(packed) as table:
        fill_sqlite(database, text)
        yield "SQLite, MB", f"{sqlite.stat().st_size / 1e6:.1f}"
        yield from lookup_times(table, database)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=CORPORA)
    parser.add_argument("--quick", action="store_true", help="estimate gzip and xz from samples")
    parser.add_argument("--keep", type=Path, help="keep the tables in this folder, and reuse them")
    options = parser.parse_args()
    names = [options.only] if options.only else list(CORPORA)
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        columns = [dict(measure(name, folder, options.quick)) for name in names]
    print("| |", " | ".join(names), "|\n|" + "---|" * (len(names) + 1))
    for row in columns[0]:
        print("|", " | ".join([row, *(column[row] for column in columns)]), "|")


if __name__ == "__main__":
    main()
