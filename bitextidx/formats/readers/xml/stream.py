"""XML as a stream of small trees, one a unit.

Expat reports each element as it comes, so what lies outside the units (a whole document in
base64, say) is never held, and every limit is checked before memory is spent. It opens no files.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.context import ReadContext
from bitextidx.formats.files.decoding import chunks, too_long
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.readers.xml.repair import Repairer, whole_tags

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_NOT_MARKUP = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.DOTALL)
_LONGEST_ENTITY = 1000


def survey(file: InputFile, context: ReadContext, pattern: re.Pattern[str]) -> list[str]:
    """The distinct matches of `pattern` in a file's tags: a quick look ahead, without parsing."""
    found: dict[str, None] = {}
    for piece in whole_tags(chunks(file, context)):
        markup = _NOT_MARKUP.sub("", piece) if "<!" in piece else piece
        if len(found) < limits.LANGUAGES:
            found |= dict.fromkeys(pattern.findall(markup))
    return list(found)


def elements(
    file: InputFile,
    context: ReadContext,
    root: str,
    units: Collection[str],
    markers: Collection[str] = (),
) -> Iterator[tuple[int, Element]]:
    """Each of `units` whole, and each of `markers` without its children, with its line.

    A marker such as `/group` stands for the end of that element.
    """
    parser = _Parser(file.name, root, units, markers)
    repairer = Repairer()
    for number, text in enumerate(repairer.mend(chunks(file, context))):
        if number == 0:
            # The text is decoded already, whatever the declaration says and wherever it stands.
            text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
        yield from parser.feed(text)
    yield from parser.feed("", last=True)
    if repairer.repairs:
        counts = ", ".join(f"{fault}: {count}" for fault, count in repairer.repairs.items())
        context.note(file.name, "repairs", f"repaired its XML ({counts})")


class _Parser:
    def __init__(
        self, name: str, root: str, units: Collection[str], markers: Collection[str]
    ) -> None:
        self._name = name
        self._root = root
        self._units = units
        self._markers = markers
        self._prefix = ""  # the root's, which the format's own elements share
        self._depth = 0
        self._fed = 0
        self._ready: list[tuple[int, Element]] = []
        self._unit: TreeBuilder | None = None
        self._unit_depth = self._unit_line = self._unit_start = self._unit_elements = 0
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start_root
        self._expat.EndElementHandler = self._end
        self._expat.EntityDeclHandler = self._declare_entity
        self._expat.ExternalEntityRefHandler = self._refuse_entity
        self._expat.SkippedEntityHandler = self._refuse_entity

    def feed(self, text: str, *, last: bool = False) -> list[tuple[int, Element]]:
        """Parse more, and return the elements that this completes."""
        data = text.encode(errors="replace")
        try:
            self._expat.Parse(data, last)
        except expat.ExpatError as error:
            if last and (self._depth or not self._fed):
                cause = f"the file ends before </{self._root}>. Export or copy it again"
            else:
                cause = f"this is not valid XML ({expat.ErrorString(error.code)}). Mend that line"
            raise InputError(f"{self._name}, line {error.lineno}: {cause}") from None
        self._fed += len(data)
        if self._unit and self._fed - self._unit_start > limits.RECORD:
            raise too_long(self._name, self._unit_line)
        if self._fed - max(self._expat.CurrentByteIndex, 0) > limits.RECORD:
            self._refuse(f"a tag or comment is longer than the limit of {limits.RECORD:,} bytes")
        ready, self._ready = self._ready, []
        return ready

    def _start_root(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] != self._root:
            self._refuse(f"expected <{self._root}>, but found <{tag}>")
        self._prefix = tag.removesuffix(self._root)
        self._expat.StartElementHandler = self._start
        self._start(tag, attributes)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._prefix:
            tag = tag.removeprefix(self._prefix)
        self._depth += 1
        if self._depth > limits.XML_DEPTH:
            self._refuse(f"elements nest deeper than the limit of {limits.XML_DEPTH}")
        if self._unit is None:
            if tag in self._markers:
                self._ready.append((self._expat.CurrentLineNumber, Element(tag, attributes)))
            if tag not in self._units:
                return
            self._unit = TreeBuilder()
            self._expat.CharacterDataHandler = self._unit.data
            self._unit_depth, self._unit_elements = self._depth, 0
            self._unit_line = self._expat.CurrentLineNumber
            self._unit_start = self._expat.CurrentByteIndex
        self._unit_elements += 1
        if self._unit_elements > limits.PARTS:
            self._refuse(f"a unit has more elements than the limit of {limits.PARTS:,}")
        self._unit.start(tag, attributes)

    def _end(self, tag: str) -> None:
        if self._unit is not None:
            element = self._unit.end(tag.removeprefix(self._prefix) if self._prefix else tag)
            if self._depth == self._unit_depth:
                self._ready.append((self._unit_line, element))
                self._unit = self._expat.CharacterDataHandler = None
        elif (closing := f"/{tag.removeprefix(self._prefix)}") in self._markers:
            self._ready.append((self._expat.CurrentLineNumber, Element(closing)))
        self._depth -= 1

    def _declare_entity(self, name: str, parameter: bool, value: str | None, *_: object) -> None:
        if value and (len(value) > _LONGEST_ENTITY or re.search(r"&(?!#|amp;|lt;|gt;)", value)):
            self._refuse(f"the entity '{name}' is past the limit: it is long, or holds others")

    def _refuse_entity(self, *_: object) -> NoReturn:
        self._refuse("it uses an external entity, and those are never loaded")

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(
            f"{self._name}, line {self._expat.CurrentLineNumber}: {cause}. "
            "Mend that line, or export the file again"
        )
