"""The JSON routes. Each answers what the command of its name prints with `--json`."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from bitextidx.errors import BitextError
from bitextidx.search.matching import matches as matching
from bitextidx.search.result import Result, translations_json
from bitextidx.search.searcher import Search, Searcher
from bitextidx.search.spotting import snippets
from bitextidx.store.info import describe
from bitextidx.web import answers, questions
from bitextidx.web.desk import desk_of
from bitextidx.web.effort import of_sentence
from bitextidx.web.questions import LARGEST_PAGE

router = APIRouter(prefix="/api", responses=answers.REFUSALS)


@router.get("/spot", response_model=answers.Spot)
async def spot(request: Request, asked: Annotated[questions.Spot, Query()]) -> Response:
    """Find a word or phrase: its translations ranked, and its hits with their spots."""

    def work(search: Search) -> object:
        if not asked.n and search.total - (asked.skip or 0) > LARGEST_PAGE:
            raise BitextError(
                f"the query has {search.total:,} hits, and an answer holds {LARGEST_PAGE:,}. "
                "Page through them with n and skip, or use /download."
            )
        hits = search.page(limit=asked.n or None, skip=asked.skip, order=asked.order)
        return Result(search, hits).to_json()

    return await _answer_search(request, asked, work)


@router.get("/translations", response_model=answers.Translations)
async def translations(
    request: Request, asked: Annotated[questions.Translations, Query()]
) -> Response:
    """Rank the translations of a word or phrase, over all its hits."""

    def work(search: Search) -> object:
        return translations_json(Result(search, []), asked.n or None)

    return await _answer_search(request, asked, work)


@router.get("/snippet", response_model=answers.Snippet)
async def snippet(request: Request, asked: Annotated[questions.Snippet, Query()]) -> Response:
    """The text around a position, in both languages."""

    def work(searcher: Searcher) -> object:
        side = searcher.sides(asked.lang)[0]
        found = snippets.snippet(
            searcher.snapshot, asked.position, side, asked.context, asked.words
        )
        return found.to_json()

    return await answer(request, asked, work)


@router.get("/match", response_model=answers.Matches)
async def match(request: Request, asked: Annotated[questions.Match, Query()]) -> Response:
    """The stored sentences most like one, with the words that differ."""

    def work(searcher: Searcher) -> object:
        limit, least = asked.n or 100, asked.min_similarity
        found = matching.match(
            searcher, asked.q, lang=asked.lang, limit=limit, min_similarity=least
        )
        return found.to_json()

    return await answer(request, asked, work, lambda s: of_sentence(s, asked.q, asked.lang))


@router.get("/info", response_model=answers.Info)
async def info(request: Request, asked: Annotated[questions.Question, Query()]) -> Response:
    """What an index holds, and where its bytes go."""
    return await answer(request, asked, lambda searcher: describe(searcher.snapshot))


async def answer(
    request: Request,
    asked: questions.Question,
    work: Callable[[Searcher], object],
    effort: Callable[[Searcher], int] = lambda _: 0,
) -> Response:
    """The work's JSON. Questions of two routes are never equal, as their classes differ."""
    desk = desk_of(request)
    searcher = desk.memory(asked.index).searcher

    def make() -> Awaitable[bytes]:
        return desk.start(effort(searcher), lambda: answers.encode(work(searcher)))

    return answers.Json(await desk.answers.get((searcher, asked), make))


async def _answer_search(
    request: Request, asked: questions.Filtered, work: Callable[[Search], object]
) -> Response:
    desk = desk_of(request)
    searcher = desk.memory(asked.index).searcher

    def make() -> Awaitable[bytes]:
        return desk.with_ranking(searcher, asked, lambda search: answers.encode(work(search)))

    return answers.Json(await desk.answers.get((searcher, asked), make))
