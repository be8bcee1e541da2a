"""What the readers of one run share: the user's wishes, and the report that goes back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from bitextidx.errors import BitextError
from bitextidx.formats.languages import Langs

_NOTES_A_TOPIC = 20

# Why a file of a folder is left out, as the summary counts it.
NO_PAIRS = "files that hold no pairs"
OTHER_LANGUAGES = "files in other languages"
UNKNOWN_LANGUAGES = "files whose languages are not evident"
UNREAD_FORMAT = "files in formats that are not read"
UNREADABLE = "files that cannot be read"
HIDDEN = "hidden files and folders"
INDEXES = "indexes"
COPIES = "copies of other files"


@dataclass
class ReadContext:
    """The user's options, and the notes and counts that readers add to."""

    langs: Langs | None = None
    """The languages asked for; later, those settled on."""
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    several_files: bool = False
    """Whether `encoding` may be meant for only some of the files."""
    relabel: bool = True
    """Whether `langs` may overrule the languages in the names of two line-aligned files."""
    langs_given: bool = False
    """Whether `langs` came from the user."""
    skipped: Counter[str] = field(default_factory=Counter)
    notes: dict[tuple[str, str], str] = field(default_factory=dict)
    refusals: dict[str, BitextError] = field(default_factory=dict)
    """The first error that left a file out, by reason. One is raised if nothing can be read."""

    def note(self, name: str, topic: str, text: str) -> None:
        """Tell the user something of a file. It replaces an earlier note on the same topic."""
        self.notes[name, topic] = f"{name}: {text}"

    def leave_out(self, name: str, reason: str, cause: str, *, files: int = 1) -> None:
        """Count a file, or a couple, that is not indexed under `reason`, and note its `cause`."""
        self.note(name, reason, f"not indexed: {cause}")
        self.skipped[reason] += files

    def leave_out_for(
        self, name: str, error: BitextError, reason: str = UNREADABLE, *, files: int = 1
    ) -> None:
        """Leave out a file of a folder, for an `error` that would refuse one named by the user."""
        cause = str(error).removeprefix(f"{name}: ").removeprefix(f"{name}, ")
        self.leave_out(name, reason, cause, files=files)
        self.refusals.setdefault(reason, error)

    @contextmanager
    def uncounted(self) -> Iterator[None]:
        """For a look ahead: what is skipped meanwhile is not counted."""
        counts = self.skipped.copy()
        try:
            yield
        finally:
            self.skipped = counts

    def report(self) -> list[str]:
        """The notes. A large folder would give too many, so those on one topic are cut short."""
        counts: Counter[str] = Counter()
        shown = []
        for (_, topic), text in self.notes.items():
            counts[topic] += 1
            if counts[topic] <= _NOTES_A_TOPIC:
                shown.append(text)
        more = len(self.notes) - len(shown)
        return [*shown, f"and {more} more notes like these"] if more else shown
