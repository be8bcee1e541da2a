"""The cues of SRT, WebVTT and SBV files. One parser serves all, as their names often lie."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.decoding import line_runs
from bitextidx.formats.files.input_file import InputFile

_MOST_LINES = 1_000_000
"""A long film has ten thousand."""
_CHANCE_REPEATS = 2
"""A short file may well have this many cues that say what the one before did."""

_TIME = r"(?=\d+:\d+[:.,]\d)(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3})\d{0,6})?"
_SBV_TIME = r"(\d{1,4}):(\d\d):(\d\d)\.(\d{1,3})"
_TIMINGS = (
    re.compile(rf"{_TIME}\s*--?>\s*{_TIME}(?:\s.*)?"),
    re.compile(f"{_SBV_TIME},{_SBV_TIME}"),
)
_BROKEN_TIMING = re.compile(r"-?\d+:\d\S*\s*--?>.*|\d+:\d\d:\d\d[.,][\d:.,]*")
_NO_CUE = re.compile(r"(?:NOTE|STYLE|REGION)(?:\s|\Z)")
_TAG = re.compile(
    r"<rt>[^<]*(?:</rt>)?|</?(?:[biusvc]|font|lang|ruby|span)(?:[ .][^<>]*)?>|<[\d:.]{9,13}>"
    r"|\{\\[^{}]*\}|\{/?[biu]\}",
    re.IGNORECASE,
)
_LINE_BREAK = re.compile(r"<br\s*/?>|\[br\]|\\N", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,10};")
_DIRECTION_MARKS = "\u200e\u200f\u202a\u202b\u202c"


class Cue(NamedTuple):
    line: int
    start: float
    """In seconds, as is `end`."""
    end: float
    lines: list[str]


def cues(file: InputFile, context: ReadContext, lang: str) -> list[Cue]:
    """The cues that show text, without their styling, in the order of time."""
    cleaned = (cue._replace(lines=_plain(cue.lines)) for cue in _as_written(file, context, lang))
    return _unrolled(sorted((cue for cue in cleaned if cue.lines), key=lambda cue: cue.start))


def _unrolled(shown: list[Cue]) -> list[Cue]:
    """Captions that roll up, as YouTube's own do, start each cue with the line before."""
    repeats = [False, *(after.lines[0] == before.lines[-1] for before, after in pairwise(shown))]
    if sum(repeats) <= max(len(shown) / 2, _CHANCE_REPEATS):
        return shown
    new = zip(shown, repeats, strict=True)
    return [cue._replace(lines=rest) for cue, repeat in new if (rest := cue.lines[repeat:])]


def _as_written(file: InputFile, context: ReadContext, lang: str) -> Iterator[Cue]:
    cue = Cue(0, 0, 0, [])  # the header
    is_webvtt = False
    size = 0
    lines = chain.from_iterable(line_runs(file, context, [lang] if lang else None))
    for number, line in enumerate((line.strip().lstrip("\ufeff") for line in lines), 1):
        if (size := size + len(line)) > limits.RECORD or number > _MOST_LINES:
            raise InputError(
                f"{file.name}: it is longer than the limit for subtitles, of {_MOST_LINES:,} lines "
                f"and {limits.RECORD:,} characters. Split it"
            )
        if timing := next(filter(None, (pattern.fullmatch(line) for pattern in _TIMINGS)), None):
            # The line just above is the new cue's number or, in WebVTT, its name.
            if cue.lines and (cue.lines[-1].isdigit() or (is_webvtt and cue.lines[-2:-1] == [""])):
                cue.lines.pop()
            if cue.line:
                yield _without_comments(cue) if is_webvtt else cue
            times = timing.groups("0")
            cue = Cue(number, _seconds(*times[:4]), _seconds(*times[4:]), [])
        elif _BROKEN_TIMING.fullmatch(line):
            raise InputError(
                f"{file.name}, line {number}: this is not a cue's start and end, such as "
                "00:01:02,500 --> 00:01:04,000. Mend that line, or copy the file again"
            )
        else:
            is_webvtt |= not cue.line and line.startswith("WEBVTT")
            cue.lines.append(line)
    if cue.line:
        yield _without_comments(cue) if is_webvtt else cue
    elif any(cue.lines) and not is_webvtt:
        raise InputError(f"{file.name}: it has no cues with times. Give SRT, WebVTT or SBV")


def _without_comments(cue: Cue) -> Cue:
    blocks = "\n".join(cue.lines).split("\n\n")
    kept = blocks[:1] + [block for block in blocks[1:] if not _NO_CUE.match(block.lstrip("\n"))]
    if kept[0].startswith("\n") and _NO_CUE.match(kept[0], 1):  # after a cue without text
        del kept[0]
    return cue._replace(lines="\n".join(kept).split("\n"))


def _seconds(hours: str, minutes: str, seconds: str, fraction: str) -> float:
    return (int(hours) * 60 + int(minutes)) * 60 + float(f"{seconds}.{fraction}")


def _plain(lines: list[str]) -> list[str]:
    text = _TAG.sub("", _LINE_BREAK.sub("\n", "\n".join(lines)))
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    stripped = (line.strip().strip(_DIRECTION_MARKS).strip() for line in text.split("\n"))
    return [line for line in stripped if line]
