"""All the hits of a query as a file, made while it is sent."""

from __future__ import annotations

import io
import re
from collections.abc import AsyncIterator, Iterator
from itertools import groupby, islice
from typing import Annotated, TypeVar
from urllib.parse import quote

from fastapi import APIRouter, Query, Request
from fastapi.responses import StreamingResponse

from bitextidx.formats.batch import Batch
from bitextidx.formats.spreadsheet import write_rows
from bitextidx.formats.writing import render
from bitextidx.search.records import hit_rows
from bitextidx.search.searcher import Search
from bitextidx.web import answers, questions
from bitextidx.web.desk import desk_of, find
from bitextidx.web.effort import HEAVY

T = TypeVar("T")

_MEDIA_TYPES = {"csv": "text/csv", "tmx": "application/x-tmx+xml"}
_CHUNK = 500  # hits

router = APIRouter(responses=answers.REFUSALS)


@router.get(
    "/download",
    response_class=StreamingResponse,
    responses={200: {"content": {media_type: {} for media_type in _MEDIA_TYPES.values()}}},
)
async def download(
    request: Request, asked: Annotated[questions.Download, Query()]
) -> StreamingResponse:
    """Every hit as a row of CSV, or every pair with a hit as a unit of TMX."""
    desk = desk_of(request)
    searcher = desk.memory(asked.index).searcher
    search = await desk.start(asked.effort(searcher), lambda: find(searcher, asked))
    pieces = _csv(search) if asked.format == "csv" else _tmx(search)
    lane = desk.heavy if search.total >= HEAVY else desk.light

    async def body() -> AsyncIterator[bytes]:
        # A chunk at a time, so that other requests get their turns in the lane.
        while piece := await lane.run(lambda: next(pieces, "")):
            yield piece.encode(errors="replace")

    stem = "-".join(re.findall(r"\w+", asked.q))[:60] or "hits"
    plain = stem if stem.isascii() else "hits"
    names = f"filename=\"{plain}.{asked.format}\"; filename*=UTF-8''{quote(stem)}.{asked.format}"
    return StreamingResponse(
        body(),
        media_type=_MEDIA_TYPES[asked.format],
        headers={"Content-Disposition": f"attachment; {names}"},
    )


def _csv(search: Search) -> Iterator[str]:
    yield "\ufeff"  # without which Excel does not read UTF-8
    for rows in _chunks(hit_rows(search.walk(order="corpus"))):
        text = io.StringIO()
        write_rows(rows, text)
        yield text.getvalue()


def _tmx(search: Search) -> Iterator[str]:
    pairs = (next(hits) for _, hits in groupby(search.walk(order="corpus"), lambda hit: hit.pair))
    batches = (
        Batch("", [hit.source for hit in hits], [hit.target for hit in hits])
        for hits in _chunks(pairs)
    )
    languages = search.snapshot.languages
    return render(batches, "tmx", (languages[search.side], languages[1 - search.side]))


def _chunks(items: Iterator[T]) -> Iterator[list[T]]:
    while chunk := list(islice(items, _CHUNK)):
        yield chunk
