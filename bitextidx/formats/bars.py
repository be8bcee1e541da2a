"""One `source ||| target` pair a line, as fast_align reads them."""

from __future__ import annotations

from collections.abc import Iterator

from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch
from bitextidx.formats.moses import Lines
from bitextidx.formats.reader import Langs, Reader, turned


class BarsReader(Reader):
    def batches(self, langs: Langs) -> Iterator[Batch]:
        return turned(self._in_order(), self.is_turned(langs))

    def _in_order(self) -> Iterator[Batch]:
        lines = Lines(self.file, self.job)
        while run := lines.take(lines.ready()):
            first = lines.taken - len(run) + 1
            sides = [self._split(line, number) for number, line in enumerate(run, first)]
            yield Batch(
                self.file.origin,
                [source.removesuffix(" ") for source, _ in sides],
                [target.removeprefix(" ") for _, target in sides],
            )

    def _split(self, line: str, number: int) -> list[str]:
        # Bars with their spaces come first, so that text may hold bars without them.
        for separator in (" ||| ", "|||"):
            if len(sides := line.split(separator)) == 2:
                return sides
        if not line.strip():
            return ["", ""]
        raise BitextError(
            f"{self.file.name}, line {number}: expected 'source ||| target', "
            f"but found {line.count('|||')} separators. Leave exactly one"
        )
