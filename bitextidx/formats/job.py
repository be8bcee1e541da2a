"""Moved. Import from the module that this one does."""

from bitextidx.formats.context import ReadContext as Job

__all__ = ["Job"]
