"""What sentence alignment may draw on, besides the documents."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from bitextidx.progress import Progress, silent

if TYPE_CHECKING:
    from bitextidx.align.links import Links
    from bitextidx.text.tokens import Text


class Examples(Protocol):
    """Pairs whose words are linked already."""

    @property
    def left(self) -> Text: ...
    @property
    def right(self) -> Text: ...
    @property
    def links(self) -> Links: ...


@dataclass(frozen=True)
class AlignmentOptions:
    encoder: bool = False
    encoder_model: str | os.PathLike[str] | None = None
    """A model's name or folder, in place of the default. It implies `encoder`."""
    examples: Callable[[Text, Text], Examples | None] | None = None
    """Given the text of two languages, fetches the pairs of an index that bear on it."""
    examples_turned: bool = False
    """Whether that index has the languages the other way round."""
    jobs: int | None = None
    progress: Progress = silent

    @property
    def threads(self) -> int:
        return self.jobs or os.cpu_count() or 1
