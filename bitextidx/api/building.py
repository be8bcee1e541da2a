"""Making an index."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from bitextidx.biwords.sequence import DEFAULT_SCHEME
from bitextidx.formats.languages import checked
from bitextidx.indexing.inputs import StrPath, batches_of, read_files
from bitextidx.indexing.pipeline import Settings, Summary, create
from bitextidx.progress import Progress, silent
from bitextidx.store.info import describe
from bitextidx.store.snapshot import open_snapshot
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
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Index files or folders. The keywords are the flags of `bitextidx index`."""
    settings = Settings(Coding(scheme, prune), jobs, progress)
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
    create(reading, Path(index), reading.langs, settings, force=force)
    return replace(_summary(index), skipped=dict(reading.skipped), warnings=tuple(reading.notes))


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
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Index any iterable of (source, target), which is read once."""
    settings = Settings(Coding(scheme, prune), jobs, progress)
    batches = batches_of(pairs, origin, tokenized=tokenized)
    create(batches, Path(index), checked(langs), settings, force=force)
    return _summary(index)


def _summary(index: StrPath) -> Summary:
    info = describe(open_snapshot(Path(index)))
    return Summary(info["pairs"], info["text_bytes"], info["index_bytes"])
