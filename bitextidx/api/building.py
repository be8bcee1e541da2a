"""Making an index."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from bitextidx.biwords.sequence import DEFAULT_SCHEME
from bitextidx.formats.languages import checked
from bitextidx.indexing.chunks import SEGMENT_BYTES
from bitextidx.indexing.inputs import StrPath, batches_of, read_files
from bitextidx.indexing.pipeline import Settings, Summary, create, in_bytes, with_notes
from bitextidx.progress import Progress, silent
from bitextidx.store.transaction import check_replaceable
from bitextidx.store.writer import Coding


def build(
    files: StrPath | Sequence[StrPath],
    index: StrPath,
    *,
    langs: tuple[str, str] | None = None,
    tokenized: bool = False,
    links: StrPath | None = None,
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
    scheme: str = DEFAULT_SCHEME,
    prune: int = 0,
    force: bool = False,
    segment_mb: float = SEGMENT_BYTES / 1e6,
    jobs: int | None = None,
    cluster: str | None = None,
    progress: Progress = silent,
) -> Summary:
    """Index files or folders. The keywords are the flags of `bitextidx index`."""
    settings = Settings(Coding(scheme, prune), jobs, progress, in_bytes(segment_mb), cluster)
    check_replaceable(Path(index), force=force)
    reading = read_files(
        files,
        langs=langs,
        tokenized=tokenized,
        links=links,
        encoding=encoding,
        columns=columns,
        progress=progress,
    )
    with closing(reading):
        summary = create(reading, Path(index), reading.langs, settings, force=force)
    return with_notes(summary, reading)


def build_from_pairs(
    pairs: Iterable[Sequence[str]],
    index: StrPath,
    *,
    langs: tuple[str, str],
    origin: str = "pairs",
    tokenized: bool = False,
    scheme: str = DEFAULT_SCHEME,
    prune: int = 0,
    force: bool = False,
    segment_mb: float = SEGMENT_BYTES / 1e6,
    jobs: int | None = None,
    cluster: str | None = None,
    progress: Progress = silent,
) -> Summary:
    """Index any iterable of (source, target), which is read once."""
    settings = Settings(Coding(scheme, prune), jobs, progress, in_bytes(segment_mb), cluster)
    batches = batches_of(pairs, origin, tokenized=tokenized)
    return create(batches, Path(index), checked(langs), settings, force=force)
