"""The search engines that we are measured beside. Each stores both sides and indexes both."""

from __future__ import annotations

import shutil
import sqlite3
import subprocess

import tantivy

import bitextidx
from benchmarks.workload import Corpus, work_folder

PAGE = 20


class Bitextidx:
    name = "bitextidx"

    def __init__(self, corpus: Corpus) -> None:
        self.path = corpus.index
        self.index = bitextidx.open(self.path)

    def search(self, phrase: str, side: int = 0) -> tuple[int, list]:
        result = self.index.spot(phrase, lang=self.index.languages[side], limit=PAGE)
        return result.total, [(hit.source, hit.target) for hit in result.hits]


class Tantivy:
    name = "tantivy"

    @staticmethod
    def build(corpus: Corpus) -> None:
        path = work_folder() / f"{corpus.name}.tantivy"
        shutil.rmtree(path, ignore_errors=True)
        path.mkdir()
        schema = tantivy.SchemaBuilder()
        schema.add_text_field("source", stored=True)
        schema.add_text_field("target", stored=True)
        writer = tantivy.Index(schema.build(), path=str(path)).writer(1_000_000_000, 1)
        for source, target in zip(corpus.lines(0), corpus.lines(1), strict=True):
            writer.add_document(tantivy.Document(source=source, target=target))
        writer.commit()
        writer.wait_merging_threads()

    def __init__(self, corpus: Corpus) -> None:
        self.path = work_folder() / f"{corpus.name}.tantivy"
        self.index = tantivy.Index.open(str(self.path))
        self.searcher = self.index.searcher()

    def search(self, phrase: str) -> tuple[int, list]:
        found = self.searcher.search(self.index.parse_query(f'"{phrase}"', ["source"]), PAGE)
        return found.count, [self.fetch(address) for _, address in found.hits]

    def fetch(self, address: tantivy.DocAddress) -> tuple[str, str]:
        document = self.searcher.doc(address)
        return document["source"][0], document["target"][0]

    def addresses(self) -> list[tantivy.DocAddress]:
        everything = self.searcher.search(tantivy.Query.all_query(), self.searcher.num_docs)
        return [address for _, address in everything.hits]


class Fts5:
    name = "SQLite FTS5"

    @staticmethod
    def build(corpus: Corpus) -> None:
        path = work_folder() / f"{corpus.name}.sqlite"
        path.unlink(missing_ok=True)
        with sqlite3.connect(path) as database:
            database.execute("create virtual table pairs using fts5(source, target)")
            pairs = zip(corpus.lines(0), corpus.lines(1), strict=True)
            database.executemany("insert into pairs values (?, ?)", pairs)
        database.close()

    def __init__(self, corpus: Corpus) -> None:
        self.path = work_folder() / f"{corpus.name}.sqlite"
        self.database = sqlite3.connect(self.path)

    def search(self, phrase: str) -> tuple[int, list]:
        where, asked = "from pairs where source match ?", [f'"{phrase}"']
        (total,) = self.database.execute(f"select count(*) {where}", asked).fetchone()
        return total, self.database.execute(f"select * {where} limit {PAGE}", asked).fetchall()


def ripgrep(corpus: Corpus, phrase: str) -> bytes:
    """Count a phrase in the first language's file, as a whole process."""
    command = ["rg", "--count-matches", "-iwF", phrase, corpus.files[0]]
    return subprocess.run(command, capture_output=True, check=False).stdout
