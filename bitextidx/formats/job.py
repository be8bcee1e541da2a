"""What the readers of one run share: the user's wishes, and the report that goes back."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

_NOTES_A_TOPIC = 20


@dataclass
class Job:
    langs: tuple[str, str] | None = None
    """The languages asked for; later, those settled on."""
    encoding: str | None = None
    columns: tuple[str, str] | None = None
    several_files: bool = False
    relabel: bool = True
    """Whether `langs` may overrule the languages in the names of two line-aligned files."""
    skipped: Counter[str] = field(default_factory=Counter)
    notes: dict[tuple[str, str], str] = field(default_factory=dict)

    def note(self, name: str, topic: str, text: str) -> None:
        """Tell the user something of a file. It replaces an earlier note on the same topic."""
        self.notes[name, topic] = f"{name}: {text}"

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
