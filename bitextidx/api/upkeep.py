"""Looking after an index. Each change is made whole or not at all, and readers go on meanwhile."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from bitextidx.api.building import LINKS_KEPT, with_aligner
from bitextidx.documents.options import AlignmentOptions
from bitextidx.errors import DamageError, UsageError
from bitextidx.formats.batch import turned
from bitextidx.formats.languages import checked, match_language
from bitextidx.indexing import changes
from bitextidx.indexing.incoming import AddOptions
from bitextidx.indexing.inputs import (
    Pairs,
    Paths,
    StrPath,
    any_relative,
    batches_of,
    files_read,
    listed,
    read_files,
)
from bitextidx.indexing.seeding import seed_pairs
from bitextidx.indexing.settings import Settings, in_bytes
from bitextidx.indexing.summary import Summary, summarize, with_notes, with_warnings
from bitextidx.progress import Progress, silent
from bitextidx.store.export import export
from bitextidx.store.inputs import with_partners
from bitextidx.store.manifest import Manifest, read_manifest
from bitextidx.store.salvage import open_remains
from bitextidx.store.snapshot import open_snapshot
from bitextidx.store.verify import examine


def add(
    files: Paths,
    index: StrPath,
    *,
    langs: tuple[str, str] | None = None,
    tokenized: bool | None = None,
    links: StrPath | None = None,
    encoding: str | None = None,
    columns: tuple[str, str] | None = None,
    documents: bool = False,
    encoder: bool = False,
    encoder_model: StrPath | None = None,
    replace: bool = False,
    dedupe: bool = False,
    force: bool = False,
    jobs: int | None = None,
    progress: Progress | None = silent,
) -> Summary:
    """Add files or folders to an index. The parameters that are not listed are those of `build`.

    Args:
        tokenized: By default, the text is taken as tokenized if all of the index is.
        encoder: Whether an encoder helps to align; by default the one that the index was made with.
        replace: Whether each file takes the place of its older version, in the same step.
        dedupe: Whether to leave out each pair that is in the index, or came earlier.
        force: Whether to add a file even if the very same pairs were added before.
    """
    folder, files, progress = Path(index), listed(files), progress or silent
    manifest = read_manifest(folder)
    if replace and links is None:
        files = with_partners(files, folder, manifest)
    reverse = _is_reversed(langs, manifest.languages, index)
    settings = Settings(jobs=jobs, progress=progress)
    notes: list[str] = []
    if links is None:
        settings, notes = _aligning(settings, manifest, encoder, encoder_model)
    elif encoder or encoder_model:
        notes = [LINKS_KEPT]
    aligning = AlignmentOptions(
        encoder,
        encoder_model or (manifest.encoder if encoder else None),
        examples=lambda left, right: seed_pairs(open_snapshot(folder), left, right),
        examples_turned=reverse,
        jobs=jobs,
        progress=progress,
    )
    reading = read_files(
        files,
        langs=langs or manifest.languages,
        tokenized=bool(tokenized),
        links=links,
        encoding=encoding,
        columns=columns,
        documents=documents,
        aligning=aligning,
        progress=progress,
        relabel=langs is not None,
    )
    options = AddOptions(
        dedupe=dedupe,
        force=force,
        replace=replace,
        like_index=tokenized is None and not documents,
        files=files_read(reading, links, folder, relative=any_relative(files)),
    )
    with closing(reading):
        batches = turned(reading, reverse)
        summary = changes.add(folder, batches, manifest.languages, options, settings)
    return with_notes(with_warnings(summary, *notes) if summary.added else summary, reading)


def add_pairs(
    pairs: Pairs,
    index: StrPath,
    *,
    origin: StrPath = "pairs",
    tokenized: bool | None = None,
    encoder: bool = False,
    encoder_model: StrPath | None = None,
    replace: bool = False,
    dedupe: bool = False,
    force: bool = False,
    jobs: int | None = None,
    progress: Progress | None = silent,
) -> Summary:
    """Add pairs from Python. The parameters that are not listed here are those of `add`.

    Args:
        pairs: Any iterable of (source, target) or (source, target, meta), which is read once.
        origin: The name that the pairs go by. They join an origin of that name, or `replace` it.
    """
    manifest = read_manifest(Path(index))
    settings = Settings(jobs=jobs, progress=progress or silent)
    settings, notes = _aligning(settings, manifest, encoder, encoder_model)
    options = AddOptions(dedupe, force, replace, share_origins=True, like_index=tokenized is None)
    batches = batches_of(pairs, origin, tokenized=bool(tokenized))
    summary = changes.add(Path(index), batches, manifest.languages, options, settings)
    return with_warnings(summary, *notes) if summary.added else summary


def remove(
    origins: Paths, index: StrPath, *, jobs: int | None = None, progress: Progress | None = silent
) -> Summary:
    """Remove the pairs of some origins from `index`. The other pairs keep their numbers.

    Args:
        origins: Names as `info` lists them, shell patterns, or files that were added.
        jobs, progress: As in `build`.
    """
    settings = Settings(jobs=jobs, progress=progress or silent)
    return changes.remove(Path(index), list(map(str, listed(origins))), settings)


def compact(
    index: StrPath,
    *,
    realign: bool = False,
    encoder: bool = False,
    encoder_model: StrPath | None = None,
    force: bool = False,
    segment_mb: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = silent,
) -> Summary:
    """Merge the segments of `index` into as few as will hold it.

    Args:
        realign: Whether to align all the pairs anew, as `build` would today.
        encoder, encoder_model: With `realign`, as in `add`.
        force: With `realign`, whether to give up the links that came with the input too.
        segment_mb: The megabytes of text in one segment from now on; by default as it was.
        jobs, progress: As in `build`.
    """
    segment_bytes = None if segment_mb is None else in_bytes(segment_mb)
    settings = Settings(jobs=jobs, progress=progress or silent)
    notes: list[str] = []
    if realign:
        settings, notes = _aligning(settings, read_manifest(Path(index)), encoder, encoder_model)
    elif encoder or encoder_model or force:
        flag = "--encoder" if encoder or encoder_model else "--force"
        raise UsageError(f"{flag} has no effect unless the pairs are aligned anew. Add --realign.")
    summary = changes.compact(
        Path(index), settings, segment_bytes=segment_bytes, realign=realign, force=force
    )
    return with_warnings(summary, *notes)


def verify(index: StrPath, *, progress: Progress | None = silent) -> Summary:
    """Check every byte of `index`. If any is wrong, raise an error that lists the damage."""
    examination = examine(Path(index), progress or silent)
    if examination.damage:
        hint = "To save the undamaged segments, run: bitextidx export --salvage -o OUT"
        raise DamageError("\n".join([f"{index} is damaged.", *examination.findings(), hint]))
    return summarize(open_snapshot(Path(index)))


def salvage(
    index: StrPath, out: StrPath, *, format: str | None = None, progress: Progress | None = silent
) -> Summary:
    """Export the undamaged segments of `index`. The summary's warnings say what was lost.

    Args:
        out, format, progress: As in `Index.export`.
    """
    snapshot, losses = open_remains(Path(index), progress or silent)
    export(snapshot, out, format, progress or silent)
    return with_warnings(summarize(snapshot), *losses)


def _aligning(
    settings: Settings, manifest: Manifest, encoder: bool, model: StrPath | None
) -> tuple[Settings, list[str]]:
    """The settings with the aligner asked for, and a note if the index had an encoder's help."""
    if encoder or model or not manifest.encoder:
        return with_aligner(settings, encoder, model or (manifest.encoder if encoder else None)), []
    note = (
        f"the index was aligned with the encoder {manifest.encoder}, and these pairs without it. "
        "To use it, pass --encoder."
    )
    return with_aligner(settings, False, None), [note]


def _is_reversed(langs: tuple[str, str] | None, languages: tuple[str, str], index: StrPath) -> bool:
    """Whether `langs` are the index's languages the other way round. Others are refused."""
    if langs is None:
        return False
    found = tuple(match_language(lang, languages) for lang in checked(langs))
    if found not in (languages, languages[::-1]):
        raise UsageError(
            f"{index}: its languages are {' and '.join(languages)}, not {' and '.join(langs)}. "
            "Build another index for these."
        )
    return found != languages
