"""Knows an input again by a digest of its pairs, and an origin by what a user calls it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase
from itertools import count
from pathlib import PurePath

import numpy as np
from xxhash import xxh3_128, xxh3_128_hexdigest

from bitextidx.errors import BitextError
from bitextidx.formats.batch import Batch

_LISTED = 8


class Digests:
    """Digests the pairs of each origin as they pass. Format, encoding and name play no part."""

    def __init__(self) -> None:
        self._hashes: dict[str, list[xxh3_128]] = {}

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            hashes = self._hashes.setdefault(batch.origin, [xxh3_128() for _ in range(4)])
            for side, sentences in enumerate((batch.sources, batch.targets)):
                lengths = np.fromiter(map(len, sentences), "<u8", len(sentences))
                hashes[2 * side].update("".join(sentences).encode("utf-8", "surrogatepass"))
                hashes[2 * side + 1].update(lengths.tobytes())
            yield batch

    def by_origin(self) -> dict[str, str]:
        return {
            origin: xxh3_128_hexdigest(b"".join(each.digest() for each in hashes))
            for origin, hashes in self._hashes.items()
        }


def free_name(origin: str, taken: Collection[str]) -> str:
    """The name with the first number after it that makes it new."""
    return next(name for n in count(2) if (name := f"{origin} ({n})") not in taken)


def origins_named(names: Sequence[str], origins: list[str], index: object) -> set[str]:
    """The origins that the names stand for. Each name must stand for some."""
    chosen: set[str] = set()
    for name in names:
        found = _matches(name, origins)
        if not found:
            near = get_close_matches(name, origins, _LISTED) or origins[:_LISTED]
            raise BitextError(
                f"{index}: it has no origin '{name}', so nothing was removed. "
                + (f"Some that it has: {', '.join(near)}. " if near else "")
                + "For all of them, run: bitextidx info"
            )
        chosen.update(found)
    return chosen


def _matches(name: str, origins: list[str]) -> list[str]:
    """The name itself; else a shell pattern; else the path by which one file was added."""
    if name in origins:
        return [name]
    if matches := [origin for origin in origins if fnmatchcase(origin, name)]:
        return matches
    last = PurePath(name).name
    namesakes = [o for o in origins if (n := PurePath(o).name) == last or n.startswith(f"{last} (")]
    return namesakes if namesakes == [last] else []
