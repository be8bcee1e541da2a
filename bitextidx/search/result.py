"""The answer to `spot`."""

from __future__ import annotations

from typing import Any

from bitextidx.search.records import Hit, Spans, Translation, marked_pieces
from bitextidx.search.searcher import Search


class Result:
    """A query's total, one page of its hits, and its translations.

    The translations take a pass over every hit, which is made when they are first asked for.
    """

    query: str
    source_lang: str
    target_lang: str
    total: int
    hits: list[Hit]

    def __init__(self, search: Search, hits: list[Hit]) -> None:
        self._search = search
        self.query = search.query.text
        self.source_lang = search.snapshot.languages[search.side]
        self.target_lang = search.snapshot.languages[1 - search.side]
        self.total = search.total
        self.hits = hits

    @property
    def translations(self) -> list[Translation]:
        """Over every hit, most frequent first."""
        return list(self._search.ranking().translations)

    @property
    def unspotted(self) -> int:
        """The hits without a spot. With the translations' counts, they make the total."""
        return self._search.ranking().unspotted

    @property
    def suggestions(self) -> list[str]:
        """Where there is no hit: near spellings, and parts of the query, that have some."""
        return self._search.suggestions()

    def to_json(self) -> dict[str, Any]:
        """The object that `spot --json` prints."""
        return {
            "query": self.query,
            "from": self.source_lang,
            "to": self.target_lang,
            "total": self.total,
            "translations": [translation.to_json() for translation in self.translations],
            "unspotted": self.unspotted,
            "suggestions": self.suggestions,
            "hits": [hit.to_json() for hit in self.hits],
        }

    def __repr__(self) -> str:
        return f"<Result {self.query!r} {self.source_lang}→{self.target_lang}: {self.total} hits>"

    def _repr_html_(self) -> str:
        """Jupyter shows this. The class keeps MathJax off any dollar signs in the text."""
        from html import escape

        def cell(text: str, spans: Spans) -> str:
            pieces = marked_pieces(text, spans)
            inside = "".join(f"<mark>{escape(p)}</mark>" if on else escape(p) for p, on in pieces)
            return f'<td dir="auto" style="text-align:start">{inside}</td>'

        leading = ", ".join(f"<b>{escape(t.text)}</b> {t.count:,}" for t in self.translations[:8])
        rows = "".join(
            f"<tr><td>{hit.position}</td>{cell(hit.source, hit.source_spans)}"
            f"{cell(hit.target, hit.target_spans)}</tr>"
            for hit in self.hits
        )
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<p>{self.total:,} hits for “{escape(self.query)}”: {leading}</p>"
            f"<table><tr><th></th><th>{escape(self.source_lang)}</th>"
            f"<th>{escape(self.target_lang)}</th></tr>{rows}</table></div>"
        )


def translations_json(result: Result, limit: int | None) -> dict[str, Any]:
    """The object that `translations --json` prints."""
    answer = result.to_json()
    del answer["hits"]
    return answer | {"translations": answer["translations"][:limit]}
