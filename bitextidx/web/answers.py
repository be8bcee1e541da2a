"""The JSON that the routes answer with, and its shapes for the OpenAPI description."""

from __future__ import annotations

import json
from typing import Any

from fastapi import Response
from pydantic import BaseModel, Field

from bitextidx.search.matching.matches import Match
from bitextidx.search.records import Hit, Translation


class Json(Response):
    media_type = "application/json"


def encode(value: object) -> bytes:
    """A lone surrogate, which UTF-8 cannot hold, becomes JSON's escape for it."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


class Error(BaseModel):
    error: str


REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Error, "description": "What is wrong, and what to do."}
}


class Direction(BaseModel):
    source_lang: str = Field(alias="from")
    target_lang: str = Field(alias="to")


class Translations(Direction):
    query: str
    total: int
    translations: list[Translation]
    unspotted: int
    suggestions: list[str]


class Spot(Translations):
    hits: list[Hit]


class Snippet(Direction):
    pairs: list[Hit]


class Matches(Direction):
    query: str
    matches: list[Match]


class Info(BaseModel):
    languages: tuple[str, str]
    pairs: int
    tokens: tuple[int, int]
    text_bytes: int
    index_bytes: int
    format: int
    scheme: str
    segments: int
    origins: dict[str, int]
    sections: dict[str, int]


class Languages(BaseModel):
    sourceLanguages: list[str]
    targetLanguages: list[str]


class Unit(BaseModel):
    source: str
    target: str
    quality: float
    rank: float
