"""Moved. Import from the module that this one does."""

from bitextidx.formats.batch import turned
from bitextidx.formats.readers.base import check_lengths

__all__ = ["check_lengths", "turned"]
