"""Two line-aligned files, as Moses and OPUS have them, and the links that may go with them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.formats.decoding import line_runs
from bitextidx.formats.inputs import Input
from bitextidx.formats.job import Job
from bitextidx.formats.languages import LanguageError
from bitextidx.formats.reader import Langs, Reader, check_lengths, turned

BATCH_LINES = 4096
EXTRA_BLANK_LINES = "blank lines at the end of a file"


class Lines:
    """The lines of a file, to be taken in step with those of another."""

    def __init__(self, file: Input, job: Job, lang: str = "") -> None:
        self.name = file.name
        self.taken = 0
        self._runs = line_runs(file, job, [lang] if lang else None)
        self._ready: list[str] = []

    def ready(self) -> int:
        """How many lines can be taken at once. Only at the end is it 0."""
        if not self._ready:
            self._ready = next(self._runs, [])
            check_lengths(self.name, self._ready, self.taken + 1)
        return min(len(self._ready), BATCH_LINES)

    def take(self, count: int) -> list[str]:
        """The next `count` lines, or as many as are left."""
        lines: list[str] = []
        while len(lines) < count and self.ready():
            part = self._ready[: count - len(lines)]
            del self._ready[: len(part)]
            self.taken += len(part)
            lines += part
        return lines

    def finish(self) -> bool:
        """Take all that is left, and say whether it was blank."""
        blank = True
        while lines := self.take(self.ready()):
            blank = blank and not "".join(lines).strip()
        return blank


class MosesReader(Reader):
    """Line n of one file translates line n of the other."""

    def __init__(self, files: Sequence[Input], tags: Sequence[str], job: Job) -> None:
        super().__init__(files[0], job)
        self._files = files
        self._tags = tags

    def languages(self) -> Sequence[str]:
        return self._tags

    def is_turned(self, langs: Langs) -> bool:
        try:
            return self.is_reversed(self._tags, langs)
        except LanguageError:
            if not self.may_relabel:
                raise
            if all(self._tags):
                text = f"indexed as {langs[0]} and {langs[1]}, though the files' names differ"
                self.job.note(self.file.name, "languages", text)
            return False

    def batches(self, langs: Langs) -> Iterator[Batch]:
        reverse = self.is_turned(langs)
        return turned(self._in_step(langs[::-1] if reverse else langs), reverse)

    def _in_step(self, langs: Sequence[str]) -> Iterator[Batch]:
        left, right = (Lines(f, self.job, lang) for f, lang in zip(self._files, langs, strict=True))
        while count := min(left.ready(), right.ready()):
            yield Batch(self.file.origin, left.take(count), right.take(count))
        if not all([left.finish(), right.finish()]):
            raise BitextError(
                f"{left.name} has {left.taken} lines, but {right.name} has {right.taken}. "
                "Each line of one must translate the same line of the other: "
                "look for a line that is missing or split"
            )
        if extra := abs(left.taken - right.taken):
            self.job.skipped[EXTRA_BLANK_LINES] += extra


def with_links(batches: Iterable[Batch], file: Input, job: Job) -> Iterator[Batch]:
    """Give each pair its line of the links file."""
    lines = Lines(file, job)
    pairs = 0
    for batch in batches:
        links = lines.take(len(batch.sources))
        first, pairs = pairs + 1, pairs + len(batch.sources)
        if lines.taken == pairs:
            yield replace(
                batch, tokenized=True, links=links, links_file=file.name, links_line=first
            )
    if not lines.finish() or lines.taken < pairs:
        raise BitextError(
            f"{file.name} has {lines.taken} lines, but there are {pairs} pairs. "
            "It needs one line for each pair, empty where the pair has no links"
        )


def as_lines(segments: list[str]) -> str:
    """One line for each segment. A line break inside a segment becomes a space."""
    text = "\n".join([*segments, ""])
    if text.count("\n") == len(segments):
        return text
    return "".join(f"{_on_one_line(segment)}\n" for segment in segments)


def _on_one_line(segment: str) -> str:
    return segment.replace("\r\n", " ").replace("\n", " ")
