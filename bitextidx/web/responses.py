"""The JSON that the routes answer with, and its shapes for the OpenAPI description."""

from __future__ import annotations

import json
from typing import Any

from fastapi import Response
from pydantic import BaseModel, Field

from bitextidx import Fragment, Hit, Match, Translation

_encoder = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False)


class Json(Response):
    media_type = "application/json"


def encode(value: object) -> bytes:
    """A lone surrogate, which UTF-8 cannot hold, becomes JSON's escape for it."""
    return _encoder.encode(value).encode(errors="backslashreplace")


class ErrorResponse(BaseModel):
    error: str


ERRORS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorResponse, "description": "What is wrong, and what to do."}
}


class Direction(BaseModel):
    source_lang: str = Field(alias="from")
    target_lang: str = Field(alias="to")


class TranslationsResponse(Direction):
    query: str
    total: int
    other_total: int | None
    translations: list[Translation]
    unspotted: int
    suggestions: list[str]


class SpotResponse(TranslationsResponse):
    hits: list[Hit]


class SnippetResponse(Direction):
    pairs: list[Hit]


class MatchResponse(Direction):
    query: str
    matches: list[Match]
    fragments: list[Fragment]


class InfoResponse(BaseModel):
    languages: tuple[str, str]
    pairs: int
    tokens: tuple[int, int]
    text_bytes: int
    index_bytes: int
    format: int
    scheme: str
    encoder: str | None
    segments: int
    origins: dict[str, int]
    fields: dict[str, int]
    sections: dict[str, int]


class LanguagesResponse(BaseModel):
    sourceLanguages: list[str]
    targetLanguages: list[str]


class AmagamaUnit(BaseModel):
    source: str
    target: str
    quality: float
    rank: float
