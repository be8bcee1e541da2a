"""The file that says what an index is: its languages, its segments, and whose pairs they hold.

It is JSON whose first line gives the format and the checksum of the other lines. The field `inputs`
comes last, on a line of its own.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from xxhash import xxh3_64_hexdigest

from bitextidx.errors import BitextError, DamageError, os_errors
from bitextidx.formats.languages import checked

FORMAT = 2
"""The format of the manifests that are written. Every earlier one is read."""

MANIFEST = "manifest.json"
SEGMENT_NAME = re.compile(r"[0-9a-f]{16}\.seg")
"""A segment file is named after its header's checksum."""

_FIRST_LINE = re.compile(rb'\{"bitextidx": (\d{1,9}), "checksum": "([0-9a-f]{16})",\n')
_INPUTS_LINE = b',\n"inputs":'
_MALFORMED = (ValueError, TypeError, KeyError, OverflowError, RecursionError, BitextError)


@dataclass(frozen=True)
class Run:
    """Pairs of one origin with consecutive numbers."""

    origin: str
    first: int
    pairs: int


@dataclass(frozen=True)
class SegmentEntry:
    file: str
    runs: tuple[Run, ...]
    """The segment's pairs, in order."""

    @property
    def pairs(self) -> int:
        return sum(run.pairs for run in self.runs)

    @property
    def numbers(self) -> str:
        """Its pairs' numbers, for a message."""
        return f"pairs {self.runs[0].first} to {self.runs[-1].first + self.runs[-1].pairs - 1}"


def joined_runs(runs: Iterable[Run]) -> tuple[Run, ...]:
    """The same pairs in as few runs as can be."""
    joined: list[Run] = []
    for run in runs:
        last = joined[-1] if joined else None
        if last and last.origin == run.origin and last.first + last.pairs == run.first:
            joined[-1] = Run(last.origin, last.first, last.pairs + run.pairs)
        else:
            joined.append(run)
    return tuple(joined)


@dataclass(frozen=True)
class Provenance:
    """Where an origin's pairs and links came from."""

    files: tuple[str, ...] = ()
    """The files that were read: absolute, or relative to the folder that holds the index."""
    details: str = ""
    """Digests of its metadata, markup and supplied links, which the digest of its text omits."""
    supplied_links: bool = False
    """Whether its links are the user's, which `compact --realign` leaves alone."""
    deduped_against: tuple[str, ...] = ()
    """The origins that hold pairs of it which `add --dedupe` left out."""
    mirrored: bool = False
    """Whether `serve` added it, and so removes it when its file is gone."""

    def joined(self, other: Provenance) -> Provenance:
        """That of an origin which holds the pairs of both."""
        return Provenance(
            tuple(dict.fromkeys(self.files + other.files)),
            self.details or other.details,
            self.supplied_links or other.supplied_links,
            tuple(dict.fromkeys(self.deduped_against + other.deduped_against)),
            self.mirrored or other.mirrored,
        )


@dataclass(frozen=True)
class Mirror:
    """What `serve` made an index from, and keeps it up to date with."""

    paths: tuple[str, ...]
    """Files and folders, named as in `Provenance.files`."""
    stamp: str
    """A digest of their files' names, sizes and times, when they were last read."""


@dataclass(frozen=True)
class Manifest:
    languages: tuple[str, str]
    scheme: str
    prune: int
    segments: tuple[SegmentEntry, ...]
    """In the order of their pairs' numbers."""
    next_pair: int
    """The number for the next pair added. Numbers are never used again."""
    segment_bytes: int
    """The text at which a segment is full."""
    digests: dict[str, str]
    """For the digest of each input's pairs, the origin that holds them."""
    inputs: Mapping[str, Provenance] = field(default_factory=dict)
    """By origin. Those that were added in format 1 have no entry."""
    encoder: str | None = None
    """The name of the model that helped to align the pairs."""
    mirror: Mirror | None = None
    format: int = FORMAT

    @property
    def pairs(self) -> int:
        return sum(entry.pairs for entry in self.segments)

    @property
    def origins(self) -> list[str]:
        return list(dict.fromkeys(run.origin for entry in self.segments for run in entry.runs))

    def to_bytes(self) -> bytes:
        names = [name for name in vars(self) if name not in ("inputs", "format")]
        fields = {name: value for name in names if (value := getattr(self, name)) is not None}
        rest = _json(fields)[1:-1]
        if self.inputs:
            records = {
                origin: {name: value for name, value in vars(each).items() if value}
                for origin, each in self.inputs.items()
            }
            rest += _INPUTS_LINE + _json(records)
        rest += b"}\n"
        checksum = xxh3_64_hexdigest(rest)
        return f'{{"bitextidx": {self.format}, "checksum": "{checksum}",\n'.encode() + rest


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    with os_errors(folder):
        if not path.is_file():
            problem = f"not an index: it has no {MANIFEST}" if folder.exists() else "no such index"
            raise BitextError(f"{folder}: {problem}. Make one with: bitextidx index FILE...")
        data = path.read_bytes()
    first_line = _FIRST_LINE.match(data)
    if not first_line:
        raise DamageError(f"{path}: not a bitextidx manifest, or its first line is damaged")
    if not 1 <= int(first_line[1]) <= FORMAT:
        raise BitextError(
            f"{path}: the index has format {int(first_line[1])}, and this bitextidx reads up to "
            f"format {FORMAT}. Upgrade bitextidx, unless the manifest is damaged."
        )
    try:
        if xxh3_64_hexdigest(data[first_line.end() :]) != first_line[2].decode():
            raise ValueError("its checksum does not match")
        return _parse(path, data)
    except _MALFORMED as error:
        raise _damaged(path, error) from error


def _damaged(path: Path, cause: Exception) -> DamageError:
    return DamageError(f"{path}: the manifest is damaged: {cause}. Restore it from a copy.")


def _json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=vars).encode()


def _parse(path: Path, data: bytes) -> Manifest:
    head, has_inputs, inputs = data.partition(_INPUTS_LINE)
    fields = json.loads(head + b"}" if has_inputs else data)
    source, target = map(str, fields["languages"])
    segments = []
    next_pair = 1
    for segment in fields["segments"]:
        if not SEGMENT_NAME.fullmatch(segment["file"]):
            raise ValueError(f"{segment['file']!r} is not a segment inside the index's folder")
        runs = [Run(str(r["origin"]), int(r["first"]), int(r["pairs"])) for r in segment["runs"]]
        if not runs:
            raise ValueError(f"{segment['file']} has no pairs")
        for run in runs:
            if run.first < next_pair or run.pairs < 1:
                raise ValueError(f"the pairs from {run.first} are out of order")
            next_pair = run.first + run.pairs
        segments.append(SegmentEntry(segment["file"], tuple(runs)))
    return Manifest(
        languages=checked((source, target)),
        scheme=str(fields["scheme"]),
        prune=int(fields["prune"]),
        segments=tuple(segments),
        next_pair=max(next_pair, int(fields["next_pair"])),
        segment_bytes=int(fields["segment_bytes"]),
        digests={str(digest): str(origin) for digest, origin in dict(fields["digests"]).items()},
        inputs=_StoredInputs(path, inputs.removesuffix(b"}\n")) if has_inputs else {},
        encoder=str(fields["encoder"]) if "encoder" in fields else None,
        mirror=_mirror(dict(fields["mirror"])) if "mirror" in fields else None,
        format=int(fields["bitextidx"]),
    )


class _StoredInputs(Mapping[str, Provenance]):
    """Parsed when first used. No query needs them, and a folder may give thousands."""

    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self._data = data

    def __getitem__(self, origin: str) -> Provenance:
        return self._records[origin]

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    @cached_property
    def _records(self) -> dict[str, Provenance]:
        try:
            records = dict(json.loads(self._data))
            return {origin: _provenance(dict(record)) for origin, record in records.items()}
        except _MALFORMED as error:
            raise _damaged(self._path, error) from error


def _provenance(record: dict[str, Any]) -> Provenance:
    return Provenance(
        files=tuple(map(str, record.get("files", ()))),
        details=str(record.get("details", "")),
        supplied_links=bool(record.get("supplied_links")),
        deduped_against=tuple(map(str, record.get("deduped_against", ()))),
        mirrored=bool(record.get("mirrored")),
    )


def _mirror(record: dict[str, Any]) -> Mirror:
    return Mirror(tuple(map(str, record["paths"])), str(record["stamp"]))
