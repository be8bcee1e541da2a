"""The routes put together, and what they all do when a request is wrong."""

from __future__ import annotations

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from bitextidx import __version__
from bitextidx.errors import BitextError, DamageError
from bitextidx.web import amagama, api, download, page
from bitextidx.web.answers import Json, encode
from bitextidx.web.desk import Desk, desk_of
from bitextidx.web.guard import Access, Guard


def make_app(folders: Sequence[Path], access: Access) -> Guard:
    desk = Desk(folders)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        desk.close()

    # FastAPI's pages for the description load their scripts from elsewhere.
    app = FastAPI(
        title="bitextidx", version=__version__, docs_url=None, redoc_url=None, lifespan=lifespan
    )
    app.state.desk = desk
    for router in (api.router, page.router, download.router):
        app.include_router(router)
    for prefix in ("/tmserver", "/api/v1"):
        app.include_router(amagama.router, prefix=prefix)
    for kind in (BitextError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    return Guard(app, access)


async def _refuse(request: Request, error: Exception) -> Response:
    """The page shows the message under its form. All else gets it as JSON."""
    status, headers = 400, None
    if isinstance(error, HTTPException):
        status, message, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, RequestValidationError):
        message = "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
    else:
        status = 500 if isinstance(error, DamageError) else 400
        message = desk_of(request).without_paths(str(error))
    if request.scope["path"] == "/":
        return page.refusal(request, status, message)
    return Json(encode({"error": message}), status, headers)
