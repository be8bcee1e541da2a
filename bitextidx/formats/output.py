"""Moved. Import from the module that this one does."""

from bitextidx.atomic import atomic_file, atomic_text_file

__all__ = ["atomic_file", "atomic_text_file"]
