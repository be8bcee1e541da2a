"""The amaGama translation-memory protocol, which Weblate and Virtaal speak. It only reads."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Query, Request, Response
from starlette.convertors import PathConvertor, register_url_convertor

from bitextidx.formats.languages import COMPATIBLE, base, closeness
from bitextidx.search.matching.matches import match
from bitextidx.search.searcher import Searcher
from bitextidx.text.tokens import split
from bitextidx.web import answers
from bitextidx.web.desk import desk_of
from bitextidx.web.effort import of_sentence
from bitextidx.web.questions import LONGEST_SENTENCE

_MOST_CANDIDATES = 30
# Weblate asks this when the service is set up, whatever its languages, and takes a 404 for a fault.
_WEBLATE_PROBE = ("en", "de", "test")


class _AnyText(PathConvertor):
    regex = r"[\s\S]+"  # line breaks too


register_url_convertor("any_text", _AnyText())
router = APIRouter(responses=answers.REFUSALS, tags=["amaGama"])

Tag = Annotated[str, Path(max_length=35, description="Such as en, pt_BR or pt_br.")]
Similarity = Annotated[int, Query(ge=0, le=100)]
Candidates = Annotated[int, Query(ge=1, description=f"At most {_MOST_CANDIDATES} are given.")]


@router.get("/languages/", response_model=answers.Languages)
@router.get("/languages", include_in_schema=False)
async def languages(request: Request) -> Response:
    """The languages of all the indexes. Any of them may be the source."""
    tags = {tag for s in _searchers(request) for tag in s.snapshot.languages}
    # Weblate asks only for what is listed, in this spelling, and its `en` should find `en-US`.
    listed = sorted({t.replace("-", "_").lower() for tag in tags for t in (tag, base(tag))})
    return answers.Json(answers.encode({"sourceLanguages": listed, "targetLanguages": listed}))


# Virtaal doubles the slash if the address in its settings ends with one.
@router.get("/{src}/{tgt}/unit/", response_model=list[answers.Unit])
@router.get("/{src}/{tgt}/unit", include_in_schema=False)
@router.get("//{src}/{tgt}/unit/", include_in_schema=False)
async def unit_by_query(
    request: Request,
    src: Tag,
    tgt: Tag,
    source: Annotated[str, Query(max_length=LONGEST_SENTENCE)],
    min_similarity: Similarity = 70,
    max_candidates: Candidates = 5,
) -> Response:
    """The same as `unit/{text}`."""
    return await unit(request, src, tgt, source, min_similarity, max_candidates)


@router.get("/{src}/{tgt}/unit/{text:any_text}", response_model=list[answers.Unit])
@router.get("//{src}/{tgt}/unit/{text:any_text}", include_in_schema=False)
async def unit(
    request: Request,
    src: Tag,
    tgt: Tag,
    text: Annotated[str, Path(max_length=LONGEST_SENTENCE)],
    min_similarity: Similarity = 70,
    max_candidates: Candidates = 5,
) -> Response:
    """The stored segments most like the text, from every index that has both languages."""
    searchers = _searchers(request)
    if (src, tgt, text) != _WEBLATE_PROBE:
        _check_known((src, tgt), searchers)
    sources = {s: lang for s in searchers if (lang := _source_language(s, src, tgt))}
    if not split(text):
        sources = {}
    limit = min(max_candidates, _MOST_CANDIDATES)

    def work() -> bytes:
        qualities = {
            (found.source, found.target): float(found.similarity)
            for searcher, lang in sources.items()
            for found in match(
                searcher, text, lang=lang, limit=limit, min_similarity=min_similarity
            )
            if found.target.strip()
        }
        best = sorted(qualities.items(), key=lambda item: -item[1])[:limit]
        return answers.encode(
            [{"source": s, "target": t, "quality": q, "rank": q} for (s, t), q in best]
        )

    effort = sum(of_sentence(searcher, text, lang) for searcher, lang in sources.items())
    return answers.Json(await desk_of(request).start(effort, work))


def _searchers(request: Request) -> list[Searcher]:
    return [memory.searcher for memory in desk_of(request).memories().values()]


def _check_known(asked: Iterable[str], searchers: list[Searcher]) -> None:
    tags = sorted({tag for searcher in searchers for tag in searcher.snapshot.languages})
    for language in asked:
        if all(closeness(language, tag) < COMPATIBLE for tag in tags):
            choices = ", ".join(tags)
            raise HTTPException(404, f"no index has '{language}'. Choose from: {choices}")


def _source_language(searcher: Searcher, src: str, tgt: str) -> str | None:
    """The index's tag for `src`, if it has both. `pt` will do for `pt_BR`, and `pt-PT` will not."""
    first, second = searcher.snapshot.languages
    fits = {
        source: sorted((closeness(src, source), closeness(tgt, target)))
        for source, target in ((first, second), (second, first))
    }
    best = max(fits, key=fits.__getitem__)
    return best if fits[best][0] >= COMPATIBLE else None
