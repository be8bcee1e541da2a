"""The search engines that we are measured beside. Each stores both sides and indexes both."""

from __future__ import annotations

import os
import shutil
import sqlite3
import subprocess
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import tantivy

import bitextidx
from benchmarks.workload import Corpus, work_folder

PAGE = 20
FIELDS = ("source", "target")  # by side
_TANTIVY_HEAP_BYTES = 1_000_000_000


class Tantivy:
    name = "tantivy"
    suffix = "tantivy"

    def __init__(self, corpus: Corpus) -> None:
        """Builds the index if there is none."""
        self.path = self.path_of(corpus)
        if not self.path.exists():
            self.build(corpus)
        self.index = tantivy.Index.open(str(self.path))
        self.searcher = self.index.searcher()

    @classmethod
    def path_of(cls, corpus: Corpus) -> Path:
        return work_folder() / f"{corpus.name}.{cls.suffix}"

    @classmethod
    def build(cls, corpus: Corpus) -> None:
        """On every core, as we do."""
        path = cls.path_of(corpus)
        draft = path.with_suffix(".draft")
        for old in (path, draft):
            shutil.rmtree(old, ignore_errors=True)
        draft.mkdir()
        schema = tantivy.SchemaBuilder()
        for field in FIELDS:
            schema.add_text_field(field, stored=True)
        schema.add_bytes_field("links", stored=True, indexed=False)
        index = tantivy.Index(schema.build(), path=str(draft))
        writer = index.writer(_TANTIVY_HEAP_BYTES, os.cpu_count())
        for document in cls.documents(corpus):
            writer.add_document(document)
        writer.commit()
        writer.wait_merging_threads()
        draft.rename(path)

    @staticmethod
    def documents(corpus: Corpus) -> Iterator[tantivy.Document]:
        for source, target in zip(corpus.lines(0), corpus.lines(1), strict=True):
            yield tantivy.Document(source=source, target=target)

    def search(self, phrase: str, side: int) -> tuple[int, list]:
        """How many pairs have the phrase, and the text of a page of them."""
        found = self.searcher.search(self.query(phrase, side), PAGE)
        return found.count, [self.fetch(address) for _, address in found.hits]

    def query(self, phrase: str, side: int) -> tantivy.Query:
        return self.index.parse_query(f'"{phrase}"', [FIELDS[side]])

    def fetch(self, address: tantivy.DocAddress) -> tuple[str, str]:
        document = self.searcher.doc(address)
        return document["source"][0], document["target"][0]

    def addresses(self) -> list[tantivy.DocAddress]:
        everything = self.searcher.search(tantivy.Query.all_query(), self.searcher.num_docs)
        return [address for _, address in everything.hits]


class LinkedTantivy(Tantivy):
    """What a user would build for the ranked list: it stores our tokens and links, and fetches
    every hit. It counts the linked words as they are, and groups no forms."""

    name = "tantivy with stored links"
    suffix = "linked-tantivy"

    @staticmethod
    def documents(corpus: Corpus) -> Iterator[tantivy.Document]:
        stem = work_folder() / "linked"
        with bitextidx.open(corpus.index) as index:
            files = index.export(stem, format="tokens") + index.export(stem, format="links")
        for source, target, links in zip(*map(_taken_lines, files), strict=True):
            yield tantivy.Document(source=source.decode(), target=target.decode(), links=links)

    def search(self, phrase: str, side: int) -> tuple[int, list]:
        """How many pairs have the phrase, and its leading translations."""
        query, words = self.query(phrase, side), phrase.lower().split()
        count = self.searcher.search(query, 1).count
        places = [address for _, address in self.searcher.search(query, max(count, 1)).hits]
        spots: Counter[str] = Counter()
        for address in sorted(places):  # in the store's order, each block is inflated once
            spots.update(_spots(self.searcher.doc(address), words, side))
        return count, spots.most_common(PAGE)


def _taken_lines(file: Path) -> list[bytes]:
    lines = file.read_bytes().split(b"\n")[:-1]
    file.unlink()
    return lines


def _spots(document: tantivy.Document, words: list[str], side: int) -> Iterable[str]:
    source, target = (document[FIELDS[each]][0].lower().split(" ") for each in (side, 1 - side))
    places = list(map(int, bytes(document["links"][0]).replace(b"-", b" ").split()))
    links = list(zip(places[side::2], places[1 - side :: 2], strict=True))
    for first, word in enumerate(source):
        if word == words[0] and source[first : first + len(words)] == words:
            linked = {other for own, other in links if first <= own < first + len(words)}
            yield " ".join([target[place] for place in sorted(linked)])


class Fts5:
    name = "SQLite FTS5"

    def __init__(self, corpus: Corpus) -> None:
        """Builds the index if there is none."""
        self.path = self.path_of(corpus)
        if not self.path.exists():
            self.build(corpus)
        self.database = sqlite3.connect(self.path)

    @staticmethod
    def path_of(corpus: Corpus) -> Path:
        return work_folder() / f"{corpus.name}.sqlite"

    @classmethod
    def build(cls, corpus: Corpus) -> None:
        draft = cls.path_of(corpus).with_suffix(".draft-sqlite")
        draft.unlink(missing_ok=True)
        with sqlite3.connect(draft) as database:
            database.execute("create virtual table pairs using fts5(source, target)")
            pairs = zip(corpus.lines(0), corpus.lines(1), strict=True)
            database.executemany("insert into pairs values (?, ?)", pairs)
        database.close()
        draft.replace(cls.path_of(corpus))

    def search(self, phrase: str, side: int) -> tuple[int, list]:
        where, asked = f"from pairs where {FIELDS[side]} match ?", [f'"{phrase}"']
        (total,) = self.database.execute(f"select count(*) {where}", asked).fetchone()
        return total, self.database.execute(f"select * {where} limit {PAGE}", asked).fetchall()


def ripgrep(corpus: Corpus, phrase: str) -> bytes:
    """Count a phrase in the first language's file, as a whole process."""
    command = ["rg", "--count-matches", "-iwF", phrase, corpus.files[0]]
    return subprocess.run(command, capture_output=True, check=False).stdout
