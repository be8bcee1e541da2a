"""How long jobs say where they are, without knowing who listens."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the work done and the work in all (0 where that is unknown)."""


def silent(stage: str, done: int, total: int) -> None:
    """The progress listener that shows nothing."""
