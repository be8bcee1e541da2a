"""Joins the cues of one language into sentences."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bitextidx.formats.readers.subtitles.cues import Cue

_STOPS = ".!?…。！？؟।።۔｡"
_CLOSING = r"""["'”’»“«」』)\]）\s]*"""
_SENTENCE_END = re.compile(rf"[{_STOPS}♪♫]{_CLOSING}\Z")
_TRAILS_OFF = re.compile(r"(?:\.\.\.|…)\Z")
_GOES_ON = re.compile(r"[,;:，、،]\Z")
_TITLE = re.compile(r"\b(?:Mr|Mrs|Ms|Dr|Prof|St|Sr|Sra|Srta|Mme|Hr|Fr|vs|e\.g|i\.e)\.\Z")
# A full stop counts inside a cue only after a word that is unlikely to be an abbreviation.
_INNER_END = re.compile(
    r"(?:(?<=[^\W\d_]{2}[a-zß-ÿа-я]{2})\.|[!?])\s+(?=[¿¡]?(\w))|[。！？](?=(\w))"
)
_SPEAKER_DASH = re.compile(r"[-–—]\s*(?=\D)")
_SOUND = re.compile(r"[(\[（][^()\[\]（）]*[)\]）]")
_UNSPACED = re.compile("[\u2e80-\u9fff\uff00-\uffef]")

_PAUSE = 1.5
"""Seconds of silence that end a sentence whose text does not show that it goes on."""
_LONG_PAUSE = 5.0
"""Seconds of silence that end any sentence."""
_LONGEST = 500
"""Characters after which no further cue is joined."""
_PUNCTUATED_SHARE = 0.1
"""Where fewer cues than this have a stop, as is usual in Chinese, each stands by itself."""


class Passage(NamedTuple):
    """Text, with the time for which it is shown."""

    line: int
    start: float
    end: float
    text: str

    @property
    def is_sound(self) -> bool:
        """Whether it only describes a sound, as `(applause)` does."""
        return bool(_SOUND.fullmatch(self.text))


def sentences(cues: Sequence[Cue]) -> list[Passage]:
    pieces = [
        Passage(cue.line, cue.start, max(cue.start, cue.end), _joined(cue.lines)) for cue in cues
    ]
    stops = sum(any(stop in piece.text for stop in _STOPS) for piece in pieces)
    found: list[Passage] = []
    if stops < _PUNCTUATED_SHARE * len(pieces):
        found = pieces
    else:
        for piece in (part for whole in pieces for part in _cut_before_open_end(whole)):
            if found and _continues(found[-1], piece):
                found[-1] = merged([found[-1], piece])
            else:
                found.append(piece)
    return [_without_lone_dash(passage) for passage in found]


def merged(passages: Sequence[Passage]) -> Passage:
    end = max(passage.end for passage in passages)
    return passages[0]._replace(end=end, text=_joined(passage.text for passage in passages))


def _joined(texts: Iterable[str]) -> str:
    parts: list[str] = []
    for text in texts:
        if parts and not (_UNSPACED.match(parts[-1][-1]) and _UNSPACED.match(text)):
            parts.append(" ")
        parts.append(text)
    return "".join(parts)


def _cut_before_open_end(piece: Passage) -> Iterator[Passage]:
    """Part a cue in which a sentence ends and an unfinished one starts, timing it by its length."""
    ends = [] if _SENTENCE_END.search(piece.text[-20:]) else _INNER_END.finditer(piece.text)
    cuts = [end.end() for end in ends if not (end[1] or end[2]).islower()]
    if not cuts or piece.is_sound:
        yield piece
        return
    moment = piece.start + (piece.end - piece.start) * cuts[-1] / len(piece.text)
    yield piece._replace(end=moment, text=piece.text[: cuts[-1]].rstrip())
    yield piece._replace(start=moment, text=piece.text[cuts[-1] :])


def _continues(before: Passage, after: Passage) -> bool:
    pause = after.start - before.end
    if pause > _LONG_PAUSE or len(before.text) > _LONGEST or before.is_sound or after.is_sound:
        return False
    if _TRAILS_OFF.search(before.text):
        return after.text.lstrip(".… ")[:1].islower()
    if _SENTENCE_END.search(before.text):
        return bool(_TITLE.search(before.text))
    if _SPEAKER_DASH.match(after.text):
        return _SPEAKER_DASH.sub("", after.text, 1)[:1].islower()
    return pause <= _PAUSE or after.text[0].islower() or bool(_GOES_ON.search(before.text))


def _without_lone_dash(passage: Passage) -> Passage:
    """A dash marks a change of speaker. It is kept where two speakers share the text."""
    dash = _SPEAKER_DASH.match(passage.text)
    if not dash or re.search(r"\s[-–—]", passage.text):
        return passage
    return passage._replace(text=passage.text[dash.end() :])
