"""Checking an index's pairs."""

from __future__ import annotations

import os
from pathlib import Path

from bitextidx.audit.report import Audit, audit
from bitextidx.errors import UsageError
from bitextidx.store.snapshot import open_snapshot


def audit_index(index: str | os.PathLike[str], *, limit: int | None = 20) -> Audit:
    """Find the pairs, and the runs of pairs, that look misaligned or untranslated.

    Args:
        index: The index's folder.
        limit: How many single pairs to list, or None for all. Every run is listed.
    """
    if limit is not None and limit < 0:
        raise UsageError(f"limit must be 0 or more, or None for all, not {limit}")
    return audit(open_snapshot(Path(index)), limit)
