"""gettext PO files, an entry at a time. The usual libraries load a whole catalog first."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.fields import REPEAT, add_field
from bitextidx.formats.files.decoding import lines, too_long
from bitextidx.formats.readers.localization.catalog import CatalogReader, Message

_KEYWORD = re.compile(r"(msgctxt|msgid_plural|msgid|msgstr)\s*(?:\[\s*\d+\s*\])?\s*")
_OBSOLETE = re.compile(r"#~\s*msgid\b")
_ESCAPE = re.compile(r"(?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+|\\(.)")
_LETTERS = dict(zip("abfnrtv\\\"'?", "\a\b\f\n\r\t\v\\\"'?", strict=True))
# Each keyword, and those that may come before it in an entry.
_AFTER = {
    "msgctxt": {""},
    "msgid": {"", "msgctxt"},
    "msgid_plural": {"msgid"},
    "msgstr": {"msgid", "msgid_plural", "msgstr"},
}


@dataclass
class _Entry:
    line: int = 0
    fuzzy: bool = False
    size: int = 0
    fields: list[tuple[str, list[str]]] = field(default_factory=list)
    """Each keyword, with the strings that follow it."""
    _comments: dict[str, list[str]] = field(default_factory=dict)

    def add_comment(self, line: str) -> None:
        self.size += len(line)
        text = line[2:].strip()
        if line.startswith("#,"):
            self.fuzzy |= "fuzzy" in map(str.strip, text.split(","))
            self._comments.setdefault("flags", []).append(text)
        elif line.startswith("#:"):
            self._comments.setdefault("reference", []).extend(text.split())
        elif not line.startswith(("#|", "#~")):  # an earlier source, or an obsolete entry
            self._comments.setdefault("note", []).append(line.lstrip("#.").strip())

    @property
    def keyword(self) -> str:
        return self.fields[-1][0] if self.fields else ""

    def message(self) -> Message:
        texts = [(keyword, _unescaped("".join(strings))) for keyword, strings in self.fields]
        originals = [text for keyword, text in texts if keyword.startswith("msgid")]
        translations = [text for keyword, text in texts if keyword == "msgstr"]
        meta: dict[str, str] = {}
        add_field(meta, "context", dict(texts).get("msgctxt"))
        for key, comments in self._comments.items():
            add_field(meta, key, REPEAT.join(comments).strip())
        return Message(self.line, originals, translations, "fuzzy" if self.fuzzy else "", meta)


class PoReader(CatalogReader):
    def messages(self) -> Iterator[Message]:
        entry = _Entry()
        number = 0
        for number, line in enumerate(map(str.strip, lines(self.file, self.context)), 1):
            if entry.keyword == "msgstr" and line.startswith(("#", "msgid", "msgctxt")):
                yield entry.message()
                entry = _Entry()
            if _OBSOLETE.match(line):
                yield Message(number, [line], [""], "obsolete")
                entry = _Entry()
            elif line.startswith("#"):
                if entry.size < limits.RECORD:
                    entry.add_comment(line)
            elif line and not line.startswith("domain "):
                self._add(entry, line, number)
        if entry.keyword == "msgstr":
            yield entry.message()
        elif entry.fields:
            raise self._refusal(number, "the file ends before this entry's msgstr")

    def _add(self, entry: _Entry, line: str, number: int) -> None:
        if keyword := _KEYWORD.match(line):
            if entry.keyword not in _AFTER[keyword[1]]:
                raise self._refusal(number, f"{keyword[1]} is out of place")
            entry.line = entry.line or number
            entry.fields.append((keyword[1], []))
            line = line[keyword.end() :]
        quotes = line.replace("\\\\", "..").replace('\\"', "..")
        if not entry.fields or len(line) < 2 or quotes[0] != '"' or quotes[-1] != '"':
            raise self._refusal(number, "expected a string between quotation marks")
        entry.fields[-1][1].append(line[1:-1])
        entry.size += len(line) + 16  # so that empty strings without end count too
        if entry.size > limits.RECORD:
            raise too_long(self.file.name, entry.line)

    def _refusal(self, number: int, cause: str) -> InputError:
        return InputError(
            f"{self.file.name}, line {number}: {cause}. Mend that line, or copy the file again"
        )


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(_character, text)


def _character(escape: re.Match[str]) -> str:
    if escape[1]:
        return _LETTERS.get(escape[1], escape[0])
    numbers = escape[0].split("\\")[1:]
    data = bytes((int(n[1:], 16) if n[0] == "x" else int(n, 8)) & 0xFF for n in numbers)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
