"""The built-in word aligners. docs/alignment.md and docs/encoder.md describe their models."""

from __future__ import annotations

import os

from bitextidx.align.hmm.aligner import HmmAligner
from bitextidx.align.links import Links
from bitextidx.align.protocol import Aligner
from bitextidx.progress import Progress, silent
from bitextidx.text.tokens import Text


def choose_aligner(
    *,
    encoder: bool = False,
    encoder_model: str | os.PathLike[str] | None = None,
    progress: Progress = silent,
) -> Aligner:
    """The aligner that `--encoder` and `--encoder-model` ask for. A model is loaded at once."""
    if not encoder and encoder_model is None:
        return HmmAligner()
    from bitextidx.align.neural.aligner import EncoderAligner
    from bitextidx.encoder.model import load_encoder

    return EncoderAligner(load_encoder(encoder_model, progress))


def align(left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent) -> Links:
    """The links of each pair, learned from these pairs alone, on `jobs` threads."""
    return HmmAligner().align(left, right, jobs=jobs, progress=progress).links
