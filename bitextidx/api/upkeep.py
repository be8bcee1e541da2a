"""Looking after an index. Each change is made whole or not at all, and readers go on meanwhile."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from bitextidx.errors import BitextError, DamageError
from bitextidx.formats.languages import checked, match_language
from bitextidx.formats.reader import turned
from bitextidx.indexing import changes
from bitextidx.indexing.inputs import StrPath, batches_of, read_files
from bitextidx.indexing.intake import Rules
from bitextidx.indexing.pipeline import Summary, in_bytes, summarize, with_notes
from bitextidx.progress import Progress, silent
from bitextidx.store.export import export
from bitextidx.store.manifest import read_manifest
from bitextidx.store.salvage import open_remains
from bitextidx.store.snapshot import open_snapshot
from bitextidx.store.verify import examine


def add(
    files: StrPath | Sequence[StrPath],
    index: StrPath,
    *,
    langs: tuple[str, str] | None = None,
    tokenized: bool | None = None,
    links: StrPath | None = None,
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
    dedupe: bool = False,
    force: bool = False,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Add files or folders to an index. The keywords are the flags of `bitextidx add`."""
    languages = read_manifest(Path(index)).languages
    reverse = _is_reversed(langs, languages, index)
    reading = read_files(
        files,
        langs=langs or languages,
        tokenized=bool(tokenized),
        links=links,
        encoding=encoding,
        columns=columns,
        progress=progress,
        relabel=langs is not None,
    )
    with closing(reading):
        summary = changes.add(
            Path(index),
            turned(reading, reverse),
            languages,
            like_index=tokenized is None,
            rules=Rules(dedupe=dedupe, force=force),
            jobs=jobs,
            progress=progress,
        )
    return with_notes(summary, reading)


def add_pairs(
    pairs: Iterable[Sequence[str]],
    index: StrPath,
    *,
    origin: str = "pairs",
    tokenized: bool | None = None,
    dedupe: bool = False,
    force: bool = False,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Add any iterable of (source, target) to an index, under a new origin or one that it has."""
    return changes.add(
        Path(index),
        batches_of(pairs, origin, tokenized=bool(tokenized)),
        read_manifest(Path(index)).languages,
        like_index=tokenized is None,
        rules=Rules(dedupe=dedupe, force=force, share_origins=True),
        jobs=jobs,
        progress=progress,
    )


def remove(
    origins: str | Sequence[str],
    index: StrPath,
    *,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Remove origins, given by name or by shell pattern. The other pairs keep their numbers."""
    names = [origins] if isinstance(origins, str | Path) else origins
    return changes.remove(Path(index), list(map(str, names)), jobs=jobs, progress=progress)


def compact(
    index: StrPath,
    *,
    segment_mb: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Summary:
    """Merge an index's segments into as few as will hold it."""
    segment_bytes = None if segment_mb is None else in_bytes(segment_mb)
    return changes.compact(Path(index), segment_bytes=segment_bytes, jobs=jobs, progress=progress)


def verify(index: StrPath, *, progress: Progress = silent) -> Summary:
    """Check every byte of an index. If any is wrong, raise an error that lists the damage."""
    examination = examine(Path(index), progress)
    if examination.damage:
        hint = "To save the undamaged segments, run: bitextidx export --salvage -o OUT"
        raise DamageError("\n".join([f"{index} is damaged.", *examination.findings(), hint]))
    return summarize(open_snapshot(Path(index)))


def salvage(
    index: StrPath, out: StrPath, *, format: str | None = None, progress: Progress = silent
) -> Summary:
    """Export the undamaged segments of an index. The summary's warnings say what was lost."""
    snapshot, losses = open_remains(Path(index), progress)
    export(snapshot, out, format, progress)
    return replace(summarize(snapshot), warnings=tuple(losses))


def _is_reversed(langs: tuple[str, str] | None, languages: tuple[str, str], index: StrPath) -> bool:
    """Whether `langs` are the index's languages the other way round. Others are refused."""
    if langs is None:
        return False
    found = tuple(match_language(lang, languages) for lang in checked(langs))
    if found not in (languages, languages[::-1]):
        raise BitextError(
            f"{index}: its languages are {' and '.join(languages)}, not {' and '.join(langs)}. "
            "Build another index for these."
        )
    return found != languages
