"""What gettext's PO and MO files share: the header, and how a message makes pairs."""

from __future__ import annotations

import gettext
import re
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from bitextidx.formats.batch import Batch, turned
from bitextidx.formats.files.names import target_language_of
from bitextidx.formats.languages import Langs, base, normalize, recognize
from bitextidx.formats.readers.base import Reader, Unit


@dataclass(frozen=True)
class Message:
    place: int
    originals: Sequence[str]
    """The singular, and the plural if there is one. The header's is empty."""
    translations: Sequence[str]
    """One for each plural form."""
    skip: str = ""
    """Why it makes no pair, if it is not to."""


class CatalogReader(Reader):
    by_order = False

    @abstractmethod
    def messages(self) -> Iterator[Message]:
        """Every message in the file's order, which puts the header first."""

    @cached_property
    def _header(self) -> dict[str, str]:
        first = next(self.messages(), None)
        text = first.translations[0] if first and first.originals == [""] else ""
        fields = (line.partition(":") for line in text.split("\n"))
        return {name.strip().lower(): value.strip() for name, _, value in fields}

    def stated_languages(self) -> Sequence[str]:
        source, target = (self._header.get(name, "") for name in ("x-source-language", "language"))
        return normalize(recognize(source) or source), normalize(recognize(target) or target)

    def languages(self) -> Sequence[str]:
        source, target = self.stated_languages()
        team = self._header.get("language-team", "").partition("<")[0].strip()
        target = target or target_language_of(self.file.name, "en") or recognize(team) or ""
        # Catalogs seldom name their source language, which by custom is English.
        return source or ("" if target == "en" else "en"), target

    def batches(self, langs: Langs) -> Iterator[Batch]:
        reverse = self.is_turned(langs)
        if not self.stated_languages()[0] and base(source := langs[reverse]) != "en":
            self.context.note(
                self.file.name, "languages", f"its msgids are taken to be in {source}"
            )
        return turned(self.batched(self._units()), reverse)

    def _units(self) -> Iterator[Unit]:
        singular = self._singular_form()
        for message in self.messages():
            if message.originals == [""]:
                continue
            if message.skip:
                self.context.skipped[message.skip] += 1
                continue
            forms = list(message.translations)
            first = forms.pop(singular if singular < len(forms) else 0)
            yield Unit(message.place, message.originals[0], first)
            for form in dict.fromkeys(forms):
                yield Unit(message.place, message.originals[-1], form)

    def _singular_form(self) -> int:
        """Which form is for one thing. It is not the first in Arabic, for instance."""
        rule = re.search(r"\bplural\s*=([^;]+)", self._header.get("plural-forms", ""))
        # The standard library's own parser of these rules, which allows only arithmetic.
        compile_rule: Callable[[str], Callable[[int], int]] = gettext.c2py
        try:
            return max(compile_rule(rule[1])(1), 0) if rule else 0
        except (ValueError, SyntaxError, ArithmeticError):
            return 0
