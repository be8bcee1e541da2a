"""Reads two subtitle files of one film."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bitextidx.formats.batch import Batch
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.languages import Langs
from bitextidx.formats.readers.base import Unit
from bitextidx.formats.readers.paired import PairedReader
from bitextidx.formats.readers.subtitles.cues import Cue, cues
from bitextidx.formats.readers.subtitles.overlap import groups
from bitextidx.formats.readers.subtitles.sentences import merged, sentences
from bitextidx.formats.readers.subtitles.timing import corrected_clock

_LAST_LATIN = "\u024f"


class SubtitleReader(PairedReader):
    def paired(self, source: InputFile, target: InputFile, langs: Langs) -> Iterator[Batch]:
        return self.batched(self._units(source, target, langs))

    def _units(self, source: InputFile, target: InputFile, langs: Langs) -> Iterator[Unit]:
        left, right = cues(source, self.context, langs[0]), cues(target, self.context, langs[1])
        left, right = (
            self._in_one_language(source, left, right, langs[0]),
            self._in_one_language(target, right, left, langs[1]),
        )
        if clock := corrected_clock([cue.start for cue in left], [cue.start for cue in right]):
            right = [cue._replace(start=clock(cue.start), end=clock(cue.end)) for cue in right]
            stretch = "" if clock.rate == 1 else f", and stretched by {clock.rate - 1:+.1%},"
            text = f"its times are shifted by {clock.shift:+.1f} s{stretch} to fit {source.name}"
            self.context.note(target.name, "times", text)
        for sources, targets in groups(sentences(left), sentences(right)):
            if not sources or not targets:
                self.context.skipped["subtitles with none at the same time"] += 1
                continue
            line, start, end, text = merged(sources)
            meta = {"start": _time(start), "end": _time(end)}
            yield Unit(line, text, merged(targets).text, meta)

    def _in_one_language(
        self, file: InputFile, own: list[Cue], others: Sequence[Cue], lang: str
    ) -> list[Cue]:
        """Some files, Chinese ones above all, show the original under each translation."""
        originals = {text for cue in others for text in (*cue.lines, " ".join(cue.lines))}
        other_script = not _is_written_in_latin(lang)

        def is_own(line: str) -> bool:
            return not _is_latin(line) if other_script else line not in originals

        kept = [cue._replace(lines=list(filter(is_own, cue.lines))) for cue in own]
        mixed = sum(0 < len(new.lines) < len(old.lines) for new, old in zip(kept, own, strict=True))
        if mixed * 2 <= len(own):
            return own
        text = f"its cues hold two languages, and only their lines in {lang} are indexed"
        self.context.note(file.name, "cues", text)
        return [cue for cue in kept if cue.lines]


def _is_written_in_latin(lang: str) -> bool:
    from babel.core import get_global

    likely = get_global("likely_subtags").get(lang.partition("-")[0], "Latn")
    return "Latn" in lang or "Latn" in likely


def _is_latin(line: str) -> bool:
    return max(filter(str.isalpha, line), default="\uffff") <= _LAST_LATIN


def _time(seconds: float) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds / 1000:06.3f}"
