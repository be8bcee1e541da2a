"""Word links for an encoder. They make an archive smaller, and no decoder needs them."""

from __future__ import annotations

import os

from bitextidx.align import aligner
from bitextidx.align.links import Links
from bitextidx.archive.codec import CodecJob
from bitextidx.text.tokens import Text

_SHARE_OF_WORK = 0.7  # aligning's part of an encoder's time, for the progress bar


def link(source: Text, target: Text, job: CodecJob, number: int = 1) -> Links:
    """Align the job's file of that `number` with its first, and report that part of the work."""
    work = _SHARE_OF_WORK * sum(job.sizes) / (len(job.sizes) - 1)

    def progress(stage: str, done: int, total: int) -> None:
        job.advance(int(work * (number - 1 + done / max(total, done, 1))))

    return aligner.align(source, target, jobs=os.cpu_count() or 1, progress=progress)
