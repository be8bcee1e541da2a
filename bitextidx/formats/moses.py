"""Moved. Import from the module that this one does."""

from bitextidx.formats.writing import as_lines

__all__ = ["as_lines"]
