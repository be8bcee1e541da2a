"""Moved. Import from the module that this one does."""

from bitextidx.formats.files.decoding import lines

__all__ = ["lines"]
