"""The concordancer's page, its completions and its static files."""

from __future__ import annotations

from functools import cache, partial
from importlib.resources import files
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from bitextidx.formats.languages import match_language
from bitextidx.search.query.completions import complete
from bitextidx.search.searcher import Search, Searcher
from bitextidx.store.info import describe
from bitextidx.web.api import answer
from bitextidx.web.desk import desk_of
from bitextidx.web.effort import HEAVY, of_query
from bitextidx.web.examples import language
from bitextidx.web.memories import Memory
from bitextidx.web.questions import LONGEST_QUERY, Completions, Page
from bitextidx.web.results import Results

_COMPLETIONS = 8
# By name, as a system's own table of types may be wrong, and browsers are told not to guess.
_STATIC = {"page.css": "text/css", "page.js": "text/javascript", "icon.svg": "image/svg+xml"}

_templates = Environment(
    loader=PackageLoader("bitextidx.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.filters["number"] = "{:,}".format

router = APIRouter(include_in_schema=False)


@router.get("/")
async def page(request: Request, asked: Annotated[Page, Query()]) -> Response:
    desk = desk_of(request)
    memories = list(desk.memories().values())
    memory = desk.memory(asked.index)
    searcher = memory.searcher
    if asked.lang:
        # With several indexes, the form may send the direction of the one that was just left.
        tag = match_language(asked.lang, searcher.snapshot.languages)
        asked = asked.model_copy(update={"lang": tag or (None if memories[1:] else asked.lang)})

    async def search(**changes: str | None) -> Search:
        return await desk.with_ranking(searcher, asked.model_copy(update=changes), lambda s: s)

    results = None
    if asked.q:
        listed = shown = await search(translation=None)
        if asked.translation and listed.total:
            shown = await search(lang=searcher.snapshot.languages[listed.side])
        results = Results(searcher, asked, listed, shown)
    state = asked.model_dump(by_alias=True, exclude_defaults=True)
    return await desk.start(0, lambda: _render(memories, memory, state, results=results))


def refusal(request: Request, status: int, message: str) -> Response:
    """The form as it was sent, and what is wrong with it."""
    memories = desk_of(request).memories()
    names = {field.alias or name for name, field in Page.model_fields.items()}
    state = {k: v[:LONGEST_QUERY] for k, v in request.query_params.items() if v and k in names}
    memory = memories.get(state.get("index", "")) or next(iter(memories.values()))
    message = message[:1].upper() + message[1:].replace("use --exact", "tick “Exact” under Filters")
    response = _render(list(memories.values()), memory, state, error=message)
    response.status_code = status
    return response


@router.get("/complete")
async def completions(request: Request, asked: Annotated[Completions, Query()]) -> Response:
    def effort(searcher: Searcher) -> int:
        if not asked.q or any(sign in asked.q for sign in ("*", "|", "...", "…")):
            return 0
        # One word is completed from the stored counts, and more from their hits.
        return 0 if asked.q.isalnum() else min(of_query(searcher, f"{asked.q}*"), HEAVY)

    work = partial(complete, typed=asked.q, lang=asked.lang, limit=_COMPLETIONS)
    return await answer(request, asked, work, effort)


@router.get("/static/{name}")
async def static(name: str) -> Response:
    if name not in _STATIC:
        raise HTTPException(404)
    return Response(_read(name), media_type=_STATIC[name])


@cache
def _read(name: str) -> bytes:
    return files("bitextidx.web").joinpath("static").joinpath(name).read_bytes()


def _render(
    memories: list[Memory],
    memory: Memory,
    state: dict[str, str],
    *,
    results: Results | None = None,
    error: str | None = None,
) -> Response:
    """`state` holds the parameters of the page's URL."""

    def link(**changes: object) -> str:
        """The URL of this state with some changes, from its first page on unless one is given."""
        fields = state | {"page": None, "around": None} | changes
        return "?" + urlencode({name: value for name, value in fields.items() if value}, safe=":")

    snapshot = memory.searcher.snapshot
    text = _templates.get_template("page.html").render(
        names=[each.name for each in memories],
        name=memory.name,
        info=describe(snapshot),
        languages=list(map(language, snapshot.languages)),
        state=state,
        link=link,
        results=results,
        error=error,
        longest=LONGEST_QUERY,
    )
    return HTMLResponse(text.encode(errors="replace"))
