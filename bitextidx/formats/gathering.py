"""Moved. Import from the module that this one does."""

from bitextidx.formats.files.finding import FileFinder as Gatherer

__all__ = ["Gatherer"]
