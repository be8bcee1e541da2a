"""An open index."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bitextidx.errors import BitextError
from bitextidx.progress import Progress, silent
from bitextidx.search.filters import Filters
from bitextidx.search.records import Translation
from bitextidx.search.result import Result
from bitextidx.search.searcher import Searcher
from bitextidx.search.spotting.snippets import Snippet, snippet
from bitextidx.store.info import describe
from bitextidx.store.snapshot import open_snapshot

if TYPE_CHECKING:
    from bitextidx.search.matching.matches import Matches
    from bitextidx.store.walk import Pair


def open(index: str | os.PathLike[str]) -> Index:
    """Open an index for reading. That costs the same at any size."""
    return Index(index)


class Index:
    """An index as it was when it was opened. One object serves any number of threads."""

    def __init__(self, index: str | os.PathLike[str]) -> None:
        self._path = Path(index)
        self._searcher: Searcher | None = Searcher(open_snapshot(self._path))

    def close(self) -> None:
        """Let go of the files. Results that were returned stay usable."""
        self._searcher = None

    def __enter__(self) -> Index:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return len(self._opened().snapshot)

    def __repr__(self) -> str:
        state = "closed" if self._searcher is None else f"{len(self):,} pairs"
        return f"<Index {os.fspath(self._path)!r}: {state}>"

    @property
    def languages(self) -> tuple[str, str]:
        return self._opened().snapshot.languages

    def spot(
        self,
        query: str,
        *,
        lang: str | None = None,
        limit: int | None = 20,
        skip: int | None = None,
        exact: bool = False,
        with_: str | None = None,
        without: str | None = None,
        translation: str | None = None,
        origin: str | None = None,
        order: str = "useful",
    ) -> Result:
        """Find a word or phrase, and spot its translation in each hit.

        Without `lang`, the first language is searched, and the second if that has no hit.
        Identical pairs come as one hit with a count, unless `limit` is None, `skip` is given or
        `order` is "corpus". The other keywords are the flags of `bitextidx spot`.
        """
        _check_counts(limit=limit, skip=skip)
        narrowings = (with_, without, translation, origin)
        filters = None if narrowings == (None,) * 4 else Filters(*narrowings)
        search = self._opened().search(query, lang=lang, exact=exact, filters=filters)
        return Result(search, search.page(limit=limit, skip=skip, order=order))

    def translations(
        self, query: str, *, lang: str | None = None, limit: int | None = None, exact: bool = False
    ) -> list[Translation]:
        """The translations of a word or phrase over all its hits, most frequent first."""
        _check_counts(limit=limit)
        return self._opened().search(query, lang=lang, exact=exact).ranking().translations[:limit]

    def snippet(
        self,
        position: str | int,
        *,
        lang: str | None = None,
        context: int = 0,
        words: int | None = None,
    ) -> Snippet:
        """The pair at "PAIR" or "PAIR:WORD", with `context` pairs or cut to `words` either side."""
        _check_counts(context=context, words=words)
        searcher = self._opened()
        return snippet(searcher.snapshot, position, searcher.sides(lang)[0], context, words)

    def match(
        self,
        sentence: str,
        *,
        lang: str | None = None,
        limit: int | None = 20,
        min_similarity: int = 50,
    ) -> Matches:
        """The stored sentences most like this one, the best first, with the words that differ."""
        from bitextidx.search.matching.matches import match

        _check_counts(limit=limit)
        searcher = self._opened()
        return match(searcher, sentence, lang=lang, limit=limit, min_similarity=min_similarity)

    def pairs(self) -> Iterator[Pair]:
        """Every pair in order, decoded as it is reached."""
        from bitextidx.store.walk import pairs

        return pairs(self._opened().snapshot)

    def export(
        self, out: str | os.PathLike[str], *, format: str | None = None, progress: Progress = silent
    ) -> list[Path]:
        """Write the pairs out, as `bitextidx export` does, and return the files written."""
        from bitextidx.store.export import export

        return export(self._opened().snapshot, out, format, progress)

    def info(self) -> dict[str, Any]:
        """The object that `bitextidx info --json` prints."""
        return describe(self._opened().snapshot)

    def _opened(self) -> Searcher:
        searcher = self._searcher
        if searcher is None:
            raise BitextError(f"{self._path}: the index is closed. Open it again.")
        return searcher


def _check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and not (hasattr(count, "__index__") and 0 <= count < 1 << 62):
            raise BitextError(f"{name} must be a whole number, 0 or more, not {count!r}")
